//! `Uuid` is `opaque[16]`.

use uuid::Uuid;

use crate::layout::Layout;
use crate::spec::{Builder, Form};
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode, XdrMaxLen, XdrSpec};

impl XdrEncode for Uuid {
    // This lets the check of an `extern` see the length.
    const __LAYOUT: Layout = <[u8; 16] as XdrEncode>::__LAYOUT.converted();

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.write(self.as_bytes())
    }

    #[inline]
    fn encoded_len(&self) -> usize {
        Self::MAX_LEN
    }
}

impl<'de> XdrDecode<'de> for Uuid {
    #[inline]
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        decoder.read().map(Self::from_bytes)
    }
}

impl XdrSpec for Uuid {
    fn describe(builder: &mut Builder) -> Result<Form, Error> {
        <[u8; 16]>::describe(builder)
    }
}

impl XdrMaxLen for Uuid {
    const MAX_LEN: usize = 16;
}

crate::view_by_decoding!(Uuid);
