//! What the server of `docs/small-machines.md` allocates. The messages follow RFC 5531, section 9.

#[path = "../../../xdr-core/examples/meter/service.rs"]
mod service;

/// The example's own module names its `.x` file by a path that holds only within `xdr-core`.
mod protocol {
    xdr_core::include_xdr!(
        "proto/meter.x",
        procedures,
        max_len,
        extern(sensor_id = uuid::Uuid),
        extern(query.unit = arrayvec::ArrayString<8>),
        extern(reading.samples = arrayvec::ArrayVec<i32, 4>),
    );
}

use protocol::{Query, Reading};
use service::{CALL_LEN, REPLY_LEN, serve};
use xdr_core::XdrEncode;
use xdr_core::bytes::BytesMut;
use xdr_core::record::Codec;
use xdr_tests::counting::{Usage, measure};
use xdr_tests::words;

const PROGRAM: u32 = 0x2000_0098;
const NONE: &[u32] = &[0, 0];
/// A sensor, and the unit "millivol", which is as long as a unit may be.
const QUERY: &[u32] = &[0, 0, 0, 9, 8, 0x6d69_6c6c, 0x6976_6f6c];
const READING: &[u32] = &[4, 9, 8, 0, 1];

fn call(procedure: u32, credential: &[u32], verifier: &[u32], arguments: &[u32]) -> Vec<u8> {
    words([&[7, 0, 2, PROGRAM, 1, procedure], credential, verifier, arguments].concat())
}

fn accepted(status: u32, result: &[u32]) -> Option<Vec<u8>> {
    Some(words([&[7, 1, 0, 0, 0, status], result].concat()))
}

fn sensor(query: Query) -> Reading {
    Reading { samples: [query.sensor.as_u128() as i32, query.unit.len() as i32, 0, 1].into() }
}

/// Returns the reply, if there is one, and what the server allocated. It must have freed all of that.
fn exchange(call: &[u8]) -> (Option<Vec<u8>>, Usage) {
    let mut reply = [0; REPLY_LEN];
    let (len, usage) = measure(|| serve(call, &mut reply, sensor).ok());
    assert_eq!(usage.live, 0);
    (len.map(|len| reply[..len].to_vec()), usage)
}

#[track_caller]
fn allocations(call: &[u8], expected: Option<Vec<u8>>) -> usize {
    let (reply, usage) = exchange(call);
    assert_eq!(reply, expected);
    usage.calls
}

/// A credential or verifier of this flavour with the longest body.
fn longest(flavor: u32) -> Vec<u32> {
    [&[flavor, 400][..], &[0; 100]].concat()
}

#[test]
fn a_valid_call_allocates_nothing() {
    assert_eq!(allocations(&call(1, NONE, NONE, QUERY), accepted(0, READING)), 0);
}

#[test]
fn nor_does_a_ping_or_an_unknown_procedure() {
    assert_eq!(allocations(&call(0, NONE, NONE, &[]), accepted(0, &[])), 0);
    assert_eq!(allocations(&call(2, NONE, NONE, &[]), accepted(3, &[])), 0);
}

#[test]
fn an_error_allocates() {
    assert_ne!(allocations(&call(1, NONE, NONE, QUERY)[..30], None), 0);
    assert_ne!(allocations(&call(1, NONE, NONE, &[0, 0, 0, 9, 9, 0, 0, 0]), accepted(4, &[])), 0);

    let (result, usage) = measure(|| 7_u64.encode(&mut &mut [0; 4][..]));
    assert!(result.is_err());
    assert_ne!(usage.calls, 0);
}

#[test]
fn auth_sys_allocates_its_name_and_its_groups() {
    let credential = [1, 28, 0, 4, 0x686f_7374, 1000, 100, 1, 27];
    assert_eq!(allocations(&call(1, &credential, NONE, QUERY), accepted(0, READING)), 2);
}

#[test]
fn the_longest_call_fills_the_buffer_and_allocates_each_body() {
    let call = call(1, &longest(0), &longest(0), QUERY);
    assert_eq!(call.len(), CALL_LEN);
    let (reply, usage) = exchange(&call);
    assert_eq!(reply, accepted(0, READING));
    assert_eq!((usage.calls, usage.peak), (2, 800));
}

#[test]
fn the_record_codec_allocates() {
    let mut input = BytesMut::from(&words([0x8000_0004, 7])[..]);
    let (record, usage) = measure(|| Codec::new().take_record(&mut input));
    assert_eq!(record.unwrap().unwrap(), words([7]));
    assert_ne!(usage.calls, 0);
}
