//! `opaque`, `extensible` and `trailing`.

use xdr_core::bytes::{Buf, Bytes};
use xdr_core::{ErrorKind, Options, XdrDecode, XdrEncode};
use xdr_tests::suite::{cannot_encode, decodes, each_buf, encodes, known, refuses};
use xdr_tests::{hex, words};

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
struct Boxed<T>(#[xdr(opaque)] T, u32);

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
struct Extensible<T>(#[xdr(opaque, extensible, max = 12)] T, u32);

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
struct Versioned {
    first: u32,
    #[xdr(trailing)]
    second: Option<u64>,
    #[xdr(skip)]
    cache: u8,
    #[xdr(trailing, max = 3)]
    third: Option<String>,
}

fn versioned(second: Option<u64>, third: Option<&str>) -> Versioned {
    Versioned { first: 1, second, cache: 0, third: third.map(String::from) }
}

#[test]
fn a_value_travels_inside_opaque_data() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    enum Union {
        List(#[xdr(opaque, list)] Vec<u32>),
        Optional(#[xdr(opaque)] Option<Bytes>),
    }

    known(Boxed((), 9), "00000000 00000009");
    known(
        Boxed(Boxed(String::from("a"), 8), 9),
        "00000010 00000008 00000001 61000000 00000008 00000009",
    );
    known(Boxed([7_u64; 40], 9), &format!("00000140 {} 00000009", "0000000000000007".repeat(40)));
    known(Union::List(vec![5]), "00000000 0000000c 00000001 00000005 00000000");
    known(
        Union::Optional(Some("abcde".into())),
        "00000001 00000010 00000001 00000005 61626364 65000000",
    );
}

#[test]
fn the_value_must_fill_the_data_and_stay_within_it() {
    let overrun = "the value runs past its opaque data";
    refuses::<Boxed<u32>>(
        "00000008 00000001 00000002 00000009",
        "Boxed.0: 4 bytes are left after the value (at byte 8)",
    );
    refuses::<Boxed<(u32, u64)>>(
        "00000008 00000001 00000002 00000009",
        &format!("Boxed.0.1: {overrun}: 4 of 8 needed bytes are in it (at byte 8)"),
    );
    refuses::<Boxed<Bytes>>(
        "00000008 00000005 61626364 65000000",
        &format!("Boxed.0: {overrun}: 4 of 8 needed bytes are in it (at byte 8)"),
    );
    refuses::<Boxed<Boxed<u32>>>(
        "00000004 00000004 00000001 00000002",
        &format!("Boxed.0.0: {overrun}: 0 of 4 needed bytes are in it (at byte 8)"),
    );
    refuses::<Boxed<[u32; 70]>>(
        "00000006 00000001 00020000 00000009",
        &format!("Boxed.0: {overrun}: 6 of 280 needed bytes are in it (at byte 4)"),
    );

    for input in ["00000004 00000001 00000009", "00000008 ffffffff 00000001 00000009"] {
        let bytes = hex(input);
        let mut reader = &bytes[..];
        let error = Boxed::<Vec<u64>>::read_from(&mut reader).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Overrun { .. }) && reader.len() >= 4, "{error}");
    }
}

#[test]
fn extensible_data_may_go_on() {
    decodes(&hex("00000009 00000001 ffffffff ff000000 00000009"), |read: &Extensible<u32>| {
        *read == Extensible(1_u32, 9)
    });
    refuses::<Extensible<u32>>(
        "00000005 00000001 ff000100 00000009",
        "Extensible.0: padding byte is 0x01, not zero; `Options::lenient_padding` accepts it (at byte 10)",
    );
    refuses::<Extensible<u32>>(
        "00000010",
        "Extensible.0: length 16 exceeds the maximum of 12 (at byte 0)",
    );
    cannot_encode(
        (1, Extensible([0_u32; 4], 9)),
        ".1.0: length 16 exceeds the maximum of 12 (at byte 4)",
    );
}

#[test]
fn it_borrows_shares_and_keeps_the_options() {
    let bytes = Bytes::from(hex("00000008 00000003 616263ff 00000009"));
    let lenient = Options::new().lenient_padding(true);
    assert_eq!(lenient.from_xdr::<Boxed<&str>>(&bytes).unwrap().0.as_ptr(), bytes[8..].as_ptr());
    assert_eq!(
        lenient.decode::<Boxed<Bytes>>(&mut bytes.clone()).unwrap().0.as_ptr(),
        bytes[8..].as_ptr()
    );
    assert_eq!(Boxed::<Bytes>::from_xdr(&bytes).unwrap_err().offset(), 11);

    let tight = lenient.max_alloc(2).alloc_per_byte(0);
    assert!(matches!(
        tight.from_xdr::<Boxed<String>>(&bytes).unwrap_err().kind(),
        ErrorKind::AllocLimit { .. }
    ));
}

#[test]
fn trailing_fields_end_with_the_input_or_the_opaque_data() {
    for (value, input) in [
        (versioned(None, None), "00000001"),
        (versioned(Some(2), None), "00000001 0000000000000002"),
        (versioned(Some(2), Some("a")), "00000001 0000000000000002 00000001 61000000"),
    ] {
        let bytes = hex(input);
        encodes(&value, &bytes);
        assert_eq!(Versioned::from_xdr(&bytes).unwrap(), value);
        assert_eq!(Versioned::read_from(&mut &bytes[..]).unwrap(), value);
        each_buf(&bytes, |buf| {
            assert_eq!((&Versioned::decode(buf).unwrap(), buf.remaining()), (&value, 0))
        });
        known(Boxed(value, 9), &format!("{:08x} {input} 00000009", bytes.len()));
    }
    refuses::<Versioned>(
        "00000001 00",
        "Versioned.second: input is too short: 1 of 8 needed bytes are there (at byte 4)",
    );
    cannot_encode(
        versioned(None, Some("a")),
        "Versioned.third: a trailing field cannot be sent when the one before it is `None` (at byte 4)",
    );
    cannot_encode(
        versioned(Some(2), Some("four")),
        "Versioned.third: length 4 exceeds the maximum of 3 (at byte 12)",
    );
}

#[test]
fn layers_combine_in_an_arm() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    enum Union {
        #[xdr(default)]
        Any(
            i32,
            #[xdr(trailing, opaque, max = 4)] Option<u32>,
            #[xdr(trailing, list)] Option<Vec<bool>>,
        ),
    }

    known(Boxed(Union::Any(5, None, None), 9), "00000004 00000005 00000009");
    encodes(&Union::Any(5, Some(6), Some(vec![])), &words([5, 4, 6, 0]));
    assert_eq!(Union::from_xdr(&words([5, 4, 6])).unwrap(), Union::Any(5, Some(6), None));
}

#[test]
fn a_trailing_field_is_sent_only_where_it_would_be_read_back() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode, xdr_core::XdrView)]
    struct Inner<T> {
        a: u32,
        #[xdr(trailing)]
        b: Option<T>,
    }

    let absent = || Inner::<u32> { a: 1, b: None };
    let follow = "bytes follow where `Inner.b` leaves out a trailing field, and would be read as it; \
                  send that value last, or inside `#[xdr(opaque)]`";
    cannot_encode((absent(), 7), &format!("{follow} (at byte 4)"));
    cannot_encode(vec![absent(), absent()], &format!("[1]: {follow} (at byte 8)"));
    cannot_encode(Boxed((absent(), 7), 9), &format!("Boxed.0: {follow} (at byte 8)"));
    cannot_encode((absent(), Boxed((), 9)), &format!("{follow} (at byte 4)"));
    cannot_encode(
        Inner { a: 1, b: Some(()) },
        "the trailing field `Inner.b` has no bytes, so it would be read as `None` (at byte 4)",
    );
    encodes(&(absent(), ()), &words([1]));
    known((Boxed(absent(), 9), 7), "00000004 00000001 00000009 00000007");

    let (short, long) = (words([1]), words([1, 2]));
    let view = |bytes| <Inner<u32> as xdr_core::XdrView>::view(bytes).unwrap();
    encodes(&(view(&long), 7), &words([1, 2, 7]));
    let error = (view(&short), 7).to_xdr().unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::BytesAfterNone { .. }), "{error}");
}
