use std::borrow::Cow;

use xdr_core::bytes::{Bytes, BytesMut};
use xdr_core::{ErrorKind, XdrDecode, XdrEncode};
use xdr_tests::hex;
use xdr_tests::suite::encodes;

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
struct View<'a, 'b> {
    #[xdr(max = 2)]
    text: &'a str,
    data: &'b [u8],
    cow_text: Cow<'a, str>,
    cow_data: Option<Cow<'a, [u8]>>,
    names: Vec<&'a str>,
}

const WIRE: &str = "00000002 68690000 00000001 01000000 00000001 61000000
                    00000001 00000001 02000000 00000001 00000001 62000000";

#[test]
fn borrowed_fields_point_into_the_input() {
    let bytes = hex(WIRE);
    let view = View::from_xdr(&bytes).unwrap();
    let (cow_text, cow_data) = ("a".into(), Some(vec![2].into()));
    assert_eq!(view, View { text: "hi", data: &[1], cow_text, cow_data, names: vec!["b"] });
    assert_eq!(view.text.as_ptr(), &bytes[4]);
    assert_eq!(view.data.as_ptr(), &bytes[12]);
    assert_eq!(view.cow_text.as_ptr(), &bytes[20]);
    assert_eq!(view.cow_data.as_ref().unwrap().as_ptr(), &bytes[32]);
    encodes(&view, &bytes);
}

#[test]
fn every_truncation_of_a_borrowed_value_is_short_input() {
    let bytes = hex(WIRE);
    for len in 0..bytes.len() {
        let error = View::from_xdr(&bytes[..len]).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::ShortInput { .. }), "{error}");
    }
}

#[test]
fn bytes_share_the_input() {
    type Message = (u32, Bytes, Vec<Bytes>, u32);
    let wire = hex("00000001 00000003 61626300 00000001 00000004 64656667 00000002");
    let check = |start: *const u8, message: Message| {
        assert_eq!(message, (1, "abc".into(), vec!["defg".into()], 2));
        assert_eq!(message.1.as_ptr(), start.wrapping_add(8));
        assert_eq!(message.2[0].as_ptr(), start.wrapping_add(20));
    };
    let mut frozen = Bytes::from(wire.clone());
    check(frozen.as_ptr(), Message::decode(&mut frozen).unwrap());
    let mut growing = BytesMut::from(&wire[..]);
    check(growing.as_ptr(), Message::decode(&mut growing).unwrap());
}
