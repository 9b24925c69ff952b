//! Tuples, which are structs without names, and `void`.

use core::marker::PhantomData;

use crate::__private::{Decode, Encode};
use crate::layout::{Layout, Part};
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

macro_rules! void {
    ($ty:ty = $value:expr $(, $param:ident)?) => {
        impl<$($param: ?Sized)?> XdrEncode for $ty {
            const __LAYOUT: Layout = Layout::VOID;

            #[inline]
            fn encode_to(&self, _: &mut Encoder<'_>) -> Result<(), Error> {
                Ok(())
            }

            #[inline]
            fn encoded_len(&self) -> usize {
                0
            }
        }

        impl<'de $(, $param: ?Sized)?> XdrDecode<'de> for $ty {
            const __LAYOUT: Layout = Layout::VOID;

            #[inline]
            fn decode_from(_: &mut Decoder<'de>) -> Result<Self, Error> {
                Ok($value)
            }
        }
    };
}

void!(() = ());
void!(PhantomData<T> = PhantomData, T);

macro_rules! tuple {
    (@layout $($index:tt $ty:ident)+) => {
        Layout::of(&Part::all([$((concat!(".", $index), $ty::__LAYOUT)),+]))
    };
    ($($index:tt $ty:ident)+) => {
        impl<$($ty: XdrEncode),+> XdrEncode for ($($ty,)+) {
            const __LAYOUT: Layout = tuple!(@layout $($index $ty)+);

            #[inline]
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                let parts = Self::__LAYOUT.parts;
                $(Encode::write_part(&self.$index, encoder, parts, $index)?;)+
                Ok(())
            }

            #[inline]
            fn encoded_len(&self) -> usize {
                0_usize$(.saturating_add(self.$index.encoded_len()))+
            }
        }

        impl<'de, $($ty: XdrDecode<'de>),+> XdrDecode<'de> for ($($ty,)+) {
            const __LAYOUT: Layout = tuple!(@layout $($index $ty)+);

            #[inline]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                let parts = Self::__LAYOUT.parts;
                Ok(($(Decode::<$ty>::read_part(decoder, parts, $index)?,)+))
            }
        }
    };
}

for_tuples!(tuple);
