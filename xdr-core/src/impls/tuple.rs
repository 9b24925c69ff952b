//! Tuples, which are structs without names, and `void`.

use core::marker::PhantomData;
use core::mem::forget;

use crate::__private::{Decode, Encode, Fixed, room_for};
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
            fn __end(&self, offset: usize) -> usize {
                offset
            }
        }

        impl<'de $(, $param: ?Sized)?> XdrDecode<'de> for $ty {
            const __LAYOUT: Layout = Layout::VOID;

            #[inline]
            fn decode_from(_: &mut Decoder<'de>) -> Result<Self, Error> {
                Ok($value)
            }

            #[inline]
            fn __decode_fixed(_: &[u8], _: usize) -> Result<Self, Error> {
                Ok($value)
            }
        }
    };
}

void!(() = ());
void!(PhantomData<T> = PhantomData, T);

/// Reads the remaining fields, as a derive would, and makes a tuple of them and those in brackets.
macro_rules! read_fields {
    ($decoder:ident, $layout:ident, [$($field:ident $guard:ident)*] $index:tt $ty:ident $($rest:tt)*) => {{
        let mut field = match Decode::<$ty>::read_part($decoder, $layout, $index) {
            Ok(value) => value,
            Err(error) => return Err(error),
        };
        let guard = Decode::<$ty>::guard(&mut field);
        read_fields!($decoder, $layout, [$($field $guard)* field guard] $($rest)*)
    }};
    ($decoder:ident, $layout:ident, [$($field:ident $guard:ident)*]) => {{
        forget(($($guard,)*));
        Ok(($($field,)*))
    }};
}

macro_rules! tuple {
    (@layout $($index:tt $ty:ident)+) => {
        Layout::of(&Part::all([$((concat!(".", $index), $ty::__LAYOUT)),+]))
    };
    ($($index:tt $ty:ident)+) => {
        impl<$($ty: XdrEncode),+> XdrEncode for ($($ty,)+) {
            const __LAYOUT: Layout = tuple!(@layout $($index $ty)+);

            #[inline]
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                if const { Self::__LAYOUT.fixed } {
                    return encoder.fixed(self);
                }
                let layout = const { &Self::__LAYOUT };
                $(Encode::write_part(&self.$index, encoder, layout, $index)?;)+
                Ok(())
            }

            #[inline]
            fn __encode_fixed(&self, bytes: &mut [u8]) {
                let Some(mut bytes) = room_for::<Self>(bytes) else { return };
                $(Encode::put(&self.$index, &mut bytes);)+
            }

            #[inline]
            fn __end(&self, offset: usize) -> usize {
                $(let offset = self.$index.__end(offset);)+
                offset
            }
        }

        impl<'de, $($ty: XdrDecode<'de>),+> XdrDecode<'de> for ($($ty,)+) {
            const __LAYOUT: Layout = tuple!(@layout $($index $ty)+);

            #[inline]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                if const { Self::__LAYOUT.fixed } {
                    return decoder.fixed();
                }
                let layout = const { &Self::__LAYOUT };
                read_fields!(decoder, layout, [] $($index $ty)+)
            }

            fn __unlink(&mut self) {
                $(self.$index.__unlink();)+
            }

            #[inline]
            fn __decode_fixed(bytes: &[u8], offset: usize) -> Result<Self, Error> {
                let mut fixed = Fixed::new::<Self>(bytes, offset)?;
                Ok(($(Decode::<$ty>::take(&mut fixed, concat!(".", $index))?,)+))
            }
        }
    };
}

for_tuples!(tuple);
