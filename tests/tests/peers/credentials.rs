//! A server like the guide's, beside one of libtirpc's.

use std::path::Path;
use std::process::Command;

use xdr_core::rpc::{AuthStatus, CallHeader, Refusal};
use xdr_core::{Options, XdrDecode, XdrEncode};
use xdr_tests::suite::each_buf;
use xdr_tests::{c, words};

mod who {
    xdr_core::include_xdr!("specs/who.x", procedures);
}

const NAME: [u32; 2] = [1, 0x6100_0000];
const NONE: [u32; 2] = [0, 0];

fn call(numbers: [u32; 3], credential: &[u32], verifier: &[u32], name: &[u32]) -> Vec<u8> {
    words([&[7, 0, 2], &numbers[..], credential, verifier, name].concat())
}

fn system(body: &[u32]) -> Vec<u32> {
    [&[1, 4 * body.len() as u32], body].concat()
}

fn groups(count: u32) -> Vec<u32> {
    system(&[vec![9, 0, 1000, 100, count], (0..count).collect()].concat())
}

fn machine(len: usize) -> Vec<u32> {
    system(&[vec![9, len as u32], vec![0x6161_6161; len.div_ceil(4)], vec![1000, 100, 0]].concat())
}

fn probes() -> Vec<(&'static str, Vec<u8>)> {
    let with = |credential: &[u32]| call([77, 1, 1], credential, &NONE, &NAME);
    vec![
        ("no credential", with(&NONE)),
        ("AUTH_NONE with a body", with(&[0, 3, 0x0102_03ff])),
        ("AUTH_SYS", with(&groups(2))),
        ("16 groups", with(&groups(16))),
        ("17 groups", with(&groups(17))),
        ("dirty padding in the machine's name", with(&machine(5))),
        ("a name of 255 bytes", with(&machine(255))),
        ("a name of 256 bytes", with(&machine(256))),
        ("spare bytes", with(&system(&[9, 0, 1000, 100, 0, 5, 6]))),
        ("one spare byte", with(&[1, 21, 9, 0, 1000, 100, 0, 0x0101_0101])),
        ("a body that is cut short", with(&system(&[9, 0, 1000, 100, 2, 4]))),
        ("an empty body", with(&system(&[]))),
        ("a body of 404 bytes", with(&system(&[0; 101]))),
        ("flavour 99", with(&[99, 4, 1])),
        ("AUTH_SHORT", with(&[2, 4, 1])),
        ("an empty verifier of flavour 1", call([77, 1, 1], &groups(0), &[1, 0], &NAME)),
        ("another program", call([78, 1, 1], &NONE, &NONE, &NAME)),
        ("another program, and 17 groups", call([78, 1, 1], &groups(17), &NONE, &NAME)),
        ("another program, and flavour 99", call([78, 1, 1], &[99, 0], &NONE, &NAME)),
        ("another version", call([77, 2, 1], &NONE, &NONE, &NAME)),
        ("another procedure", call([77, 1, 2], &NONE, &NONE, &NAME)),
        ("dirty padding in the arguments", call([77, 1, 1], &NONE, &NONE, &[1, 0x6162_6364])),
        ("arguments that are too long", call([77, 1, 1], &NONE, &NONE, &[9, 1, 2, 0])),
    ]
}

/// The reply, or nothing if the connection ends.
fn answer(call: &mut dyn xdr_core::bytes::Buf) -> Vec<u8> {
    let Ok(header) = CallHeader::decode(call) else { return Vec::new() };
    let options = Options::new().lenient_padding(true);
    let uid = header.caller().and_then(|caller| {
        let who::WhoV1Call::Ask(_) = header.arguments_with(&options, call)?;
        Ok(caller.map_or(0, |caller| caller.uid))
    });
    match uid {
        Ok(uid) => header.answer::<who::Ask>(uid).to_xdr().unwrap(),
        Err(refusal) => header.refuse(refusal).to_xdr().unwrap(),
    }
}

#[test]
#[ignore = "needs rpcgen and libtirpc"]
fn each_call_gets_the_reply_that_libtirpc_gives() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("credentials");
    let server = c::build(&folder, include_str!("../../specs/who.x"), "name", "server.c");
    let mut replies = 0;
    for (what, call) in probes() {
        let record = [words([1 << 31 | call.len() as u32]), call.clone()].concat();
        let theirs = c::run(&mut Command::new(&server), &record);
        replies += usize::from(!theirs.is_empty());
        each_buf(&call, |buf| {
            assert_eq!(answer(buf), theirs.get(4..).unwrap_or_default(), "{what}")
        });
    }
    assert_eq!(replies, probes().len() - 1);
}

#[test]
fn arguments_refuses_a_broken_credential_and_allows_a_foreign_one() {
    let outcome = |credential: &[u32], name: &[u32]| {
        let bytes = call([77, 1, 1], credential, &NONE, name);
        let (header, mut rest) = CallHeader::from_xdr_prefix(&bytes).unwrap();
        assert_eq!(header.to_xdr().unwrap(), bytes[..bytes.len() - rest.len()]);
        (header.is_for::<who::Ask>(), header.arguments::<who::WhoV1Call>(&mut rest).map(drop))
    };
    let bad = (false, Err(Refusal::AuthError(AuthStatus::BAD_CREDENTIAL)));
    assert_eq!(outcome(&groups(17), &NAME), bad);
    assert_eq!(outcome(&system(&[9]), &NAME), bad);
    assert_eq!(outcome(&[6, 4, 1], &NAME), (true, Ok(())));
    assert_eq!(outcome(&NONE, &[1, 0x6162_6364]), (true, Err(Refusal::GarbageArguments)));
}
