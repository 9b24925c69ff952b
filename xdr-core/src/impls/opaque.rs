//! Strings, and the holders of opaque data that are not plain arrays.

use alloc::borrow::Cow;
use alloc::string::String;

use bytes::Bytes;

use crate::layout::Layout;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode, XdrString};

macro_rules! encode_as_bytes {
    ($($ty:ty),*) => {$(
        impl XdrEncode for $ty {
            encode_as!(Layout::PREFIXED, |bytes| AsRef::<[u8]>::as_ref(bytes));
        }
    )*};
}

encode_as_bytes!(str, String, XdrString);

impl XdrEncode for Bytes {
    const __LAYOUT: Layout = Layout::PREFIXED;

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.shareable(self, u32::MAX)
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        self[..].__end(offset)
    }

    #[inline]
    fn __encode_max(&self, encoder: &mut Encoder<'_>, max: u32) -> Result<(), Error> {
        encoder.shareable(self, max)
    }
}

macro_rules! decode_with {
    ($($ty:ty $(where $a:lifetime)? => |$decoder:ident, $max:ident| $read:expr;)*) => {$(
        impl<'de $(: $a, $a)?> XdrDecode<'de> for $ty {
            decode_with_length!(|$decoder, $max| $read);
        }
    )*};
}

decode_with! {
    Bytes => |decoder, max| decoder.opaque_bytes(max);
    XdrString => |decoder, max| decoder.opaque_vec(max).map(Self::from);
    String => |decoder, max| decoder.string(max);
    &'a [u8] where 'a => |decoder, max| decoder.opaque_slice(max);
    &'a str where 'a => |decoder, max| decoder.str(max);
    Cow<'a, str> where 'a => |decoder, max| match decoder.input.is_stream() {
        true => decoder.string(max).map(Cow::Owned),
        false => decoder.str(max).map(Cow::Borrowed),
    };
}
