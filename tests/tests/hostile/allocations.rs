//! Exact counts of allocations.

use xdr_core::bytes::{BufMut, Bytes, BytesMut};
use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::buffers::Chunks;
use xdr_tests::counting::measure;
use xdr_tests::every::{Every, Numbers};
use xdr_tests::words;

#[track_caller]
fn allocates<T>(calls: usize, work: impl FnOnce() -> Result<T, xdr_core::Error>) {
    let (result, usage) = measure(work);
    assert_eq!((result.is_ok(), usage.calls), (true, calls));
}

#[test]
fn none_to_encode_into_room_and_one_for_to_xdr() {
    for value in (0..50).map(Every::new) {
        let len = value.encoded_len();
        let (mut vec, mut bytes) = (Vec::with_capacity(len), BytesMut::with_capacity(len));
        let (mut front, mut back) = ([0; 33], vec![0; len]);
        allocates(0, || value.encode(&mut vec));
        allocates(0, || value.encode(&mut bytes));
        allocates(0, || value.encode(&mut front.as_mut_slice().chain_mut(back.as_mut_slice())));
        allocates(1, || value.to_xdr());
    }
    allocates(1, || 7.to_xdr());
    let large = vec![1_u8; 100_001];
    allocates(1, || large.to_xdr());
}

#[test]
fn none_to_decode_a_fixed_or_borrowed_type() {
    let zeros = [0; 2000];
    allocates(0, || Numbers::from_xdr_prefix(&zeros));
    allocates(0, || Numbers::decode(&mut Chunks { bytes: &zeros, size: 3 }));
    allocates(0, || Numbers::read_from(&mut zeros.as_slice()));
    allocates(0, || {
        <([u8; 301], [u32; 100], [Numbers; 9])>::decode(&mut Chunks { bytes: &zeros, size: 7 })
    });

    let bytes = words([1, 0x6100_0000, 1, 2, 0x6162_0000]);
    allocates(0, || <(&str, Option<&[u8]>)>::from_xdr(&bytes));
    allocates(2, || <(String, Option<Vec<u8>>)>::from_xdr(&bytes));
    let shared = Bytes::from(bytes);
    let mut input = shared.clone();
    allocates(0, || <(Bytes, Option<Bytes>)>::decode(&mut input));
}

#[test]
fn none_to_encode_a_header() {
    use xdr_core::rpc::{Auth, AuthSys, CallHeader, ReplyHeader};

    let (mut call, mut reply) = (CallHeader::new(7, 3, 4, 5), ReplyHeader::new(7, Ok(())));
    call.credential =
        Auth::Sys(AuthSys { machine: "host".into(), groups: vec![4], ..AuthSys::default() });
    reply.verifier = Auth::Other { flavor: 6, body: vec![9] };
    let mut room = Vec::with_capacity(200);
    allocates(0, || (&call, &reply).encode(&mut room));
    allocates(1, || (&call, &reply).to_xdr());
}

#[test]
fn none_to_write_a_small_value() {
    let mut room = Vec::with_capacity(1000);
    for (len, calls) in [(0, 0), (252, 0), (253, 1)] {
        let value = vec![7_u8; len];
        allocates(calls, || value.write_to(&mut room));
    }
}
