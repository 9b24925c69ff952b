//! Integers, floating point and `bool`.

use alloc::vec::Vec;

use crate::layout::Layout;
use crate::raw::swap;
use crate::{Decoder, Encoder, Error, ErrorKind, Quadruple, XdrDecode, XdrEncode};

/// Implements both traits for a type of fixed size. The blocks hold further items for each impl.
macro_rules! scalar {
    (
        $ty:ty, $layout:expr,
        |$value:ident| $bytes:expr, { $($encode:item)* },
        |$decoder:ident| $read:expr, { $($decode:item)* }
    ) => {
        impl XdrEncode for $ty {
            const __LAYOUT: Layout = $layout;

            #[inline]
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                let $value = *self;
                encoder.output.put($bytes)
            }

            #[inline]
            fn encoded_len(&self) -> usize {
                $layout.min
            }

            $($encode)*
        }

        impl<'de> XdrDecode<'de> for $ty {
            const __LAYOUT: Layout = $layout;

            #[inline]
            fn decode_from($decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                $read
            }

            $($decode)*
        }
    };
}

macro_rules! numbers {
    ($($ty:ty)*) => {$(
        scalar!(
            $ty, Layout::fixed(size_of::<$ty>()),
            |number| number.to_be_bytes(), {
                #[inline]
                fn __encode_slice(items: &[Self], encoder: &mut Encoder<'_>) -> Result<(), Error> {
                    encoder.output.put_numbers(items)
                }
            },
            |decoder| decoder.bytes().map(Self::from_be_bytes), {
                fn __decode_vec(decoder: &mut Decoder<'de>, count: usize) -> Result<Vec<Self>, Error> {
                    decoder.bulk(count, swap::extend)
                }

                #[inline]
                fn __decode_array<const N: usize>(decoder: &mut Decoder<'de>) -> Result<[Self; N], Error> {
                    let (mut numbers, mut filled) = ([Self::default(); N], 0);
                    decoder.pieces(size_of::<[Self; N]>(), size_of::<Self>(), |decoder, piece| {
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
fn narrow<'de, Wide, Narrow>(decoder: &mut Decoder<'de>) -> Result<Narrow, Error>
where
    Wide: XdrDecode<'de> + Into<i64>,
    Narrow: TryFrom<i64>,
{
    let value: i64 = Wide::decode_from(decoder)?.into();
    Narrow::try_from(value).map_err(|_| {
        let target = core::any::type_name::<Narrow>();
        Error::new(ErrorKind::OutOfRange { value, target }, decoder.last_word())
    })
}

macro_rules! narrow {
    ($($ty:ty as $wide:ty),*) => {$(
        scalar!(
            $ty, Layout::WORD,
            |number| <$wide>::from(number).to_be_bytes(), {},
            |decoder| narrow::<$wide, Self>(decoder), {}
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
        fn __encode_slice(bytes: &[Self], encoder: &mut Encoder<'_>) -> Result<(), Error> {
            encoder.output.put_padded(bytes)
        }
    },
    |decoder| narrow::<u32, Self>(decoder),
    {
        #[inline]
        fn __decode_vec(decoder: &mut Decoder<'de>, len: usize) -> Result<Vec<Self>, Error> {
            decoder.opaque_vec(len)
        }

        #[inline]
        fn __decode_array<const N: usize>(decoder: &mut Decoder<'de>) -> Result<[Self; N], Error> {
            decoder.opaque_array()
        }
    }
);

scalar!(bool, Layout::WORD, |flag| u32::from(flag).to_be_bytes(), {}, |decoder| decoder.flag(), {});

scalar!(
    Quadruple,
    Layout::fixed(16),
    |number| number.to_bits().to_be_bytes(),
    {},
    |decoder| decoder.bytes().map(u128::from_be_bytes).map(Self::from_bits),
    {}
);
