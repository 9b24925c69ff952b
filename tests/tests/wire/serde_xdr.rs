//! What docs/migrating.md says about serde-xdr.
//!
//! That crate is under the GPL, so it is no dependency. Each `known` holds the bytes that its version 0.6.0
//! wrote, unless the test says that ours differ.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::CString;
use std::marker::PhantomData;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use serde::Serialize;
use xdr_core::bytes::Bytes;
use xdr_core::{Options, XdrDecode, XdrEncode};
use xdr_tests::suite::known;
use xdr_tests::words;

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
struct Octet(u8);

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
enum Outcome {
    Ok(u32),
    Err(u32),
}

#[test]
fn numbers_are_the_same() {
    known(
        (true, -2_i8, 200_u8, -2_i16, 60_000_u16),
        "00000001 fffffffe 000000c8 fffffffe 0000ea60",
    );
    known((-2_i32, 7_u32, -2_i64, 7_u64), "fffffffe 00000007 ffffffff fffffffe 00000000 00000007");
    known((1.5_f32, 1.5_f64), "3fc00000 3ff80000 00000000");
    known((NonZero::<u8>::MIN, NonZero::<u64>::MIN), "00000001 00000000 00000001");
}

#[test]
fn strings_and_containers_are_the_same() {
    known(String::from("hi"), "00000002 68690000");
    known(CString::from(c"hi"), "00000002 68690000");
    known(Bytes::from_static(b"hi"), "00000002 68690000");
    known((Some(1_u8), None::<u32>, (), PhantomData::<u8>), "00000001 00000001 00000000");
    known((Box::new(1_u32), Rc::new(1_u32), Arc::new(1_u32)), "00000001 00000001 00000001");
    known([1_u32, 2], "00000001 00000002");
    known(vec![1_i8, 2], "00000002 00000001 00000002");
    known(VecDeque::from([1_u32]), "00000001 00000001");
    // These had `serde_bytes` and `opaque_data::fixed_length`.
    known(vec![1_u8, 2, 3], "00000003 01020300");
    known([1_u8, 2, 3], "01020300");
}

#[test]
fn structs_and_enums_are_the_same() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Named {
        a: u32,
        b: String,
    }

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    enum Plain {
        A,
        B(u32),
        C { x: i64 },
    }

    known(Named { a: 1, b: "x".into() }, "00000001 00000001 78000000");
    known(
        [Plain::A, Plain::B(1), Plain::C { x: 1 }],
        "00000000 00000001 00000001 00000002 00000000 00000001",
    );
}

#[test]
fn ours_differ_for_bytes_and_addresses() {
    // serde-xdr: 00000002 00000001 00000002, and no count for the array.
    known(vec![1_u8, 2], "00000002 01020000");
    known(Box::<[u8]>::from([1, 2]), "00000002 01020000");
    known(VecDeque::from([1_u8, 2]), "00000002 01020000");
    assert_eq!(Cow::<[u8]>::from(vec![1, 2]).to_xdr().unwrap(), words([2, 0x0102_0000]));
    known(arrayvec::ArrayVec::from([1_u8, 2]), "00000002 01020000");
    assert_eq!([1_u8, 2][..].to_xdr().unwrap(), words([2, 0x0102_0000]));
    known([1_u8, 2], "01020000");
    // serde-xdr: the string "00000000-0000-0000-0000-000000000001".
    known(uuid::Uuid::from_u128(1), "00000000 00000000 00000000 00000001");
    // serde-xdr: the strings "10.0.0.1" and "::1".
    known(Ipv4Addr::new(10, 0, 0, 1), "0a000001");
    known(Ipv6Addr::LOCALHOST, "00000000 00000000 00000000 00000001");
}

#[test]
fn ours_differ_for_numbered_variants_and_the_attributes_of_serde() {
    #[derive(XdrEncode)]
    enum Numbered {
        _Low = 5,
        High = 9,
    }

    #[derive(Serialize, XdrEncode)]
    struct Fields {
        #[serde(skip)]
        skipped: u32,
        #[serde(skip_serializing_if = "Option::is_none")]
        absent: Option<u32>,
        #[serde(with = "xdr_core::serde_array")]
        array: [u8; 1],
    }

    #[derive(Serialize, XdrEncode)]
    #[serde(untagged)]
    enum Untagged {
        A(u32),
    }

    #[derive(Serialize, XdrEncode)]
    #[serde(tag = "t")]
    enum Tagged {
        A { x: u32 },
    }

    // serde-xdr: 00000001.
    assert_eq!(Numbered::High.to_xdr().unwrap(), words([9]));
    // serde-xdr leaves out the first two fields.
    let fields = Fields { skipped: 7, absent: None, array: [1] };
    assert_eq!(fields.to_xdr().unwrap(), words([7, 0, 0x0100_0000]));
    // serde-xdr: 00000001.
    assert_eq!(Untagged::A(1).to_xdr().unwrap(), words([0, 1]));
    // serde-xdr: 00000001 41000000 00000001.
    assert_eq!(Tagged::A { x: 1 }.to_xdr().unwrap(), words([0, 1]));
}

#[test]
fn a_conversion_counts_only_as_our_own_attribute() {
    #[derive(Clone, Serialize, XdrEncode)]
    #[serde(into = "u64")]
    struct Narrow(u32);

    #[derive(Clone, XdrEncode)]
    #[xdr(into = u64)]
    struct Kept(u32);

    impl From<Narrow> for u64 {
        fn from(value: Narrow) -> Self {
            value.0.into()
        }
    }

    impl From<Kept> for u64 {
        fn from(value: Kept) -> Self {
            value.0.into()
        }
    }

    // serde-xdr: 00000000 00000001.
    assert_eq!(Narrow(1).to_xdr().unwrap(), words([1]));
    assert_eq!(Kept(1).to_xdr().unwrap(), words([0, 1]));
}

#[test]
fn the_replacements_keep_the_bytes() {
    known(vec![Octet(1), Octet(2)], "00000002 00000001 00000002");
    known([Octet(1), Octet(2)], "00000001 00000002");
    known(Ipv4Addr::new(10, 0, 0, 1).to_string(), "00000008 31302e30 2e302e31");
    known(Ipv6Addr::LOCALHOST.to_string(), "00000003 3a3a3100");
    known(u32::from('a'), "00000061");
    // `1_usize`, `-1_isize` and `Duration::new(1, 2)`.
    known((1_u64, -1_i64), "00000000 00000001 ffffffff ffffffff");
    known((1_u64, 2_u32), "00000000 00000001 00000002");
    // A `PathBuf`, a `SocketAddr` and a `BTreeSet`.
    known(String::from("a"), "00000001 61000000");
    known(String::from("10.0.0.1:1"), "0000000a 31302e30 2e302e31 3a310000");
    known(vec![1_u32], "00000001 00000001");
    known([Outcome::Ok(1), Outcome::Err(1)], "00000000 00000001 00000001 00000001");
}

#[test]
fn ours_differ_in_what_is_refused() {
    let longer = words([1, 2]);
    assert!(u32::from_xdr(&longer).is_err());
    assert_eq!(u32::from_xdr_prefix(&longer).unwrap().0, 1);
    let padded = words([1, 0x4101_0101]);
    assert!(String::from_xdr(&padded).is_err());
    assert_eq!(Options::new().lenient_padding(true).from_xdr::<String>(&padded).unwrap(), "A");
    known(String::from("é"), "00000002 c3a90000");
}

#[test]
fn types_without_one_obvious_form_have_no_impls() {
    // An inherent constant wins over a trait's, but only where its bound holds.
    struct Probe<T>(PhantomData<T>);

    impl<T: XdrEncode> Probe<T> {
        const ENCODES: bool = true;
    }

    trait Otherwise {
        const ENCODES: bool = false;
    }

    impl<T> Otherwise for Probe<T> {}

    let encodes = [
        Probe::<u32>::ENCODES,
        Probe::<char>::ENCODES,
        Probe::<usize>::ENCODES,
        Probe::<isize>::ENCODES,
        Probe::<std::time::Duration>::ENCODES,
        Probe::<std::path::PathBuf>::ENCODES,
        Probe::<std::net::IpAddr>::ENCODES,
        Probe::<std::net::SocketAddr>::ENCODES,
        Probe::<std::collections::BTreeSet<u32>>::ENCODES,
        Probe::<Result<u32, u32>>::ENCODES,
    ];
    assert_eq!(encodes.iter().rposition(|&encodes| encodes), Some(0));
}
