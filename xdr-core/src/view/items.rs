//! The views of arrays and lists.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::check::check;
use super::place::Place;
use crate::decode::{Countdown, EMPTY_ELEMENT_COST, Extent};
use crate::layout::VOID_COST;
use crate::{Error, XdrDecode, XdrView};

/// Chooses what an array of `T` is viewed as.
pub trait Sequences<'a, T> {
    type Counted;
    type Fixed<const N: usize>;
    type Rest;

    fn counted(place: Place<'a>, max: u32) -> Result<Self::Counted, Error>;
    fn fixed<const N: usize>(place: Place<'a>) -> Result<Self::Fixed<N>, Error>;
    fn exactly(place: Place<'a>, count: usize) -> Result<Self::Counted, Error>;
    fn rest(place: Place<'a>, max: Option<u32>) -> Result<Self::Rest, Error>;
}

/// An array of `u8` is viewed as a slice of bytes.
#[derive(Debug)]
pub struct Opaque;

impl<'a> Sequences<'a, u8> for Opaque {
    type Counted = &'a [u8];
    type Fixed<const N: usize> = &'a [u8; N];
    type Rest = &'a [u8];

    #[inline]
    fn counted(place: Place<'a>, max: u32) -> Result<&'a [u8], Error> {
        place.opaque(max)
    }

    #[inline]
    fn fixed<const N: usize>(place: Place<'a>) -> Result<&'a [u8; N], Error> {
        match place.rest().first_chunk() {
            Some(bytes) if N % 4 == 0 => Ok(bytes),
            _ => Ok(place
                .read_slowly(|decoder| decoder.borrow(N))?
                .first_chunk()
                .unwrap_or(const { &[0; N] })),
        }
    }

    fn exactly(place: Place<'a>, count: usize) -> Result<&'a [u8], Error> {
        place.read(|decoder| decoder.slice_in(Extent::Count(count)))
    }

    fn rest(place: Place<'a>, max: Option<u32>) -> Result<&'a [u8], Error> {
        place.read(|decoder| decoder.slice_in(Extent::Rest(max)))
    }
}

/// An array of any other type is viewed as an iterator.
#[derive(Debug)]
pub struct Elements;

impl<'a, T: XdrView<'a>> Sequences<'a, T> for Elements {
    type Counted = Items<'a, T>;
    type Fixed<const N: usize> = Items<'a, T>;
    type Rest = ListItems<'a, T>;

    #[inline]
    fn counted(place: Place<'a>, max: u32) -> Result<Items<'a, T>, Error> {
        let (count, first) = place.step(|decoder| decoder.length(max))?;
        Items::counted(first, count)
    }

    #[inline]
    fn fixed<const N: usize>(place: Place<'a>) -> Result<Items<'a, T>, Error> {
        if const { <[T; N]>::__LAYOUT.on_heap } {
            Items::counted(place, N)
        } else {
            Ok(Items::new(place, N, VOID_COST))
        }
    }

    #[inline]
    fn exactly(place: Place<'a>, count: usize) -> Result<Items<'a, T>, Error> {
        Items::counted(place, count)
    }

    #[inline]
    fn rest(place: Place<'a>, max: Option<u32>) -> Result<ListItems<'a, T>, Error> {
        Ok(ListItems::new(place, max, false))
    }
}

/// The view of an array: an iterator over the views of its elements.
///
/// Each step passes over the element before it, and checks it. The iterator ends after an error.
pub struct Items<'a, T> {
    /// The place of the last element that was returned, or else of the first.
    place: Place<'a>,
    has_begun: bool,
    left: usize,
    /// The elements that have not been passed over.
    countdown: Countdown,
    of: PhantomData<fn() -> T>,
}

impl<'a, T> Items<'a, T> {
    #[inline]
    fn new(place: Place<'a>, left: usize, empty_cost: usize) -> Self {
        let countdown = Countdown::new(left, empty_cost);
        Self { place, has_begun: false, left, countdown, of: PhantomData }
    }

    /// How many elements are still to come, as the input says.
    pub fn len(&self) -> usize {
        self.left
    }

    /// Whether none are.
    pub fn is_empty(&self) -> bool {
        self.left == 0
    }
}

impl<'a, T: XdrView<'a>> Items<'a, T> {
    #[inline]
    fn counted(place: Place<'a>, count: usize) -> Result<Self, Error> {
        // If the input is too short for that many elements, they are either invalid or take no bytes.
        // Checking them tells which.
        if count.saturating_mul(const { T::__LAYOUT.min }.max(1)) > place.rest().len() {
            place.read_slowly(|decoder| decoder.check_elements::<T>(count))?;
        }
        let first = if count == 0 {
            place
        } else {
            place.nested(const { T::__LAYOUT.is_level_among_others() })?
        };
        Ok(Self::new(first, count, EMPTY_ELEMENT_COST))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Result<T::View, Error> {
        if core::mem::replace(&mut self.has_begun, true) {
            self.place.advance(|decoder| {
                self.countdown
                    .step(decoder, const { T::__LAYOUT.min }, |rest| check::<T>(rest, u32::MAX))
            })?;
        }
        T::__view(self.place, u32::MAX)
    }
}

impl<'a, T: XdrView<'a>> Iterator for Items<'a, T> {
    type Item = Result<T::View, Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        Some(self.advance().inspect_err(|_| self.left = 0))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left.min(1), Some(self.left))
    }
}

/// The view of a `list` or `rest` field. It is like [`Items`], but does not know its length.
pub struct ListItems<'a, T> {
    /// The place of the last element that was returned, or else of the first flag.
    place: Place<'a>,
    /// How many have been returned, unless the list has ended.
    index: Option<usize>,
    max: Option<u32>,
    /// Whether each element has a flag before it. If not, they end with the data.
    has_flags: bool,
    of: PhantomData<fn() -> T>,
}

impl<'a, T: XdrView<'a>> ListItems<'a, T> {
    #[inline]
    pub(crate) fn new(place: Place<'a>, max: Option<u32>, has_flags: bool) -> Self {
        Self { place, index: Some(0), max, has_flags, of: PhantomData }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, index: usize) -> Result<Option<T::View>, Error> {
        let goes_on = self.place.advance(|decoder| {
            let start = decoder.offset();
            if index > 0 {
                check::<T>(decoder, u32::MAX)?;
            }
            match self.has_flags {
                true => decoder.list_goes_on(index, self.max.unwrap_or(u32::MAX)),
                false => decoder.rest_goes_on(const { &T::__LAYOUT }, index, self.max, start),
            }
        })?;
        if !goes_on {
            return Ok(None);
        }
        if index == 0 {
            self.place = self.place.nested(const { T::__LAYOUT.is_level_among_others() })?;
        }
        let view = T::__view(self.place, u32::MAX)?;
        self.index = Some(index + 1);
        Ok(Some(view))
    }
}

impl<'a, T: XdrView<'a>> Iterator for ListItems<'a, T> {
    type Item = Result<T::View, Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let index = self.index.take()?;
        self.advance(index).transpose()
    }
}

macro_rules! iterators {
    ($($name:ident)*) => {$(
        impl<'a, T: XdrView<'a>> FusedIterator for $name<'a, T> {}

        impl<T> Clone for $name<'_, T> {
            fn clone(&self) -> Self {
                Self { ..*self }
            }
        }

        impl<T> fmt::Debug for $name<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.place).finish()
            }
        }
    )*};
}

iterators!(Items ListItems);
