//! The types of `core`, `alloc` and `bytes` that have one obvious form beyond the basic ones.

use alloc::collections::VecDeque;
use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::CStr;
use core::net::{Ipv4Addr, Ipv6Addr};
use core::num::NonZero;

use bytes::{Bytes, BytesMut};

use super::elements_end;
use crate::decode::{first, unlink_all};
use crate::layout::{Layout, padded, padding};
use crate::{Decoder, Encoder, Error, ErrorKind, XdrDecode, XdrEncode};

macro_rules! non_zero {
    ($($ty:ident $wide:ident)*) => {$(
        scalar!(
            NonZero<$ty>, Layout::fixed(size_of::<$wide>()),
            |number| <$wide>::from(number.get()).to_be_bytes(), {},
            |bytes, offset| Self::new(<$ty>::__decode_fixed(bytes, offset)?).ok_or_else(|| {
                let target = concat!("NonZero<", stringify!($ty), ">");
                Error::new(ErrorKind::OutOfRange { value: 0, target }, offset)
            }), {}
        );
    )*};
}

non_zero!(i8 i32 u8 u32 i16 i32 u16 u32 i32 i32 u32 u32 i64 i64 u64 u64);

scalar!(
    Ipv4Addr,
    Layout::WORD,
    |address| address.octets(),
    {},
    |bytes, _| Ok(first::<4>(bytes).into()),
    {}
);
scalar!(
    Ipv6Addr,
    Layout::fixed(16),
    |address| address.octets(),
    {},
    |bytes, _| Ok(first::<16>(bytes).into()),
    {}
);

impl XdrEncode for BytesMut {
    encode_as!(Layout::PREFIXED, |bytes| &bytes[..]);
}

impl<'de> XdrDecode<'de> for BytesMut {
    // The `Bytes` is the only owner of the vector, so neither step copies.
    decode_with_length!(|decoder, max| decoder
        .opaque_vec(max)
        .map(|bytes| Bytes::from(bytes).into()));
}

impl XdrEncode for CStr {
    encode_as!(Layout::PREFIXED, |text| text.to_bytes());
}

impl XdrEncode for CString {
    encode_as!(Layout::PREFIXED, |text| text.to_bytes());
}

impl<'de> XdrDecode<'de> for CString {
    decode_with_length!(|decoder, max| {
        let start = decoder.offset().wrapping_add(4);
        let bytes = decoder.opaque_vec(max)?;
        decoder.charge(1)?;
        Self::new(bytes).map_err(|error| {
            Error::new(ErrorKind::InteriorNul, start.wrapping_add(error.nul_position()))
        })
    });
}

impl<T: XdrEncode> XdrEncode for VecDeque<T> {
    const __LAYOUT: Layout = Layout::PREFIXED;

    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        self.__encode_max(encoder, u32::MAX)
    }

    fn __end(&self, offset: usize) -> usize {
        let ((front, back), start) = (self.as_slices(), offset.saturating_add(4));
        if const { T::__LAYOUT.byte } {
            start.saturating_add(padded(self.len()))
        } else {
            elements_end(back, elements_end(front, start, 0), 0)
        }
    }

    fn __encode_max(&self, encoder: &mut Encoder<'_>, max: u32) -> Result<(), Error> {
        encoder.check_length(self.len(), max)?;
        encoder.word(self.len() as u32)?;
        let (front, back) = self.as_slices();
        if let (Some(front), Some(back)) = (T::__as_bytes(front), T::__as_bytes(back)) {
            return [front, back, &[0; 3][..padding(self.len())]]
                .iter()
                .try_for_each(|piece| encoder.write_unpadded(piece));
        }
        if const { T::__LAYOUT.fixed } {
            return encoder.write_elements(front).and_then(|()| encoder.write_elements(back));
        }
        self.iter().enumerate().try_for_each(|(index, item)| {
            item.encode_to(encoder).map_err(|error| error.at_index(index))
        })
    }
}

impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for VecDeque<T> {
    decode_with_length!(|decoder, max| Vec::__decode_max(decoder, max).map(Self::from));

    fn __unlink(&mut self) {
        unlink_all(self.make_contiguous());
    }
}
