//! Containers that hold their elements in place.

use arrayvec::{ArrayString, ArrayVec};
use xdr_core::{ErrorKind, Options, XdrDecode};
use xdr_tests::buffers::Chunks;
use xdr_tests::counting::measure;
use xdr_tests::words;

#[test]
fn they_decode_without_allocating() {
    type All = (ArrayVec<u8, 900>, ArrayString<9>, ArrayVec<ArrayString<4>, 2>, uuid::Uuid);

    let bytes = words([800].into_iter().chain([7; 200]).chain([1, 0x61 << 24, 1, 0, 1, 2, 3, 4]));
    let (values, usage) = measure(|| {
        let split = All::decode(&mut Chunks { bytes: &bytes, size: 3 });
        [All::from_xdr(&bytes), split, All::read_from(&mut &bytes[..])]
    });
    assert_eq!(usage.calls, 0);
    assert!(values.into_iter().all(|value| value.unwrap().1.as_str() == "a"));
}

#[test]
fn a_large_capacity_does_not_overflow_the_stack() {
    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct Wide(ArrayVec<Box<Self>, 7000>);

    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct Padded(Vec<Self>, ArrayVec<ArrayString<20_000>, 3>);

    fn refused<T: for<'de> XdrDecode<'de>>() {
        let decode = || T::from_xdr(&words([1; 5000])).err().unwrap();
        let error =
            std::thread::Builder::new().stack_size(2 << 20).spawn(decode).unwrap().join().unwrap();
        assert!(matches!(error.kind(), ErrorKind::StackLimit { .. }), "{error}");
    }

    refused::<Wide>();
    refused::<Padded>();
    refused::<Box<ArrayVec<u8, { 4 << 20 }>>>();
    refused::<Vec<ArrayString<{ 4 << 20 }>>>();
}

#[test]
fn each_advice_for_a_large_capacity_works() {
    type Large = Box<ArrayVec<u8, { 1 << 20 }>>;

    #[derive(XdrDecode)]
    struct OnHeap(#[xdr(max = 1 << 20)] Vec<u8>);

    let empty = words([0]);
    let advice = Large::from_xdr(&empty).unwrap_err().to_string();
    assert!(advice.contains("`Vec` or `String` with `max` in place of a container"), "{advice}");
    assert!(OnHeap::from_xdr(&empty).unwrap().0.is_empty());

    let raised = move || {
        Options::new().max_stack(32 << 20).from_xdr::<Large>(&empty).map(|large| large.len())
    };
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(raised).unwrap();
    assert_eq!(thread.join().unwrap().unwrap(), 0);
}
