//! The feature `heapless`. The generated types mix its containers with everything else.

use heapless::{String, Vec};
use xdr_core::{ErrorKind, XdrDecode, XdrEncode, XdrMaxLen, XdrSpec};
use xdr_tests::counting::{Counting, measure};
use xdr_tests::words;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

type All = (Vec<u8, 5, u8>, Vec<String<4>, 2>);

#[test]
fn they_decode_without_allocating_and_encode_back() {
    let bytes = words([2, 0x0102_0000, 1, 2, 0x6869_0000]);
    let (value, usage) = measure(|| All::from_xdr(&bytes).unwrap());
    assert_eq!((&value.0[..], value.1[0].as_str(), usage.calls), (&[1, 2][..], "hi", 0));
    assert_eq!(value.to_xdr().unwrap(), bytes);
}

#[test]
fn the_capacity_is_the_bound() {
    for (bytes, capacity) in [(words([6]), 5), (words([0, 3]), 2), (words([0, 1, 5]), 4)] {
        let error = All::from_xdr(&bytes).unwrap_err();
        assert!(
            matches!(*error.kind(), ErrorKind::TooLong { max, .. } if max == capacity),
            "{error}"
        );
    }
    assert_eq!(All::MAX_LEN, 12 + 4 + 2 * 8);
    assert!(All::xdr_spec().unwrap().contains("opaque field0<5>;"));
}
