//! Arrays of fixed and variable length. Those of `u8` are opaque data.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::decode::{ByImpl, array, unlink_all};
use crate::layout::{Layout, padded, padding};
use crate::outline::Outline;
use crate::raw::flat::Flat;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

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
    const __FLAT: Flat<Self> = T::__FLAT.array();

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        if const { Self::__LAYOUT.fixed } {
            crate::encode::write_fixed(self, encoder)
        } else {
            encoder.write_elements(self)
        }
    }

    #[inline]
    fn __encode_fixed(&self, bytes: &mut [u8]) {
        if const { !T::__LAYOUT.byte } {
            let len = const { T::__LAYOUT.min }.max(1);
            for (item, bytes) in self.iter().zip(bytes.chunks_exact_mut(len)) {
                item.__encode_fixed(bytes);
            }
        } else if let Some(bytes) = bytes.get_mut(..N) {
            bytes.copy_from_slice(T::__FLAT.bytes(self));
        }
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        array_end(self, offset)
    }
}

impl<'de, T: XdrDecode<'de>, const N: usize> XdrDecode<'de> for [T; N] {
    const __LAYOUT: Layout = array::layout::<T, N>(&T::__LAYOUT);
    const __FLAT: Flat<Self> = T::__FLAT.array();

    #[inline]
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        if const { Self::__LAYOUT.is_read_whole::<Self>() } {
            decoder.fixed()
        } else {
            decoder.array::<ByImpl, T, N>()
        }
    }

    #[inline]
    fn __decode_fixed(bytes: &[u8], offset: usize) -> Result<Self, Error> {
        array::from_bytes::<ByImpl, T, N>(bytes, offset)
    }

    #[inline]
    fn __decode_boxed(decoder: &mut Decoder<'de>, _: u32) -> Result<Box<Self>, Error> {
        decoder.boxed_array::<ByImpl, T, N>()
    }

    fn __unlink(&mut self) {
        unlink_all::<ByImpl, T>(self);
    }
}

impl<T: XdrEncode> XdrEncode for [T] {
    const __LAYOUT: Layout = Layout::COUNTED;
    const __OUTLINE: Outline = Outline::array_of::<T>();

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        if const { T::__LAYOUT.byte } {
            encoder.opaque(T::__FLAT.bytes(self))
        } else {
            encoder.counted(self)
        }
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        array_end(self, offset.saturating_add(4))
    }
}

impl<T: XdrEncode> XdrEncode for Vec<T> {
    encode_as!(Layout::COUNTED, Outline::array_of::<T>(), |items| items.as_slice());
}

impl<'de: 'a, 'a, T: XdrDecode<'de> + Clone> XdrDecode<'de> for Cow<'a, [T]> {
    decode_with_length!(Layout::PREFIXED, |decoder, max| match const { T::__LAYOUT.byte } {
        true if decoder.input.slice().is_some() => {
            decoder.opaque_slice(max).map(|bytes| Cow::Borrowed(T::__FLAT.slice_of(bytes)))
        }
        _ => decoder.counted::<ByImpl, T>(max).map(Cow::Owned),
    });

    fn __unlink(&mut self) {
        if let Cow::Owned(items) = self {
            items.__unlink();
        }
    }
}

impl<T: XdrEncode> XdrEncode for VecDeque<T> {
    const __LAYOUT: Layout = Layout::COUNTED;
    const __OUTLINE: Outline = Outline::array_of::<T>();

    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.length(self.len())?;
        let (front, back) = self.as_slices();
        if const { T::__LAYOUT.byte } {
            return [T::__FLAT.bytes(front), T::__FLAT.bytes(back), &[0; 3][..padding(self.len())]]
                .iter()
                .try_for_each(|piece| encoder.write_unpadded(piece));
        } else if const { T::__LAYOUT.fixed } {
            return encoder.write_elements(front).and_then(|()| encoder.write_elements(back));
        }
        self.iter().enumerate().try_for_each(|(index, item)| {
            item.encode_to(encoder).map_err(|error| error.at_index(index))
        })
    }

    fn __end(&self, offset: usize) -> usize {
        let (front, back) = self.as_slices();
        let start = offset.saturating_add(4);
        if const { T::__LAYOUT.byte } {
            start.saturating_add(padded(self.len()))
        } else {
            elements_end(back, elements_end(front, start, 0), 0)
        }
    }
}
