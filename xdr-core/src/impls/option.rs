//! Optional data.

use crate::decode::stack::with_room;
use crate::decode::{ByImpl, Reading};
use crate::layout::Layout;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

impl<T: XdrEncode> XdrEncode for Option<T> {
    const __LAYOUT: Layout = Layout::PREFIXED;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        let Some(value) = self else { return encoder.word(0) };
        encoder.word(1)?;
        value.encode_to(encoder)
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        match self {
            Some(value) => value.__end(offset.saturating_add(4)),
            None => offset.saturating_add(4),
        }
    }
}

impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for Option<T> {
    const __LAYOUT: Layout = Layout::PREFIXED;

    #[inline(always)]
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        read_option::<ByImpl, T>(decoder, u32::MAX)
    }

    #[inline(always)]
    fn __decode_max(decoder: &mut Decoder<'de>, max: u32) -> Result<Self, Error> {
        read_option::<ByImpl, T>(decoder, max)
    }

    #[inline]
    fn __unlink(&mut self) {
        if let Some(value) = self {
            value.__unlink();
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_option<'de, R: Reading<'de, T>, T>(
    decoder: &mut Decoder<'de>,
    max: u32,
) -> Result<Option<T>, Error> {
    if decoder.flag()? {
        some(with_room!(T = R::LAYOUT, decoder, R::read(decoder, max)))
    } else {
        none()
    }
}

// These two keep a debug build's copies of `T` out of the frame that recurses.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn some<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error) => Err(error),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn none<T>() -> Result<Option<T>, Error> {
    Ok(None)
}
