//! Arrays of fixed length. A huge one is built on the heap, so that it cannot overflow the stack.

use alloc::boxed::Box;
use core::array;

use super::stack::with_room;
use super::{Countdown, Reading, unlink_all};
use crate::layout::{Layout, VOID_COST};
use crate::raw::swap;
use crate::{Decoder, Error};

/// The size in memory, or the length, past which an array is built on the heap.
const HUGE: usize = 16 << 10;

pub(crate) const fn layout<T, const N: usize>(element: &'static Layout) -> Layout {
    let mut layout = Layout::array(element, N);
    layout.on_heap = size_of::<[T; N]>() > HUGE || N > HUGE;
    layout
}

/// Makes an array by calling `fill` for each element. Unlike the usual ways, it needs neither `Default`
/// nor `Copy`.
#[inline]
fn from_fn<'de, R: Reading<'de, T>, T, const N: usize>(
    mut fill: impl FnMut(usize, &mut Option<T>) -> Result<(), Error>,
) -> Result<[T; N], Error> {
    let mut items: [Option<T>; N] = array::from_fn(|_| None);
    for index in 0..N {
        if let Err(error) = fill(index, &mut items[index]) {
            unlink_all::<R, T>(items.iter_mut().flatten());
            return Err(error);
        }
    }
    filled(items)
}

// The next two functions are separate for the sake of debug builds, which keep a copy of the array for
// each move. Here those copies lie in a frame that ends before any recursion.

#[cfg_attr(not(debug_assertions), inline(always))]
fn put<T>(place: &mut Option<T>, index: usize, result: Result<T, Error>) -> Result<(), Error> {
    match result {
        Ok(value) => *place = Some(value),
        Err(error) => return Err(error.at_index(index)),
    }
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn filled<T, const N: usize>(items: [Option<T>; N]) -> Result<[T; N], Error> {
    Ok(items.map(|item| item.expect("the loop fills every place or returns")))
}

/// Makes an array of `bytes`, which hold all of its elements. Its layout must be fixed.
#[inline]
pub(crate) fn from_bytes<'de, R: Reading<'de, T>, T, const N: usize>(
    bytes: &[u8],
    offset: usize,
) -> Result<[T; N], Error> {
    if const { R::LAYOUT.number } {
        return R::FLAT.filled(|memory| {
            match bytes.get(..memory.len()) {
                Some(bytes) if const { R::LAYOUT.byte } => memory.copy_from_slice(bytes),
                bytes => swap::fill(memory, bytes.unwrap_or_default(), size_of::<T>()),
            }
            Ok(())
        });
    }
    from_fn::<R, T, N>(|index, place| {
        let start = index * const { R::LAYOUT.min };
        let element: &[u8] = bytes.get(start..).unwrap_or_default();
        put(place, index, R::read_fixed(element, offset.wrapping_add(start)))
    })
}

impl<'de> Decoder<'de> {
    /// Reads an array whose layout is not fixed, or which is too large to be fetched whole.
    #[inline]
    pub(crate) fn array<R: Reading<'de, T>, T, const N: usize>(&mut self) -> Result<[T; N], Error> {
        if const { R::LAYOUT.number } {
            R::FLAT.filled(|memory| self.fill(memory, size_of::<T>()))
        } else if const { layout::<T, N>(&R::LAYOUT).on_heap } {
            let array = self.array_on_heap::<R, T, N>()?;
            self.refund(size_of::<[T; N]>());
            Ok(*array)
        } else {
            self.array_in_place::<R, T, N>()
        }
    }

    #[inline(always)]
    pub(crate) fn array_in_place<R: Reading<'de, T>, T, const N: usize>(
        &mut self,
    ) -> Result<[T; N], Error> {
        let mut countdown = Countdown::new(N, const { R::COST - size_of::<T>() + VOID_COST });
        from_fn::<R, T, N>(|index, place| {
            countdown.step(self, const { R::LAYOUT.min }, |decoder| {
                put(place, index, with_room!(T = R::LAYOUT, decoder, R::read(decoder, u32::MAX)))
            })
        })
    }

    /// Reads an array into a box.
    #[inline(always)]
    pub(crate) fn boxed_array<R, T, const N: usize>(&mut self) -> Result<Box<[T; N]>, Error>
    where
        R: Reading<'de, T> + Reading<'de, [T; N]>,
    {
        if const { <R as Reading<[T; N]>>::LAYOUT.on_heap } {
            self.array_on_heap::<R, T, N>()
        } else {
            self.boxed::<R, [T; N]>(u32::MAX)
        }
    }

    /// Reads an array straight into the heap, and counts it against the limit on memory.
    fn array_on_heap<R: Reading<'de, T>, T, const N: usize>(
        &mut self,
    ) -> Result<Box<[T; N]>, Error> {
        let start = self.offset();
        let items = self.vec::<R, T>(N)?.into_boxed_slice();
        items
            .try_into()
            .map_err(|_| Error::custom(start, "an impl read an array of another length"))
    }
}
