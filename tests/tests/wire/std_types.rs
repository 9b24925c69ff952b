//! The types of `std` and `bytes` beyond the basic ones.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::CString;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::NonZero;

use xdr_core::bytes::BytesMut;
use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::suite::{cannot_encode, known, refuses};
use xdr_tests::words;

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
struct Two<T>(#[xdr(max = 2)] T);

/// A queue whose first element lies at the end of its memory.
fn wrapped<T: Clone>(items: &[T]) -> VecDeque<T> {
    let mut queue = VecDeque::with_capacity(items.len());
    queue.extend(items[1..].iter().cloned());
    queue.push_front(items[0].clone());
    assert_eq!(queue.as_slices().0.len(), 1);
    queue
}

#[test]
fn non_zero_numbers() {
    known((NonZero::<i8>::MIN, NonZero::<u64>::MAX), "ffffff80 ffffffffffffffff");
    known(vec![NonZero::<u8>::MAX], "00000001 000000ff");
    refuses::<NonZero<u32>>("00000000", "0 is out of range for NonZero<u32> (at byte 0)");
    refuses::<NonZero<u16>>("00010000", "65536 is out of range for u16 (at byte 0)");
}

#[test]
fn addresses() {
    known(vec![Ipv4Addr::LOCALHOST], "00000001 7f000001");
    known(Ipv6Addr::LOCALHOST, "00000000 00000000 00000000 00000001");
}

#[test]
fn queues() {
    known(wrapped(b"abcde"), "00000005 61626364 65000000");
    known(wrapped(&[1_u32, 2]), "00000002 00000001 00000002");
    known(wrapped(&[String::new(), "a".into()]), "00000002 00000000 00000001 61000000");
    cannot_encode(Two(wrapped(b"abc")), "Two: length 3 exceeds the maximum of 2 (at byte 0)");
    cannot_encode(
        wrapped(&[&Two("a"), &Two("abc")]),
        "[1]: length 3 exceeds the maximum of 2 (at byte 12)",
    );
}

#[test]
fn strings_and_bytes() {
    known(Two(CString::from(c"hi")), "00000002 68690000");
    known(Two(BytesMut::from("hi")), "00000002 68690000");
    refuses::<CString>(
        "00000003 68006900",
        "string holds a zero byte; `XdrString` holds any bytes (at byte 5)",
    );
    refuses::<Two<BytesMut>>("00000003", "Two: length 3 exceeds the maximum of 2 (at byte 0)");
}

#[test]
fn a_cow_of_elements_owns_them() {
    let bytes = words([1, 7]);
    assert!(
        matches!(Two::<Cow<[u32]>>::from_xdr(&bytes).unwrap().0, Cow::Owned(items) if items == [7])
    );
    assert!(matches!(Cow::<[u8]>::from_xdr(&words([4, 7])).unwrap(), Cow::Borrowed([0, 0, 0, 7])));
}
