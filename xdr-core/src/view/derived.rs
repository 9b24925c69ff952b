//! What `#[derive(XdrView)]` calls.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::check::Checking;
pub use super::check::{check, discard};
pub use super::items::Elements;
pub use super::newtype::{Held, Holds, Newtype, Same, Viewed, is_endless};
pub use super::place::Place;
use super::{ListItems, View, XdrView};
use crate::__private::{Bits, refused, within};
use crate::layout::Layout;
use crate::{Decoder, Error};

type Path = &'static str;
type Checked = Result<(), Error>;

pub struct Check<'a, T>(PhantomData<(&'a (), T)>);

impl<'a, T: XdrView<'a>> Check<'a, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field(decoder: &mut Decoder<'a>, max: u32, path: Path) -> Checked {
        within(check::<T>(decoder, max), path)
    }

    /// Passes over a field that may start a run, which is fetched only if the `whole` will follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn part(
        decoder: &mut Decoder<'a>,
        owner: &'static Layout,
        index: usize,
        whole: bool,
    ) -> Checked {
        if const { T::__LAYOUT.fixed } && whole {
            decoder.input.require(owner.parts[index].run, owner, index)?;
        }
        Self::field(decoder, u32::MAX, owner.parts[index].path)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn view(place: Place<'a>, max: u32) -> Result<T::View, Error> {
        T::__view(place, max)
    }

    /// Views the link of a chain, which is no level deeper.
    #[inline]
    pub fn view_link(place: Place<'a>) -> Result<Option<T::View>, Error> {
        Option::<T>::__view(place, u32::MAX)
    }

    /// Passes over a struct whose last field, at `path`, links to the next one after `count` others.
    pub fn chain(decoder: &mut Decoder<'a>, count: usize, path: Path) -> Checked {
        T::__check_fields(decoder, count)?;
        decoder.links(path, 0, |decoder| T::__check_fields(decoder, count))
    }
}

impl<'a, T: XdrView<'a>> Check<'a, Vec<T>> {
    #[inline]
    pub fn list(decoder: &mut Decoder<'a>, max: u32, path: Path) -> Checked {
        within(decoder.list::<Checking<T>, ()>(max).map(drop), path)
    }
}

/// Stands in for the functions above where `T` has no view. The view's type reports that, once.
pub trait MissingView<'a> {
    fn field(_: &mut Decoder<'a>, _: u32, _: Path) -> Checked {
        refused()
    }

    fn part(_: &mut Decoder<'a>, _: &'static Layout, _: usize, _: bool) -> Checked {
        refused()
    }

    fn list(_: &mut Decoder<'a>, _: u32, _: Path) -> Checked {
        refused()
    }

    fn view<V>(_: Place<'a>, _: u32) -> Result<V, Error> {
        refused()
    }
}

impl<'a, T> MissingView<'a> for Check<'a, T> {}

/// Names the view of a `list` field, whose type may be an alias.
pub trait List<'a> {
    type View;

    fn view(place: Place<'a>, max: u32) -> Result<Self::View, Error>;
}

impl<'a, T: XdrView<'a>> List<'a> for Vec<T> {
    type View = ListItems<'a, T>;

    #[inline]
    fn view(place: Place<'a>, max: u32) -> Result<Self::View, Error> {
        Ok(ListItems::new(place, max))
    }
}

/// Views a field whose `Option` has no flag.
#[inline]
pub fn view_if<'a, V>(
    is_present: bool,
    place: Place<'a>,
    view: impl FnOnce(Place<'a>) -> Result<V, Error>,
) -> Result<Option<V>, Error> {
    if is_present { view(place).map(Some) } else { Ok(None) }
}

/// The place of field number `index` of a bitmap struct, and whether it is there. `pass` passes over one.
pub fn place_of_bit<'a, T, const N: usize>(
    view: &View<'a, T>,
    bits: &Bits<N>,
    index: usize,
    pass: fn(&mut Decoder<'a>, usize, bool) -> Checked,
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
    view.place.step(|decoder| crate::__private::read_case(decoder, ""))
}

/// Gives an error about a union's discriminant its path.
#[inline]
pub fn explained<R>(place: Place<'_>, result: Result<R, Error>) -> Result<R, Error> {
    result.or_else(|error| place.read(|_| Err(error)))
}
