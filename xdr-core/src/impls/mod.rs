//! The XDR forms of Rust's own types.

/// The items of an `XdrDecode` impl for a type with a length, given how to read one under a bound.
macro_rules! decode_with_length {
    (|$decoder:ident, $max:ident| $read:expr) => {
        const __LAYOUT: Layout = Layout::PREFIXED;

        #[inline(always)]
        fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
            Self::__decode_max(decoder, u32::MAX)
        }

        #[inline]
        fn __decode_max($decoder: &mut Decoder<'de>, $max: u32) -> Result<Self, Error> {
            $read
        }
    };
}

/// The items of an `XdrEncode` impl for a type that is written as something that it holds.
macro_rules! encode_as {
    ($layout:expr, |$this:ident| $inner:expr) => {
        const __LAYOUT: Layout = $layout;

        #[inline]
        fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
            let $this = self;
            XdrEncode::encode_to($inner, encoder)
        }

        #[inline]
        fn __end(&self, offset: usize) -> usize {
            let $this = self;
            XdrEncode::__end($inner, offset)
        }

        #[inline]
        fn __encode_max(&self, encoder: &mut Encoder<'_>, max: u32) -> Result<(), Error> {
            let $this = self;
            XdrEncode::__encode_max($inner, encoder, max)
        }
    };
}

/// Implements both traits for a type of fixed size. The blocks hold further items for each impl.
macro_rules! scalar {
    (
        $ty:ty, $layout:expr,
        |$value:ident| $bytes:expr, { $($encode:item)* },
        |$input:ident, $offset:pat_param| $read:expr, { $($decode:item)* }
    ) => {
        impl XdrEncode for $ty {
            const __LAYOUT: Layout = $layout;

            #[inline]
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                encoder.fixed(self)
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
                offset.saturating_add($layout.min)
            }

            $($encode)*
        }

        impl<'de> XdrDecode<'de> for $ty {
            const __LAYOUT: Layout = $layout;

            #[inline]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                decoder.fixed()
            }

            #[inline]
            fn __decode_fixed($input: &[u8], $offset: usize) -> Result<Self, Error> {
                $read
            }

            $($decode)*
        }
    };
}

mod array;
mod foreign;
mod number;
mod opaque;
mod option;
mod pointer;
mod tuple;

pub(crate) use self::array::elements_end;
pub(crate) use self::option::{none, some};
