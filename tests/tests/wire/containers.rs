use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use xdr_core::bytes::Bytes;
use xdr_core::{Options, XdrDecode, XdrEncode, XdrString};
use xdr_tests::hex;
use xdr_tests::suite::{each_buf, encodes, known, refuses};

const PADDED: [(&str, &str); 6] = [
    ("", "00000000"),
    ("a", "00000001 61000000"),
    ("ab", "00000002 61620000"),
    ("abc", "00000003 61626300"),
    ("abcd", "00000004 61626364"),
    ("abcde", "00000005 61626364 65000000"),
];

#[test]
fn opaque_data_and_strings_with_each_padding() {
    for (text, wire) in PADDED {
        known(text.as_bytes().to_vec(), wire);
        known(Box::<[u8]>::from(text.as_bytes()), wire);
        known(Arc::<[u8]>::from(text.as_bytes()), wire);
        known(Bytes::from(text), wire);
        known(text.to_owned(), wire);
        known(Box::<str>::from(text), wire);
        known(Rc::<str>::from(text), wire);
        known(XdrString::from(text), wire);
        encodes(text, &hex(wire));
        encodes(text.as_bytes(), &hex(wire));
    }
}

#[test]
fn opaque_data_of_every_short_length() {
    for len in 0..40_u8 {
        let digits: String = (1..=len).map(|byte| format!("{byte:02x}")).collect();
        let padding = "00".repeat(usize::from((4 - len % 4) % 4));
        known(Vec::from_iter(1..=len), &format!("{len:08x}{digits}{padding}"));
    }
}

#[test]
fn fixed_opaque_data() {
    known([0_u8; 0], "");
    known([1_u8], "01000000");
    known([1_u8, 2], "01020000");
    known([1_u8, 2, 3], "01020300");
    known([1_u8, 2, 3, 4], "01020304");
    known((1, [7_u8; 261], 2), &format!("00000001 {} 000000 00000002", "07".repeat(261)));
}

#[test]
fn strings_are_checked_as_utf8_at_every_place() {
    known("é€".to_owned(), "00000005 c3a9e282 ac000000");
    known(XdrString::from(b"\xff\0"), "00000002 ff000000");
    for len in 1..40_usize {
        for bad in 0..len {
            let mut bytes = (len as u32).to_be_bytes().to_vec();
            bytes.extend((0..len).map(|at| if at == bad { 0xff } else { b'a' }));
            bytes.resize(bytes.len().next_multiple_of(4), 0);
            assert_eq!(String::from_xdr(&bytes).unwrap_err().offset(), 4 + bad);
            assert_eq!(<&str>::from_xdr(&bytes).unwrap_err().offset(), 4 + bad);
        }
    }
    let message = "string is not UTF-8; `XdrString` holds any bytes (at byte 5)";
    refuses::<String>("00000002 61c30000", message);
    refuses::<Box<str>>("00000002 61c30000", message);
}

#[test]
fn a_map_of_strings_is_asked_with_a_slice() {
    let names: [&[u8]; 4] = [b"b", b"caf\xe9", b"", b"ab"];
    let entries = names.map(|name| (XdrString::from(name), name.len()));
    let hashed = std::collections::HashMap::from(entries.clone());
    let sorted = std::collections::BTreeMap::from(entries);
    for name in names {
        assert_eq!(hashed.get(name), Some(&name.len()));
        assert_eq!(sorted.get(name), Some(&name.len()));
    }
    assert_eq!(hashed.get(&b"caf"[..]), None);
}

#[test]
fn a_string_of_any_bytes_converts_to_and_from_text() {
    let parsed: XdrString = "é\\n".parse().unwrap();
    assert_eq!(parsed.as_bytes(), b"\xc3\xa9\\n");
    assert_eq!(String::try_from(parsed).unwrap(), "é\\n");
    let error = String::try_from(XdrString::from(b"caf\xe9")).unwrap_err();
    assert_eq!(error.utf8_error().valid_up_to(), 3);
    assert_eq!(error.into_bytes(), b"caf\xe9");
}

#[test]
fn padding_must_be_zero_unless_an_option_says_otherwise() {
    let message = |at| {
        format!(
            "padding byte is 0x07, not zero; `Options::lenient_padding` accepts it (at byte {at})"
        )
    };
    refuses::<Vec<u8>>("00000001 61070000", &message(5));
    refuses::<String>("00000001 61000700", &message(6));
    refuses::<Bytes>("00000003 61626307", &message(7));
    refuses::<[u8; 2]>("61620007", &message(3));
    assert_eq!(<&[u8]>::from_xdr(&hex("00000001 61070000")).unwrap_err().to_string(), message(5));

    let lenient = Options::new().lenient_padding(true);
    let sloppy = hex("00000001 61070707 62630707 00000001 64070707");
    let expected = ("a".to_owned(), *b"bc", Bytes::from("d"));
    each_buf(&sloppy, |buf| {
        assert_eq!(lenient.decode::<(String, [u8; 2], Bytes)>(buf).unwrap(), expected)
    });
    assert_eq!(
        lenient.from_xdr::<(&str, [u8; 2], &[u8])>(&sloppy).unwrap(),
        ("a", *b"bc", &b"d"[..])
    );
}

#[test]
fn arrays() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct NeitherDefaultNorCopy(String);

    known([1, -1], "00000001 ffffffff");
    known([0_u64; 0], "");
    known([1_u16, 2], "00000001 00000002");
    known([[1_u8, 2], [3, 4]], "01020000 03040000");
    known(["a", ""].map(|text| NeitherDefaultNorCopy(text.into())), "00000001 61000000 00000000");
    known(vec![true, false], "00000002 00000001 00000000");
    known(vec![-1_i8], "00000001 ffffffff");
    known(vec![vec![1], vec![]], "00000002 00000001 00000001 00000000");
    known(Box::<[u64]>::from([5]), "00000001 00000000 00000005");
    known(vec![(); 3], "00000003");
    encodes(&[1, 2][..], &hex("00000002 00000001 00000002"));
}

#[test]
fn structs_tuples_and_void() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Unit;
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Newtype(u32);
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Pair<A, B>(A, B);
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Named {
        a: Newtype,
        nothing: (Unit, (), PhantomData<usize>),
        b: Pair<u64, String>,
        c: bool,
    }

    known(Unit, "");
    known(Pair(Newtype(1), -1), "00000001 ffffffff");
    known(
        Named { a: Newtype(1), nothing: (Unit, (), PhantomData), b: Pair(2, "x".into()), c: true },
        "00000001 00000000 00000002 00000001 78000000 00000001",
    );
}

#[test]
fn fixed_fields_beyond_the_longest_run() {
    let wire = format!("{} {} 00000003", "00000001".repeat(50), "00000002".repeat(20));
    known(([1; 50], [2_u16; 20], 3), &wire);
}

#[test]
fn optional_data_and_pointers() {
    known(None::<u32>, "00000000");
    known(Some(7), "00000001 00000007");
    known(Some(None::<u32>), "00000001 00000000");
    known(Some(Box::new(7)), "00000001 00000007");
    known((Box::new(1), Rc::new(2), Arc::new(3)), "00000001 00000002 00000003");
    encodes(&(&&1, &mut 2), &hex("00000001 00000002"));
    refuses::<Option<u32>>("00000002 00000007", "a bool must be 0 or 1, not 2 (at byte 0)");
}

#[test]
fn a_chain_of_boxes() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Node<T> {
        value: T,
        next: Option<Box<Node<T>>>,
    }

    let chain = Node { value: true, next: Some(Box::new(Node { value: false, next: None })) };
    known(chain, "00000001 00000001 00000000 00000000");
    refuses::<Node<bool>>(
        "00000000 00000001 00000000 00000001 00000009",
        "Node.next.next.value: a bool must be 0 or 1, not 9 (at byte 16)",
    );
    refuses::<Node<bool>>(
        &format!("{} 00000009", "00000000 00000001".repeat(7)),
        "Node.next{7}.value: a bool must be 0 or 1, not 9 (at byte 56)",
    );
}
