//! Fixed-length arrays and boxes. A huge array never lies on the stack on its way to the heap.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array;

use super::nesting::{Way, with_room};
use super::unlink_all;
use crate::layout::VOID_COST;
use crate::raw::copy::push_boxed;
use crate::{Decoder, Error, XdrDecode};

/// Makes an array of what `read` returns for each index, with no need for `Default` or `Copy`.
#[inline]
pub(super) fn from_fn<'de, T: XdrDecode<'de>, const N: usize>(
    mut read: impl FnMut(usize) -> Result<T, Error>,
) -> Result<[T; N], Error> {
    let mut items: [Option<T>; N] = array::from_fn(|_| None);
    for index in 0..N {
        if let Err(error) = put(&mut items[index], read(index)) {
            unlink_all(&mut items);
            return Err(error.at_index(index));
        }
    }
    filled(items)
}

// Each of the next three is apart so that a debug build's copies are not in a frame that recurses.

#[cfg_attr(not(debug_assertions), inline(always))]
fn put<T>(place: &mut Option<T>, result: Result<T, Error>) -> Result<(), Error> {
    result.map(|value| *place = Some(value))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn filled<T, const N: usize>(items: [Option<T>; N]) -> Result<[T; N], Error> {
    Ok(items.map(|item| item.expect("the loop fills every place or returns")))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn boxed<T>(result: Result<T, Error>) -> Result<Box<T>, Error> {
    match result {
        Ok(value) => Ok(Box::new(value)),
        Err(error) => Err(error),
    }
}

impl<'de> Decoder<'de> {
    /// Reads a `T`, one level deeper, and moves it into a box.
    #[inline]
    pub(crate) fn boxed<T: XdrDecode<'de>>(&mut self, max: u32) -> Result<Box<T>, Error> {
        self.charge(const { T::__LAYOUT.cost(size_of::<T>()) })?;
        self.nested(const { Way::Behind(&T::__LAYOUT).is_level() }, |decoder| {
            with_room!(T, decoder, boxed(T::__decode_max(decoder, max)))
        })
    }

    /// Reads an array one element at a time.
    #[inline]
    pub(super) fn array<T: XdrDecode<'de>, const N: usize>(&mut self) -> Result<[T; N], Error> {
        let decoder = self;
        if const { <[T; N]>::__LAYOUT.on_heap } {
            let array = decoder.array_on_heap()?;
            decoder.refund(size_of::<[T; N]>());
            Ok(*array)
        } else {
            let (mut start, mut empty_cost) =
                (decoder.offset(), const { T::__LAYOUT.cost(VOID_COST) });
            from_fn(|index| {
                // Each element is judged before the next, so that it need not be held here.
                if const { T::__LAYOUT.min == 0 } && index > 0 {
                    decoder.charge_if_empty(start, N - index + 1, &mut empty_cost)?;
                    start = decoder.offset();
                }
                with_room!(T, decoder, T::decode_from(decoder))
            })
        }
    }

    /// Reads an array straight into the heap, and charges for it.
    pub(crate) fn array_on_heap<T: XdrDecode<'de>, const N: usize>(
        &mut self,
    ) -> Result<Box<[T; N]>, Error> {
        let start = self.offset();
        let items = T::__decode_vec(self, N)?.into_boxed_slice();
        items
            .try_into()
            .map_err(|_| Error::custom(start, "an impl read an array of another length"))
    }

    /// Reads an array onto the end of `items`, by way of the heap.
    pub(crate) fn array_onto<T: XdrDecode<'de>, const N: usize>(
        &mut self,
        items: &mut Vec<[T; N]>,
    ) -> Result<(), Error> {
        push_boxed(items, self.array_on_heap()?);
        self.refund(size_of::<[T; N]>());
        Ok(())
    }
}
