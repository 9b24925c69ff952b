//! Integers, floating point and `bool`.

use alloc::vec::Vec;

use crate::decode::first;
use crate::layout::Layout;
use crate::raw::swap;
use crate::{Decoder, Encoder, Error, ErrorKind, Quadruple, XdrDecode, XdrEncode};

macro_rules! numbers {
    ($($ty:ty)*) => {$(
        scalar!(
            $ty, Layout::number(size_of::<$ty>()),
            |number| number.to_be_bytes(), {
                #[inline]
                fn __encode_slice(items: &[Self], encoder: &mut Encoder<'_>) -> Result<(), Error> {
                    encoder.output.put_numbers(items)
                }
            },
            |bytes, _| Ok(Self::from_be_bytes(first(bytes))), {
                #[inline]
                fn __decode_fixed_array<const N: usize>(bytes: &[u8], _: usize) -> Result<[Self; N], Error> {
                    let mut numbers = [Self::default(); N];
                    swap::fill(&mut numbers, bytes);
                    Ok(numbers)
                }

                fn __decode_vec(decoder: &mut Decoder<'de>, count: usize) -> Result<Vec<Self>, Error> {
                    decoder.bulk(count, (count as u64).saturating_mul(size_of::<Self>() as u64), swap::extend)
                }

                #[inline]
                fn __decode_array<const N: usize>(decoder: &mut Decoder<'de>) -> Result<[Self; N], Error> {
                    let (mut numbers, mut filled) = ([Self::default(); N], 0);
                    let len = size_of::<[Self; N]>();
                    decoder.pieces(len, size_of::<Self>(), len as u64, |decoder, piece| {
                        swap::fill(&mut numbers[filled..], &decoder.input.window()[..piece]);
                        filled += piece / size_of::<Self>();
                        Ok(())
                    })?;
                    Ok(numbers)
                }
            }
        );
    )*};
}

numbers!(i32 u32 i64 u64 f32 f64);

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

macro_rules! narrow {
    ($($ty:ty as $wide:ty),*) => {$(
        scalar!(
            $ty, Layout::WORD,
            |number| <$wide>::from(number).to_be_bytes(), {},
            |bytes, offset| narrow::<$wide, Self>(bytes, offset), {}
        );
    )*};
}

narrow!(i8 as i32, i16 as i32, u16 as u32);

// Alone a `u8` is a word like the others, but a sequence of them is opaque data.
scalar!(
    u8,
    Layout::BYTE,
    |byte| u32::from(byte).to_be_bytes(),
    {
        #[inline]
        fn __encode_fixed_slice(items: &[Self], bytes: &mut [u8]) {
            if let Some(bytes) = bytes.get_mut(..items.len()) {
                bytes.copy_from_slice(items);
            }
        }

        #[inline]
        fn __encode_counted(
            bytes: &[Self],
            encoder: &mut Encoder<'_>,
            max: u32,
        ) -> Result<(), Error> {
            encoder.opaque(bytes, max)
        }

        #[inline]
        fn __as_bytes(bytes: &[Self]) -> Option<&[u8]> {
            Some(bytes)
        }

        #[inline]
        fn __encode_slice(bytes: &[Self], encoder: &mut Encoder<'_>) -> Result<(), Error> {
            encoder.output.put_padded(bytes)
        }
    },
    |bytes, offset| narrow::<u32, Self>(bytes, offset),
    {
        #[inline]
        fn __decode_fixed_array<const N: usize>(
            bytes: &[u8],
            _: usize,
        ) -> Result<[Self; N], Error> {
            Ok(first(bytes))
        }

        #[inline]
        fn __decode_vec(decoder: &mut Decoder<'de>, len: usize) -> Result<Vec<Self>, Error> {
            decoder.gather(len)
        }

        #[inline]
        fn __decode_counted(decoder: &mut Decoder<'de>, max: u32) -> Result<Vec<Self>, Error> {
            decoder.opaque_vec(max)
        }

        #[inline]
        fn __decode_borrowed<'a>(
            decoder: &mut Decoder<'de>,
            max: u32,
        ) -> Option<Result<&'a [Self], Error>>
        where
            'de: 'a,
        {
            (!decoder.input.is_stream()).then(|| decoder.opaque_slice(max))
        }

        #[inline]
        fn __decode_array<const N: usize>(decoder: &mut Decoder<'de>) -> Result<[Self; N], Error> {
            let mut bytes = [0; N];
            decoder.fill(&mut bytes)?;
            Ok(bytes)
        }
    }
);

scalar!(
    bool,
    Layout::WORD,
    |flag| u32::from(flag).to_be_bytes(),
    {},
    |bytes, offset| match u32::from_be_bytes(first(bytes)) {
        value @ 2.. => Err(invalid_bool(value, offset)),
        value => Ok(value == 1),
    },
    {}
);

scalar!(
    Quadruple,
    Layout::fixed(16),
    |number| number.to_bits().to_be_bytes(),
    {},
    |bytes, _| Ok(Self::from_bits(u128::from_be_bytes(first(bytes)))),
    {}
);

#[cold]
#[inline(never)]
fn invalid_bool(value: u32, offset: usize) -> Error {
    Error::new(ErrorKind::InvalidBool { value }, offset)
}
