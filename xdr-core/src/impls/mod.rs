//! `XdrEncode` and `XdrDecode` for Rust's own types.
//!
//! The impls are thin: each names a layout and calls a routine of the encoder or decoder. Read
//! `scalar.rs` first.

/// The items of an `XdrDecode` impl for a type with a length, given how to read one under a bound.
macro_rules! decode_with_length {
    ($layout:expr, |$decoder:ident, $max:ident| $read:expr) => {
        const __LAYOUT: Layout = $layout;

        #[inline(always)]
        fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
            Self::__decode_max(decoder, u32::MAX)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __decode_max($decoder: &mut Decoder<'de>, $max: u32) -> Result<Self, Error> {
            $read
        }
    };
}

/// The items of an `XdrEncode` impl for a type that is written as something that it holds.
macro_rules! encode_as {
    ($layout:expr, $outline:expr, |$this:ident| $inner:expr) => {
        const __LAYOUT: Layout = $layout;
        const __OUTLINE: Outline = $outline;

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
    };
}

mod array;
mod container;
mod opaque;
mod scalar;
mod tuple;
mod wrapper;

pub(crate) use self::array::elements_end;
pub(crate) use self::container::{HoldsItems, SHARED_COUNTS};
