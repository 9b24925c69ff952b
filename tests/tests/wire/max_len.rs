//! `XdrMaxLen`. Each expected length is added up from RFC 4506.

use std::borrow::Cow;

use xdr_core::rpc::{Auth, AuthSys, CallHeader, Header, Refusal, ReplyHeader};
use xdr_core::{XdrEncode, XdrMaxLen};

/// The constant of a tuple struct with these fields.
macro_rules! max_len {
    ($($fields:tt)*) => {{
        #[derive(XdrEncode, XdrMaxLen)]
        #[allow(dead_code)]
        struct Own($($fields)*);

        Own::MAX_LEN
    }};
}

#[test]
fn the_longest_value_fills_a_buffer_of_that_size() {
    #[derive(XdrEncode, XdrMaxLen)]
    struct Reading {
        #[xdr(max = 6)]
        unit: String,
        value: Option<f64>,
    }

    let mut buffer = [0; Reading::MAX_LEN];
    let mut room = &mut buffer[..];
    Reading { unit: "kelvin".into(), value: Some(1.0) }.encode(&mut room).unwrap();
    assert_eq!((room.len(), Reading::MAX_LEN), (0, 24));
}

#[test]
fn each_attribute_counts_as_it_is_sent() {
    const FIVE: usize = 5;

    assert_eq!(
        max_len!(
            [u8; 5],
            [u16; 5],
            [Box<u8>; 2],
            #[xdr(skip)]
            String
        ),
        8 + 20 + 8
    );
    assert_eq!(max_len!(#[xdr(max = FIVE)] Option<Box<Option<Cow<'static, str>>>>), 4 + 4 + 4 + 8);
    assert_eq!(max_len!(#[xdr(list, max = 5)] Vec<u8>), 5 * 8 + 4);
    assert_eq!(max_len!(u8, #[xdr(count = field0, max = 5)] Vec<u8>), 4 + 8);
    assert_eq!(
        max_len!(
            #[xdr(rest, max = 5)]
            String
        ),
        5
    );
    assert_eq!(max_len!(bool, #[xdr(when = field0)] Option<u64>, #[xdr(trailing)] Option<u8>), 16);
    assert_eq!(
        max_len!(
            #[xdr(opaque)]
            u64
        ),
        12
    );
    assert_eq!(
        max_len!(
            #[xdr(opaque, max = 400)]
            u64
        ),
        12
    );
    assert_eq!(max_len!(#[xdr(opaque, max = 400)] Vec<String>), 404);
    assert_eq!(max_len!(#[xdr(opaque, max = 400)] Option<Box<Self>>), 404);
    assert_eq!(
        max_len!(
            #[xdr(opaque, rest, max = 5)]
            String
        ),
        12
    );
}

#[test]
fn unions_bitmaps_and_generics() {
    #[derive(XdrMaxLen)]
    #[allow(dead_code)]
    enum Reply<'a, T, S, const N: u32> {
        Nothing,
        Two(T, T),
        Text(#[xdr(max = N)] &'a S),
        #[xdr(default)]
        Other(i32),
    }

    #[derive(XdrMaxLen)]
    #[xdr(bitmap)]
    #[allow(dead_code)]
    struct Attributes(#[xdr(bit = 32)] Option<u64>, #[xdr(bit = 1)] Option<bool>);

    assert_eq!(Reply::<u64, String, 1>::MAX_LEN, 4 + 16);
    assert_eq!(Reply::<u64, String, 21>::MAX_LEN, 4 + 4 + 24);
    assert_eq!(Attributes::MAX_LEN, 4 + 8 + 4 + 12);
}

#[test]
fn the_longest_headers_have_their_constants() {
    let long = Auth::Other { flavor: 6, body: vec![0; 400] };
    let caller =
        AuthSys { machine: vec![0; 255].into(), groups: vec![0; 16], ..AuthSys::default() };
    let mut call = CallHeader::new(0, 0, 0, 0);
    call.credential = long.clone();
    call.verifier = long.clone();
    let mut reply = ReplyHeader::new(0, Err(Refusal::ProgramMismatch { low: 0, high: 0 }));
    reply.verifier = long.clone();

    let lengths = [long.to_xdr(), caller.to_xdr(), call.to_xdr(), reply.to_xdr()];
    let constants = [Auth::MAX_LEN, AuthSys::MAX_LEN, CallHeader::MAX_LEN, ReplyHeader::MAX_LEN];
    assert_eq!(lengths.map(|bytes| bytes.unwrap().len()), constants);
    assert_eq!((constants, Header::MAX_LEN), ([408, 340, 840, 432], 840));
}

#[test]
fn a_default_arm_counts_even_if_nothing_selects_it() {
    #[derive(XdrEncode, XdrMaxLen)]
    #[xdr(switch = bool)]
    enum Covered {
        #[xdr(discriminant = false)]
        _No,
        #[xdr(discriminant = true)]
        _Yes,
        #[xdr(default)]
        _Other(bool, u64),
    }

    assert_eq!(Covered::MAX_LEN, 12);
}
