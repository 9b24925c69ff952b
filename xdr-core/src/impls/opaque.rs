//! Strings, and the holders of opaque data that are not plain arrays.

use alloc::borrow::Cow;
use alloc::string::String;

use bytes::Bytes;

use crate::__private::HasLength;
use crate::layout::Layout;
use crate::raw::text;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode, XdrString};

macro_rules! encode_as_bytes {
    ($($ty:ty),*) => {$(
        impl HasLength for $ty {}

        impl XdrEncode for $ty {
            encode_as!(Layout::PREFIXED, |bytes| AsRef::<[u8]>::as_ref(bytes));
        }
    )*};
}

encode_as_bytes!(str, String, XdrString, Bytes);

impl<'de> XdrDecode<'de> for Bytes {
    decode_with_length!(|decoder, len| decoder.opaque_bytes(len));
}

impl<'de: 'a, 'a> XdrDecode<'de> for &'a [u8] {
    decode_with_length!(|decoder, len| decoder.opaque_slice(len));
}

impl<'de: 'a, 'a> XdrDecode<'de> for Cow<'a, [u8]> {
    decode_with_length!(|decoder, len| decoder.opaque_cow(len));
}

impl<'de> XdrDecode<'de> for XdrString {
    decode_with_length!(|decoder, len| decoder.opaque_vec(len).map(Self::from));
}

impl<'de> XdrDecode<'de> for String {
    decode_with_length!(|decoder, len| {
        text::into_string(decoder.opaque_vec(len)?).map_err(|bad| decoder.invalid_utf8(len, bad))
    });
}

impl<'de: 'a, 'a> XdrDecode<'de> for &'a str {
    decode_with_length!(|decoder, len| {
        text::as_str(decoder.opaque_slice(len)?).map_err(|bad| decoder.invalid_utf8(len, bad))
    });
}

impl<'de: 'a, 'a> XdrDecode<'de> for Cow<'a, str> {
    decode_with_length!(|decoder, len| {
        let checked = match decoder.opaque_cow(len)? {
            Cow::Borrowed(bytes) => text::as_str(bytes).map(Cow::Borrowed),
            Cow::Owned(bytes) => text::into_string(bytes).map(Cow::Owned),
        };
        checked.map_err(|bad| decoder.invalid_utf8(len, bad))
    });
}
