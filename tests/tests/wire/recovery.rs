//! An impl that goes on after a failed read finds the same bytes in a slice and in any `Buf`.

use std::marker::PhantomData;

use xdr_core::bytes::Buf;
use xdr_core::{Decoder, Error, XdrDecode, XdrDecodeOwned};
use xdr_tests::suite::each_buf;
use xdr_tests::words;

/// Tries to read a `T`, and notes whether that worked and where it ended.
struct Attempt<T>(bool, usize, PhantomData<T>);

impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for Attempt<T> {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        Ok(Self(decoder.read::<T>().is_ok(), decoder.offset(), PhantomData))
    }
}

#[track_caller]
fn agrees<T: XdrDecodeOwned>(all: &[u8]) {
    for bytes in (0..=all.len()).map(|len| &all[..len]) {
        let (Attempt(worked, end, _), rest) = Attempt::<T>::from_xdr_prefix(bytes).unwrap();
        each_buf(bytes, |buf| {
            let attempt = Attempt::<T>::decode(buf).unwrap();
            assert_eq!((attempt.0, attempt.1), (worked, end), "{bytes:?}");
            assert_eq!(buf.copy_to_bytes(buf.remaining()), rest, "{bytes:?}");
        });
    }
}

#[test]
fn a_number_that_is_cut_short_is_left_unread() {
    each_buf(b"left", |buf| {
        assert!(!Attempt::<u64>::decode(buf).unwrap().0);
        assert_eq!(buf.copy_to_bytes(buf.remaining()), "left");
    });
    each_buf(b"left", |buf| {
        assert_eq!(<(Attempt<u64>, [u8; 4])>::decode(buf).unwrap().1, *b"left")
    });
}

#[test]
#[allow(dead_code)]
fn every_buf_stops_where_a_slice_does() {
    #[derive(XdrDecode)]
    struct Run(#[xdr(skip)] (), bool, u64, u32, String);

    #[derive(XdrDecode)]
    enum Union {
        #[xdr(discriminant = [0, 1])]
        Held(i32, bool, u64),
        #[xdr(discriminant = 2)]
        Text(String),
    }

    for bytes in [words([1, 1, 0, 0, 3, 0, 9]), words([2, 5, 0, 7, 0, 0]), words([7; 70])] {
        agrees::<u64>(&bytes);
        agrees::<Run>(&bytes);
        agrees::<Union>(&bytes);
        agrees::<(u32, bool, u64, Vec<u8>)>(&bytes);
        agrees::<Vec<u64>>(&bytes);
        agrees::<Option<[u8; 7]>>(&bytes);
        agrees::<[u64; 33]>(&bytes);
        agrees::<xdr_core::bytes::Bytes>(&bytes);
    }
}
