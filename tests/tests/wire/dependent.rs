//! `count` and `when`.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::Rc;

use xdr_core::bytes::{Buf, Bytes};
use xdr_core::{ErrorKind, XdrDecode, XdrEncode, XdrSpec, XdrString, XdrView};
use xdr_tests::suite::{cannot_encode, checks_as_it_decodes, known, refuses};
use xdr_tests::{hex, words};

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView, XdrSpec)]
struct Header {
    name: String,
    atoms: i32,
    force_size: u32,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView, XdrSpec)]
struct Frame {
    header: Header,
    #[xdr(count = header.atoms, max = 100)]
    positions: Vec<[f32; 2]>,
    #[xdr(when = header.force_size != 0, count = positions.len() * 2)]
    forces: Option<Vec<u32>>,
    end: u32,
}

fn frame(atoms: i32, force_size: u32, forces: Option<Vec<u32>>) -> Frame {
    let header = Header { name: "a".into(), atoms, force_size };
    Frame { header, positions: vec![[1.0, -2.0]], forces, end: 9 }
}

const WITH_FORCES: &str =
    "00000001 61000000 00000001 00000008 3f800000 c0000000 00000005 00000006 00000009";

#[test]
fn a_header_gives_counts_and_presence() {
    known(frame(1, 8, Some(vec![5, 6])), WITH_FORCES);
    known(frame(1, 0, None), "00000001 61000000 00000001 00000000 3f800000 c0000000 00000009");
}

#[test]
fn encoding_checks_the_value_against_the_expression() {
    cannot_encode(
        frame(2, 0, None),
        "Frame.positions: length 1 differs from the 2 that `count` gives (at byte 16)",
    );
    cannot_encode(
        frame(1, 8, None),
        "Frame.forces: the field is `None`, but `when` is true (at byte 24)",
    );
    cannot_encode(
        frame(1, 0, Some(vec![])),
        "Frame.forces: the field is `Some`, but `when` is false (at byte 24)",
    );
    cannot_encode(frame(-1, 0, None), "Frame.positions: the count -1 is negative (at byte 16)");
}

#[test]
fn a_count_is_checked_before_its_elements() {
    refuses::<Frame>(
        "00000000 fffffffe 00000000",
        "Frame.positions: the count -2 is negative (at byte 12)",
    );
    refuses::<Frame>(
        "00000000 00000065 00000000",
        "Frame.positions: length 101 exceeds the maximum of 100 (at byte 12)",
    );
    refuses::<Frame>(
        "00000000 00000064 00000000 00000000",
        "Frame.positions: input is too short: 4 of 800 needed bytes are there (at byte 12)",
    );
}

#[test]
fn a_view_decodes_what_its_field_depends_on() {
    let bytes = hex(WITH_FORCES);
    let view = Frame::view(&bytes).unwrap();
    assert_eq!(view.positions().unwrap().len(), 1);
    assert_eq!(view.forces().unwrap().unwrap().collect::<Result<Vec<_>, _>>().unwrap(), [5, 6]);
    assert_eq!(view.end().unwrap(), 9);
    checks_as_it_decodes(&bytes, 2000, |bytes| {
        (Frame::check_xdr(bytes), Frame::from_xdr(bytes).map(drop))
    });
}

#[test]
fn no_specification_can_say_them() {
    #[derive(XdrSpec)]
    #[allow(dead_code)]
    struct Maybe(bool, #[xdr(when = field0)] Option<u32>);

    let error = Frame::xdr_spec().unwrap_err();
    assert_eq!(error.to_string(), "Frame.positions: the XDR language cannot say what `count` does");
    assert_eq!(
        Maybe::xdr_spec().unwrap_err().to_string(),
        "Maybe.1: the XDR language cannot say what `when` does"
    );
}

#[test]
fn bytes_and_strings_are_padded() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Names {
        len: u8,
        #[xdr(count = len)]
        text: String,
        #[xdr(count = len)]
        any: XdrString,
        #[xdr(count = len)]
        ring: VecDeque<u8>,
        #[xdr(count = len + 3)]
        shared: Rc<str>,
    }

    let mut ring = VecDeque::from([2]);
    ring.push_front(1);
    let names = Names { len: 2, text: "hi".into(), any: "yo".into(), ring, shared: "hello".into() };
    known(names, "00000002 68690000 796f0000 01020000 68656c6c 6f000000");
    refuses::<Names>(
        "00000002 68ff0000",
        "Names.text: string is not UTF-8; `XdrString` holds any bytes (at byte 5)",
    );
    let error = Names::from_xdr(&hex("00000002 68690001")).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::NonZeroPadding { .. }));
}

#[test]
fn counted_bytes_are_borrowed_and_shared() {
    #[derive(XdrDecode)]
    struct Lent<'a>(u32, #[xdr(count = field0)] Cow<'a, [u8]>, #[xdr(count = field0)] &'a str);

    #[derive(XdrEncode, XdrDecode)]
    struct Shared(u32, #[xdr(count = field0)] Bytes);

    let bytes = hex("00000001 07000000 61000000");
    assert!(matches!(Lent::from_xdr(&bytes).unwrap(), Lent(1, Cow::Borrowed([7]), "a")));

    let input = Bytes::from([words([4096]), vec![1; 4096]].concat());
    let shared = Shared::decode(&mut input.clone()).unwrap();
    assert_eq!(shared.1.as_ptr(), input[4..].as_ptr());
    let mut chunks = shared.to_chunks().unwrap();
    chunks.advance(4);
    assert_eq!(chunks.chunk().as_ptr(), input[4..].as_ptr());
}

#[test]
fn an_arm_may_depend_on_its_discriminant() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
    #[xdr(switch = u32)]
    enum Shape {
        #[xdr(discriminant = 0)]
        None,
        #[xdr(default)]
        Polygon {
            corners: u32,
            #[xdr(count = corners)]
            angles: Box<[u16]>,
        },
    }

    known(Shape::Polygon { corners: 2, angles: [7, 8].into() }, "00000002 00000007 00000008");
    let bytes = words([2, 7, 8]);
    let arm = Shape::view(&bytes).unwrap().arm().unwrap();
    assert!(matches!(arm, ShapeViewArm::Polygon { corners: 2, angles } if angles.len() == 2));
}

#[test]
fn a_huge_count_is_refused_from_any_input() {
    #[derive(Debug, XdrDecode, XdrView)]
    #[allow(dead_code)]
    struct Many<T>(u64, #[xdr(count = field0)] Vec<T>);

    fn hold<T: for<'a> XdrView<'a> + std::fmt::Debug>() {
        for count in [u64::from(u32::MAX), 1 << 62, u64::MAX - 2, u64::MAX] {
            let bytes = [count.to_be_bytes(), [0; 8]].concat();
            assert_eq!(
                Many::<T>::from_xdr(&bytes).unwrap_err().path(),
                Many::<T>::check_xdr(&bytes).unwrap_err().path()
            );
            assert!(
                Many::<T>::read_from(&mut &bytes[..]).unwrap_err().path().starts_with("Many.1")
            );
            assert!(Many::<T>::view(&bytes).unwrap().field1().is_err());
        }
    }

    hold::<u8>();
    hold::<f64>();
    hold::<[f32; 3]>();
    hold::<String>();
    hold::<()>();
}
