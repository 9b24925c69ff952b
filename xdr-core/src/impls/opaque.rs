//! Strings, and the types of opaque data other than arrays of `u8`.

use alloc::borrow::Cow;
use alloc::ffi::CString;
use alloc::string::String;
use core::ffi::CStr;

use bytes::{Bytes, BytesMut};

use crate::layout::Layout;
use crate::outline::Outline;
use crate::{Decoder, Encoder, Error, ErrorKind, XdrDecode, XdrEncode, XdrString};

macro_rules! encode_as_bytes {
    ($($ty:ty => $bytes:ident),*) => {$(
        impl XdrEncode for $ty {
            encode_as!(Layout::COUNTED, Outline::BYTES, |value| value.$bytes());
        }
    )*};
}

encode_as_bytes!(str => as_bytes, String => as_bytes, XdrString => as_bytes, BytesMut => as_ref);
encode_as_bytes!(CStr => to_bytes, CString => to_bytes);

impl XdrEncode for Bytes {
    const __LAYOUT: Layout = Layout::COUNTED;
    const __OUTLINE: Outline = Outline::BYTES;

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.shareable(self)
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        self[..].__end(offset)
    }
}

macro_rules! decode_with {
    ($($ty:ty $(where $a:lifetime)? => |$decoder:ident, $max:ident| $read:expr;)*) => {$(
        impl<'de $(: $a, $a)?> XdrDecode<'de> for $ty {
            decode_with_length!(Layout::PREFIXED, |$decoder, $max| $read);
        }
    )*};
}

decode_with! {
    Bytes => |decoder, max| decoder.opaque_bytes(max);
    XdrString => |decoder, max| decoder.opaque_vec(max).map(Self::from);
    String => |decoder, max| decoder.string(max);
    // The `Bytes` is the only owner of the vector, so neither step copies.
    BytesMut => |decoder, max| decoder.opaque_vec(max).map(|bytes| Bytes::from(bytes).into());
    CString => |decoder, max| {
        let start = decoder.offset().wrapping_add(4);
        let bytes = decoder.opaque_vec(max)?;
        decoder.charge(1)?;
        Self::new(bytes).map_err(|error| {
            Error::new(ErrorKind::InteriorNul, start.wrapping_add(error.nul_position()))
        })
    };
    &'a [u8] where 'a => |decoder, max| decoder.opaque_slice(max);
    &'a str where 'a => |decoder, max| decoder.str(max);
    Cow<'a, str> where 'a => |decoder, max| match decoder.input.slice().is_none() {
        true => decoder.string(max).map(Cow::Owned),
        false => decoder.str(max).map(Cow::Borrowed),
    };
}
