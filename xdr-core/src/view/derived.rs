//! What `#[derive(XdrView)]` calls.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

use core::marker::PhantomData;

pub use super::check::check;
pub use super::items::Elements;
pub use super::newtype::{Held, Holds, Newtype, Same, Viewed, is_endless};
pub use super::place::Place;
use super::{View, XdrView};
use crate::__private::{Bits, Direct};
use crate::error::{Done, Path, within};
use crate::layout::Layout;
use crate::{Decoder, Error};

impl<'a, T: XdrView<'a>> Direct<T> {
    /// Checks a field that may be the first of several of fixed size. Their bytes are fetched together
    /// only if the `whole` struct is being checked, so that a fault in a later field does not hide an
    /// earlier one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check_part(
        decoder: &mut Decoder<'a>,
        owner: &'static Layout,
        index: usize,
        whole: bool,
    ) -> Done {
        if const { T::__LAYOUT.fixed } && whole {
            decoder.input.require(owner.parts[index].run, owner, index)?;
        }
        within(check::<T>(decoder, u32::MAX), owner.parts[index].path)
    }

    /// Views the `Option<Box<Self>>` at the end of a struct. Decoding reads that in a loop, so it is
    /// not a level of nesting here either.
    #[inline]
    pub fn view_link(place: Place<'a>) -> Result<Option<T::View>, Error> {
        Option::<T>::__view(place, u32::MAX)
    }

    /// Passes over a struct whose last field, at `path`, links to the next one after `count` others.
    pub fn check_chain(decoder: &mut Decoder<'a>, count: usize, path: Path) -> Done {
        T::__check_fields(decoder, count)?;
        decoder.links(path, 0, |decoder| T::__check_fields(decoder, count))
    }
}

/// The place of field number `index` of a bitmap struct, and whether it is there. `pass` passes over one.
pub fn place_of_bit<'a, T, const N: usize>(
    view: &View<'a, T>,
    bits: &Bits<N>,
    index: usize,
    pass: fn(&mut Decoder<'a>, usize, bool) -> Done,
) -> Result<(Place<'a>, bool), Error> {
    let (present, place) = view.place.step(|decoder| bits.read_mask(decoder))?;
    if !present[index] {
        return Ok((place, false));
    }
    let mut before = bits.visits(&present).take_while(|&other| other != index);
    let place = place
        .enter(u32::MAX)?
        .after(|decoder| before.try_for_each(|other| pass(decoder, other, present[other])))?;
    Ok((place, true))
}

#[inline]
pub fn view_at<T>(place: Place<'_>) -> View<'_, T> {
    View { place, of: PhantomData }
}

/// The place of field number `index`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn place_of<'a, T: XdrView<'a>, const INDEX: usize>(
    view: &View<'a, T>,
) -> Result<Place<'a>, Error> {
    match const { T::__LAYOUT.unchecked_start(INDEX) }.and_then(|len| view.place.skip(len)) {
        Some(place) => Ok(place),
        None => view.place.after(|decoder| T::__check_fields(decoder, INDEX)),
    }
}

/// A union's discriminant and the place of its arm. An error gets its true offset from [`explained`].
#[inline]
pub fn case_of<'a, T>(view: &View<'a, T>) -> Result<((u32, usize), Place<'a>), Error> {
    if let Some((word, after)) = view.place.rest().first_chunk().zip(view.place.skip(4)) {
        return Ok(((u32::from_be_bytes(*word), 0), after));
    }
    view.place.step(|decoder| crate::__private::read_case::<false>(decoder, ""))
}

/// Gives an error about a union's discriminant its path.
#[inline]
pub fn explained<R>(place: Place<'_>, result: Result<R, Error>) -> Result<R, Error> {
    result.or_else(|error| place.read(|_| Err(error)))
}
