//! The headers of ONC RPC. The words are laid out from RFC 5531, section 9.

use xdr_core::rpc::{Auth, AuthStatus, AuthSys, CallHeader, Header, Refusal, ReplyHeader};
use xdr_core::{XdrDecode, XdrEncode, XdrSpec};
use xdr_tests::suite::{known, refuses};
use xdr_tests::words;

mod store {
    xdr_core::include_xdr!("proto/store.x", idiomatic, procedures);
}

/// A program that does not declare procedure 0.
mod who {
    xdr_core::include_xdr!("specs/who.x", procedures);
}

#[test]
fn a_system_credential_is_typed_and_any_other_is_bytes() {
    let mut call = CallHeader::of::<store::Get>(7);
    let start = "00000007 00000000 00000002 20000099 00000001 00000002";
    known(call.clone(), &format!("{start} 00000000 00000000 00000000 00000000"));

    call.credential =
        Auth::Sys(AuthSys { stamp: 1, machine: "m".into(), uid: 2, gid: 3, groups: vec![4] });
    call.verifier = Auth::Other { flavor: 6, body: vec![9] };
    let credential =
        "00000001 0000001c 00000001 00000001 6d000000 00000002 00000003 00000001 00000004";
    known(call, &format!("{start} {credential} 00000006 00000001 09000000"));

    known(Auth::Other { flavor: 0, body: vec![9] }, "00000000 00000001 09000000");
    assert!(Auth::Other { flavor: 1, body: Vec::new() }.to_xdr().is_err());
    assert!(Auth::from_xdr(&words([vec![6, 404], vec![0; 101]].concat())).is_err());
    refuses::<CallHeader>(
        "00000007 00000001 00000002 00000000 00000000 00000000",
        "CallHeader.kind: unknown discriminant 1 (at byte 4)",
    );
    let spec = CallHeader::xdr_spec().unwrap();
    assert!(spec.contains("unsigned int xid;") && spec.contains("Auth credential;"));
}

#[test]
fn each_refusal_has_its_words() {
    let call = CallHeader::new(7, 1, 1, 1);
    let accepted = "00000007 00000001 00000000 00000000 00000000";
    known(
        call.answer::<store::Put>(store::Status::StoreFull),
        &format!("{accepted} 00000000 00000001"),
    );
    for (refusal, rest) in [
        (Refusal::ProgramUnavailable, "00000001"),
        (Refusal::ProgramMismatch { low: 3, high: 4 }, "00000002 00000003 00000004"),
        (Refusal::ProcedureUnavailable, "00000003"),
        (Refusal::GarbageArguments, "00000004"),
        (Refusal::SystemError, "00000005"),
    ] {
        known(call.refuse(refusal), &format!("{accepted} {rest}"));
    }
    let denied = "00000007 00000001 00000001";
    known(
        call.refuse(Refusal::RpcMismatch { low: 2, high: 3 }),
        &format!("{denied} 00000000 00000002 00000003"),
    );
    known(
        call.refuse(Refusal::AuthError(AuthStatus::TOO_WEAK)),
        &format!("{denied} 00000001 00000005"),
    );
    assert!(ReplyHeader::from_xdr(&words([7, 0, 0, 0, 0, 0])).is_err());
}

#[test]
fn the_arguments_or_the_refusal_come_from_one_call() {
    let arguments = |change: fn(&mut CallHeader), bytes: &[u32]| {
        let mut call = CallHeader::of::<store::Get>(7);
        change(&mut call);
        let result = call.arguments::<store::StoreV1Call>(&mut &words(bytes.to_vec())[..]);
        assert_eq!(
            call.is_for::<store::Get>(),
            matches!(result, Ok(_) | Err(Refusal::GarbageArguments))
        );
        result
    };
    assert_eq!(arguments(|_| {}, &[0]), Ok(store::StoreV1Call::Get(Default::default())));
    assert_eq!(arguments(|_| {}, &[256]), Err(Refusal::GarbageArguments));
    assert_eq!(arguments(|call| call.procedure = 9, &[0]), Err(Refusal::ProcedureUnavailable));
    assert_eq!(
        arguments(|call| call.version = 9, &[0]),
        Err(Refusal::ProgramMismatch { low: 1, high: 1 })
    );
    assert_eq!(arguments(|call| call.program = 9, &[0]), Err(Refusal::ProgramUnavailable));
    assert_eq!(
        arguments(|call| call.rpc_version = 9, &[0]),
        Err(Refusal::RpcMismatch { low: 2, high: 2 })
    );
}

#[test]
fn a_header_is_a_call_or_a_reply_and_keeps_an_empty_verifier_of_flavour_1() {
    let empty = || Auth::Other { flavor: 1, body: Vec::new() };
    let (mut call, mut reply) = (CallHeader::new(7, 3, 4, 5), ReplyHeader::new(7, Ok(())));
    (call.verifier, reply.verifier) = (empty(), empty());
    known(
        Header::Call(call),
        "00000007 00000000 00000002 00000003 00000004 00000005 00000000 00000000 00000001 00000000",
    );
    known(Header::Reply(reply), "00000007 00000001 00000000 00000001 00000000 00000000");
    refuses::<Header>("00000007 00000002", "Header: unknown discriminant 2 (at byte 4)");
    assert!(Header::xdr_spec().unwrap().contains("unsigned int xid;"));
}

#[test]
fn errors_name_the_public_fields() {
    for (rest, message) in [
        ("00000000", "ReplyHeader: unknown discriminant 0 (at byte 4)"),
        ("00000001 00000002", "ReplyHeader.outcome: unknown discriminant 2 (at byte 8)"),
        ("00000001 00000001 00000002", "ReplyHeader.outcome: unknown discriminant 2 (at byte 12)"),
        (
            "00000001 00000000 00000000 00000000 00000006",
            "ReplyHeader.outcome: unknown discriminant 6 (at byte 20)",
        ),
        (
            "00000001 00000000 00000000 00000191",
            "ReplyHeader.verifier: length 401 exceeds the maximum of 400 (at byte 16)",
        ),
    ] {
        let error = ReplyHeader::from_xdr(&xdr_tests::hex(&format!("00000007 {rest}")));
        assert_eq!(error.unwrap_err().to_string(), message);
    }
    let mut call = CallHeader::new(7, 3, 4, 5);
    call.credential = Auth::Sys(AuthSys { groups: vec![0; 17], ..AuthSys::default() });
    assert_eq!(call.to_xdr().unwrap_err().path(), "CallHeader.credential.Sys.groups");
}

/// The guide's servers answer procedure 0 on this refusal, so it must come after every other check.
#[test]
fn an_undeclared_procedure_0_is_unavailable_only_in_the_right_program_and_version() {
    let ping = |program, version| {
        CallHeader::new(7, program, version, 0).arguments::<who::WhoV1Call>(&mut &[][..])
    };
    assert_eq!(ping(77, 1), Err(Refusal::ProcedureUnavailable));
    assert_eq!(ping(77, 0), Err(Refusal::ProgramMismatch { low: 1, high: 1 }));
    assert_eq!(ping(78, 1), Err(Refusal::ProgramUnavailable));
    known(ReplyHeader::new(7, Ok(())), "00000007 00000001 00000000 00000000 00000000 00000000");
}

/// The words are laid out from RFC 2203, sections 5 and 5.3.2.2.
#[test]
fn arguments_under_gss_integrity_are_right_only_once_unwrapped() {
    let mut call = CallHeader::of::<store::Get>(7);
    // Version 1, a data call, sequence number 9, the integrity service, and an empty handle.
    call.credential = Auth::Other { flavor: 6, body: words([1, 0, 9, 2, 0]) };
    let body = words([12, 9, 4, u32::from_be_bytes(*b"name"), 4, 0xc0ffee]);
    let get = |key: &[u8]| Ok(store::StoreV1Call::Get(store::Key(key.into())));
    assert_eq!(call.arguments(&mut &body[..]), get(&body[4..16]));

    let (mut data, _checksum) = <(&[u8], &[u8])>::from_xdr(&body).unwrap();
    assert_eq!(u32::decode(&mut data).unwrap(), 9);
    assert_eq!(call.arguments(&mut data), get(b"name"));
}

#[test]
fn the_exported_headers_keep_their_comments_but_name_no_cargo_feature() {
    let call = CallHeader::xdr_spec().unwrap();
    assert!(call.contains("What comes before a procedure's arguments."), "{call}");
    for text in [call, ReplyHeader::xdr_spec().unwrap(), Header::xdr_spec().unwrap()] {
        assert!(text.contains("Who a caller says that it is."), "{text}");
        assert!(!text.contains("feature"), "{text}");
    }
}

/// Every prefix of `bytes`, and `bytes` with each word set to each of some telling values.
fn changed(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut all: Vec<Vec<u8>> = (0..=bytes.len()).map(|len| bytes[..len].to_vec()).collect();
    for at in (0..bytes.len()).step_by(4) {
        for word in (0..=18).chain([252, 255, 256, 400, 401, 1 << 30, u32::MAX]) {
            all.push([&bytes[..at], &word.to_be_bytes(), &bytes[at + 4..]].concat());
        }
    }
    all
}

#[test]
fn a_credential_is_what_the_derived_auth_sys_reads() {
    use xdr_core::rpc::{Auth, AuthSys};

    let short = xdr_tests::words([9, 5, 0x6162_6364, 0x65ff_ffff, 1, 2, 3, 4, 5, 6, 7]);
    let long = xdr_tests::words([9, 255].into_iter().chain([0; 66]).chain([16]).chain(0..18));
    let lenient = xdr_core::Options::new().lenient_padding(true);
    for body in [changed(&short), changed(&long)].concat() {
        let expected = match lenient.from_xdr_prefix::<AuthSys>(&body) {
            Ok((caller, _)) => Auth::Sys(caller),
            Err(_) => Auth::Other { flavor: 1, body: body.clone() },
        };
        let bytes = (1_u32, &body).to_xdr().unwrap();
        assert_eq!(Auth::from_xdr(&bytes).unwrap(), expected);
        assert_eq!(Auth::read_from(&mut &bytes[..]).unwrap(), expected);
    }
}

/// In chunks of one byte, no reply is in the window whole, so each takes the general way.
#[test]
fn the_usual_reply_is_read_as_any_other() {
    use xdr_core::rpc::ReplyHeader;

    for bytes in changed(&xdr_tests::words([7, 1, 0, 0, 0, 0, 2, 3])) {
        let mut whole = &bytes[..];
        let mut split = xdr_tests::buffers::Chunks { bytes: &bytes, size: 1 };
        let quick = ReplyHeader::decode(&mut whole).map(|header| (header, whole.len()));
        let general = ReplyHeader::decode(&mut split).map(|header| (header, split.bytes.len()));
        assert_eq!(
            quick.map_err(|error| error.to_string()),
            general.map_err(|error| error.to_string())
        );
    }
}
