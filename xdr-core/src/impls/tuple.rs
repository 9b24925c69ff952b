//! Tuples, which are structs without names.

use core::marker::PhantomData;
use core::mem::forget;

use crate::__private::{Direct, Fixed, room_for};
use crate::decode::{ByImpl, ByParts, Reading, Unlinking, Usable};
use crate::error::within;
use crate::layout::{Layout, Part};
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

/// Reads the remaining parts, as a derive would, and makes a tuple of them and those in brackets.
macro_rules! read_parts {
    ($decoder:ident, $layout:ident, [$($part:ident $guard:ident)*] $index:tt $ty:ident $reading:ident $($rest:tt)*) => {{
        let mut part = match $decoder.part::<$reading, $ty>($layout, $index) {
            Ok(value) => value,
            Err(error) => return Err(error),
        };
        let guard = Unlinking::<$ty, $reading>(&mut part, PhantomData);
        read_parts!($decoder, $layout, [$($part $guard)* part guard] $($rest)*)
    }};
    ($decoder:ident, $layout:ident, [$($part:ident $guard:ident)*]) => {{
        forget(($($guard,)*));
        Ok(($($part,)*))
    }};
}

macro_rules! tuple {
    (@by_impl $ty:ident) => { ByImpl };
    ($($index:tt $ty:ident $reading:ident)+) => {
        impl<$($ty: XdrEncode),+> XdrEncode for ($($ty,)+) {
            const __LAYOUT: Layout = Layout::of(&Part::all([$((concat!(".", $index), $ty::__LAYOUT)),+]));

            #[inline]
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                if const { Self::__LAYOUT.fixed } {
                    return crate::encode::write_fixed(self, encoder);
                }
                let layout = const { &Self::__LAYOUT };
                $(Direct::write_part(&self.$index, encoder, layout, $index)?;)+
                Ok(())
            }

            #[inline]
            fn __encode_fixed(&self, bytes: &mut [u8]) {
                let Some(mut bytes) = room_for::<Self>(bytes) else { return };
                $(Direct::put(&self.$index, &mut bytes);)+
            }

            #[inline]
            fn __end(&self, offset: usize) -> usize {
                $(let offset = self.$index.__end(offset);)+
                offset
            }
        }

        impl<'de, $($ty, $reading: Reading<'de, $ty> + Usable),+> Reading<'de, ($($ty,)+)> for ByParts<($($reading,)+)> {
            type Leaves = ($($reading::Leaves,)+);

            const LAYOUT: Layout = Layout::of(&Part::all([$((concat!(".", $index), $reading::LAYOUT)),+]));

            #[inline]
            fn read(decoder: &mut Decoder<'de>, _: u32) -> Result<($($ty,)+), Error> {
                let layout = const { &<Self as Reading<($($ty,)+)>>::LAYOUT };
                read_parts!(decoder, layout, [] $($index $ty $reading)+)
            }

            #[inline]
            fn read_fixed(bytes: &[u8], offset: usize) -> Result<($($ty,)+), Error> {
                let mut fixed = Fixed::new(bytes, offset, const { &<Self as Reading<($($ty,)+)>>::LAYOUT })?;
                Ok(($(within(fixed.next::<$reading, $ty>(), concat!(".", $index))?,)+))
            }

            fn unlink(tuple: &mut ($($ty,)+)) {
                $($reading::unlink(&mut tuple.$index);)+
            }
        }

        impl<'de, $($ty: XdrDecode<'de>),+> XdrDecode<'de> for ($($ty,)+) {
            const __LAYOUT: Layout = <ByParts<($(tuple!(@by_impl $ty),)+)> as Reading<Self>>::LAYOUT;

            #[inline(always)]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                if const { Self::__LAYOUT.is_read_whole::<Self>() } {
                    return decoder.fixed();
                }
                <ByParts<($(tuple!(@by_impl $ty),)+)>>::read(decoder, u32::MAX)
            }

            #[inline(always)]
            fn __decode_fixed(bytes: &[u8], offset: usize) -> Result<Self, Error> {
                <ByParts<($(tuple!(@by_impl $ty),)+)>>::read_fixed(bytes, offset)
            }

            fn __unlink(&mut self) {
                <ByParts<($(tuple!(@by_impl $ty),)+)>>::unlink(self);
            }
        }
    };
}

for_tuples!(tuple);
