//! The types of fixed size that have no parts: numbers, `bool`, addresses and `void`.

use core::marker::PhantomData;
use core::net::{Ipv4Addr, Ipv6Addr};
use core::num::NonZero;

use crate::container::Container;
use crate::decode::first;
use crate::layout::Layout;
use crate::raw::flat::Flat;
use crate::{Decoder, Encoder, Error, ErrorKind, Quadruple, XdrDecode, XdrEncode};

/// Implements both traits, given a value's bytes and how to make a value of bytes at an offset.
macro_rules! scalars {
    ($(
        $ty:ty $(where $any:ident)?: $layout:expr, $flat:ident,
        |$value:ident| $bytes:expr, |$input:ident, $offset:pat_param| $read:expr;
    )*) => {$(
        impl<$($any: ?Sized)?> XdrEncode for $ty {
            const __LAYOUT: Layout = $layout;
            const __FLAT: Flat<Self> = Flat::<Self>::$flat;

            #[inline]
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                crate::encode::write_fixed(self, encoder)
            }

            #[inline]
            fn __encode_fixed(&self, bytes: &mut [u8]) {
                let $value = *self;
                if let Some(bytes) = bytes.first_chunk_mut() {
                    *bytes = $bytes;
                }
            }

            #[inline]
            fn __end(&self, offset: usize) -> usize {
                offset.saturating_add(const { $layout.min })
            }
        }

        impl<'de $(, $any: ?Sized)?> XdrDecode<'de> for $ty {
            const __LAYOUT: Layout = $layout;
            const __FLAT: Flat<Self> = Flat::<Self>::$flat;

            #[inline]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                decoder.fixed()
            }

            #[inline]
            fn __decode_fixed($input: &[u8], $offset: usize) -> Result<Self, Error> {
                $read
            }

            #[inline]
            fn __push_slice<C: Container<Item = Self>>(container: &mut C, items: &[Self]) {
                container.xdr_push_slice(items);
            }
        }
    )*};
}

macro_rules! numbers {
    ($($ty:ty)*) => {
        scalars! {$(
            $ty: Layout::number(size_of::<$ty>()), YES,
            |number| number.to_be_bytes(), |bytes, _| Ok(Self::from_be_bytes(first(bytes)));
        )*}
    };
}

numbers!(i32 u32 i64 u64 f32 f64);

macro_rules! non_zero {
    ($($ty:ident $wide:ident)*) => {
        scalars! {$(
            NonZero<$ty>: Layout::fixed(size_of::<$wide>()), NO,
            |number| <$wide>::from(number.get()).to_be_bytes(),
            |bytes, offset| Self::new(<$ty>::__decode_fixed(bytes, offset)?).ok_or_else(|| {
                let target = concat!("NonZero<", stringify!($ty), ">");
                Error::new(ErrorKind::OutOfRange { value: 0, target }, offset)
            });
        )*}
    };
}

non_zero!(i8 i32 u8 u32 i16 i32 u16 u32 i32 i32 u32 u32 i64 i64 u64 u64);

scalars! {
    (): Layout::VOID, NO, |_void| [], |_bytes, _| Ok(());
    PhantomData<T> where T: Layout::VOID, NO, |_void| [], |_bytes, _| Ok(PhantomData);

    // Alone a `u8` is a word like the others, but a sequence of them is opaque data.
    u8: Layout::BYTE, YES,
    |byte| u32::from(byte).to_be_bytes(), |bytes, offset| narrow::<u32, Self>(bytes, offset);

    u16: Layout::WORD, NO,
    |number| u32::from(number).to_be_bytes(), |bytes, offset| narrow::<u32, Self>(bytes, offset);

    i8: Layout::WORD, NO,
    |number| i32::from(number).to_be_bytes(), |bytes, offset| narrow::<i32, Self>(bytes, offset);

    i16: Layout::WORD, NO,
    |number| i32::from(number).to_be_bytes(), |bytes, offset| narrow::<i32, Self>(bytes, offset);

    bool: Layout::WORD, NO,
    |flag| u32::from(flag).to_be_bytes(),
    |bytes, offset| match u32::from_be_bytes(first(bytes)) {
        value @ 2.. => Err(invalid_bool(value, offset)),
        value => Ok(value == 1),
    };

    Quadruple: Layout::fixed(16), NO,
    |number| number.to_bits().to_be_bytes(),
    |bytes, _| Ok(Self::from_bits(u128::from_be_bytes(first(bytes))));

    Ipv4Addr: Layout::WORD, NO,
    |address| address.octets(), |bytes, _| Ok(first::<4>(bytes).into());

    Ipv6Addr: Layout::fixed(16), NO,
    |address| address.octets(), |bytes, _| Ok(first::<16>(bytes).into());
}

/// Reads a `Wide` and checks that it fits a `Narrow`.
#[inline]
fn narrow<'de, Wide, Narrow>(bytes: &[u8], offset: usize) -> Result<Narrow, Error>
where
    Wide: XdrDecode<'de> + Into<i64>,
    Narrow: TryFrom<i64>,
{
    let value: i64 = Wide::__decode_fixed(bytes, offset)?.into();
    Narrow::try_from(value).map_err(|_| {
        let target = core::any::type_name::<Narrow>();
        Error::new(ErrorKind::OutOfRange { value, target }, offset)
    })
}

#[cold]
#[inline(never)]
fn invalid_bool(value: u32, offset: usize) -> Error {
    Error::new(ErrorKind::InvalidBool { value }, offset)
}
