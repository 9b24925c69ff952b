//! Containers of the user's own, and those of other crates, against `Vec` and `String` with the same bound.

use std::fmt::Debug;
use std::ops::{Deref, DerefMut};

use arrayvec::{ArrayString, ArrayVec};
use xdr_core::container::{Container, impl_xdr};
use xdr_core::{
    ErrorKind, Options, XdrDecode, XdrDecodeOwned, XdrEncode, XdrMaxLen, XdrSpec, XdrView,
};
use xdr_tests::buffers::Chunks;
use xdr_tests::{hex, words};

/// One on the heap, with no capacity of its own.
#[derive(Debug, PartialEq)]
struct Stack<T>(Vec<T>);

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Stack<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Stack<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> Container for Stack<T> {
    type Item = T;

    const CAPACITY: usize = usize::MAX;

    fn push(&mut self, item: T) {
        self.0.push(item);
    }
}

impl_xdr!(impl[T] Stack<T>);

#[derive(Debug, XdrEncode, XdrDecode, XdrView, XdrSpec, XdrMaxLen)]
struct Nine<T>(#[xdr(max = 9)] T);

/// The bytes that the value encodes back to, or the error, from each kind of input.
fn outcomes<T>(bytes: &[u8]) -> [Result<Vec<u8>, String>; 3]
where
    T: XdrEncode + XdrDecodeOwned + for<'a> XdrView<'a> + Debug,
{
    let decoded = [
        T::from_xdr(bytes),
        T::decode(&mut Chunks { bytes, size: 3 }),
        T::read_from(&mut { bytes }),
    ];
    let show = |error: xdr_core::Error| format!("{} at {}", error.kind(), error.offset());
    let outcomes = decoded.map(|value| value.map(|value| value.to_xdr().unwrap()).map_err(show));
    assert_eq!(T::check_xdr(bytes).map_err(show).err().as_ref(), outcomes[0].as_ref().err());
    outcomes
}

/// Every prefix of `bytes`, and `bytes` with each one changed in some telling ways.
fn changed(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let with = move |at: usize| {
        [0, 2, 9, 10, 0x80, 0xe2, 0xff]
            .map(|byte| [&bytes[..at], &[byte], &bytes[at + 1..]].concat())
    };
    (0..=bytes.len()).map(|len| bytes[..len].to_vec()).chain((0..bytes.len()).flat_map(with))
}

#[test]
fn each_reads_and_refuses_what_a_vec_or_string_does() {
    // "a€😀b", whose characters span the chunks.
    for bytes in changed(&hex("00000009 61e282ac f09f9880 62000000")) {
        let text = outcomes::<Nine<String>>(&bytes);
        assert_eq!(outcomes::<ArrayString<9>>(&bytes), text);
        assert_eq!(outcomes::<Nine<ArrayString<20>>>(&bytes), text);
        let data = outcomes::<Nine<Vec<u8>>>(&bytes);
        assert_eq!(outcomes::<ArrayVec<u8, 9>>(&bytes), data);
        assert_eq!(outcomes::<Nine<Stack<u8>>>(&bytes), data);
    }
    for bytes in changed(&words([1, 2, 1, 7, 0])) {
        let items = outcomes::<Nine<Option<Vec<Option<u16>>>>>(&bytes);
        assert_eq!(outcomes::<Option<ArrayVec<Option<u16>, 9>>>(&bytes), items);
        assert_eq!(outcomes::<Nine<Option<Stack<Option<u16>>>>>(&bytes), items);
    }
}

#[test]
fn long_fields_are_filled_in_bulk_with_the_same_results() {
    // A reader's pieces have 256 bytes, so some of these characters span two.
    let text = [words([300]), "€".repeat(100).into_bytes()].concat();
    for bytes in changed(&text).step_by(5).filter(|bytes| bytes.starts_with(&text[..4])) {
        assert_eq!(outcomes::<ArrayString<300>>(&bytes), outcomes::<String>(&bytes));
    }
    let numbers = words([70].into_iter().chain(1..=140));
    for len in [4, 7, 200, 283, 284, 563, 564] {
        let bytes = &numbers[..len];
        assert_eq!(outcomes::<ArrayVec<u64, 70>>(bytes)[..2], outcomes::<Vec<u64>>(bytes)[..2]);
        assert_eq!(outcomes::<Stack<i32>>(bytes)[..2], outcomes::<Vec<i32>>(bytes)[..2]);
    }
    let split = ArrayVec::<u32, 70>::decode(&mut Chunks { bytes: &numbers, size: 101 }).unwrap();
    assert!(split.into_iter().eq(1..=70));

    let tight = Options::new().max_alloc(100).alloc_per_byte(0);
    let error = tight.from_xdr::<Stack<u32>>(&numbers[..284]).unwrap_err();
    assert!(
        matches!(error.kind(), ErrorKind::AllocLimit { .. }) && error.offset() == 104,
        "{error}"
    );
}

#[test]
fn the_smaller_of_max_and_the_capacity_counts() {
    let error = Nine::<ArrayVec<u8, 2>>::from_xdr(&words([3, 0])).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooLong { length: 3, max: 2, .. }));
    let error = Nine(ArrayVec::from([0_u8; 10])).to_xdr().unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooLong { length: 10, max: 9, .. }));
    assert_eq!([Nine::<ArrayVec<u64, 2>>::MAX_LEN, Nine::<Stack<u64>>::MAX_LEN], [20, 76]);
    assert_eq!([ArrayString::<5>::MAX_LEN, uuid::Uuid::MAX_LEN], [12, 16]);

    type All = (ArrayString<5>, ArrayVec<i32, 3>, Stack<u8>, uuid::Uuid, Nine<ArrayVec<u8, 20>>);
    let spec = All::xdr_spec().unwrap();
    for part in ["string field0<5>", "int field1<3>", "opaque field2<>", "opaque field3[16]", "<9>"]
    {
        assert!(spec.contains(part), "{spec}");
    }
}

#[test]
fn a_uuid_is_its_sixteen_bytes() {
    let bytes = hex("67e55044 10b1426f 9247bb68 0e5fe0c8");
    let id = uuid::uuid!("67e55044-10b1-426f-9247-bb680e5fe0c8");
    assert_eq!((id.to_xdr().unwrap(), uuid::Uuid::view(&bytes).unwrap()), (bytes, id));
}

#[test]
fn one_on_the_heap_keeps_to_the_limits() {
    #[derive(Debug, XdrDecode)]
    #[allow(dead_code)]
    struct Tree(Stack<Self>);

    let tight = Options::new().max_alloc(1000).alloc_per_byte(1);
    let sparse = words([100].into_iter().chain([0; 100]));
    let error = tight.from_xdr::<Stack<Option<[u64; 20]>>>(&sparse).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::AllocLimit { .. }), "{error}");
    let error = Stack::<()>::from_xdr(&words([u32::MAX])).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::AllocLimit { .. }), "{error}");
    let error = Tree::from_xdr(&words([1; 5000])).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::DepthLimit { .. }), "{error}");
}
