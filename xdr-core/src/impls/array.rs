//! Arrays of fixed and variable length. Those of `u8` are opaque data.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::decode::unlink_all;
use crate::layout::{Layout, padded};
use crate::raw::copy::into_arrays;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

/// The size in memory, or the length, past which an array is built on the heap.
const HUGE: usize = 16 << 10;

/// Where `items` end if they start at `offset`, each in its own form and after a `gap`.
#[inline]
pub(crate) fn elements_end<T: XdrEncode>(items: &[T], mut offset: usize, gap: usize) -> usize {
    if const { T::__LAYOUT.fixed } {
        return items.len().saturating_mul(gap + const { T::__LAYOUT.min }).saturating_add(offset);
    }
    for item in items {
        offset = item.__end(offset.saturating_add(gap));
    }
    offset
}

#[inline]
fn array_end<T: XdrEncode>(items: &[T], offset: usize) -> usize {
    if const { T::__LAYOUT.byte } {
        offset.saturating_add(padded(items.len()))
    } else {
        elements_end(items, offset, 0)
    }
}

impl<T: XdrEncode, const N: usize> XdrEncode for [T; N] {
    const __LAYOUT: Layout = Layout::array(&T::__LAYOUT, N);

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        if const { Self::__LAYOUT.fixed } {
            encoder.fixed(self)
        } else {
            T::__encode_slice(self, encoder)
        }
    }

    #[inline]
    fn __encode_fixed(&self, bytes: &mut [u8]) {
        T::__encode_fixed_slice(self, bytes);
    }

    #[inline]
    fn __encode_slice(items: &[Self], encoder: &mut Encoder<'_>) -> Result<(), Error> {
        if const { T::__LAYOUT.number && !T::__LAYOUT.byte } {
            T::__encode_slice(items.as_flattened(), encoder)
        } else {
            encoder.elements(items)
        }
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        array_end(self, offset)
    }
}

impl<'de, T: XdrDecode<'de>, const N: usize> XdrDecode<'de> for [T; N] {
    const __LAYOUT: Layout =
        Layout::array(&T::__LAYOUT, N).on_heap(size_of::<Self>() > HUGE || N > HUGE);

    #[inline]
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        if const { Self::__LAYOUT.fixed } { decoder.fixed() } else { T::__decode_array(decoder) }
    }

    #[inline]
    fn __decode_fixed(bytes: &[u8], offset: usize) -> Result<Self, Error> {
        T::__decode_fixed_array(bytes, offset)
    }

    /// Arrays of numbers that are all in the window are read as one.
    #[inline]
    fn __decode_vec(decoder: &mut Decoder<'de>, count: usize) -> Result<Vec<Self>, Error> {
        if const { T::__LAYOUT.number && !T::__LAYOUT.byte && Self::__LAYOUT.is_bulk() }
            && count.saturating_mul(const { Self::__LAYOUT.min }) <= decoder.input.window().len()
        {
            return T::__decode_vec(decoder, count * N)
                .map(|all| into_arrays(all).unwrap_or_default());
        }
        decoder.elements(count)
    }

    #[inline]
    fn __decode_boxed(decoder: &mut Decoder<'de>, max: u32) -> Result<Box<Self>, Error> {
        if const { Self::__LAYOUT.on_heap } { decoder.array_on_heap() } else { decoder.boxed(max) }
    }

    fn __decode_large_onto(decoder: &mut Decoder<'de>, items: &mut Vec<Self>) -> Result<(), Error> {
        if const { Self::__LAYOUT.on_heap } {
            decoder.array_onto(items)
        } else {
            decoder.large_onto(items)
        }
    }

    fn __unlink(&mut self) {
        unlink_all(self);
    }
}

impl<T: XdrEncode> XdrEncode for [T] {
    const __LAYOUT: Layout = Layout::PREFIXED;

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        self.__encode_max(encoder, u32::MAX)
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        array_end(self, offset.saturating_add(4))
    }

    #[inline]
    fn __encode_max(&self, encoder: &mut Encoder<'_>, max: u32) -> Result<(), Error> {
        T::__encode_counted(self, encoder, max)
    }
}

impl<T: XdrEncode> XdrEncode for Vec<T> {
    encode_as!(Layout::PREFIXED, |items| items.as_slice());
}

impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for Vec<T> {
    decode_with_length!(|decoder, max| T::__decode_counted(decoder, max));

    #[inline]
    fn __unlink(&mut self) {
        unlink_all(self);
    }
}

impl<'de: 'a, 'a, T: XdrDecode<'de> + Clone> XdrDecode<'de> for Cow<'a, [T]> {
    decode_with_length!(|decoder, max| match T::__decode_borrowed(decoder, max) {
        Some(borrowed) => borrowed.map(Cow::Borrowed),
        None => T::__decode_counted(decoder, max).map(Cow::Owned),
    });

    fn __unlink(&mut self) {
        if let Cow::Owned(items) = self {
            unlink_all(items);
        }
    }
}
