//! NFSv4's attributes as bitmap structs, and the server that is built on them.

use xdr_core::bitmap::Bitmap;
use xdr_core::{XdrDecode, XdrEncode};
use xdr_corpus::server::{Files, answer};
use xdr_corpus::{nfs4, nfs41, nfs42, nfs42_rfc7863_nfs4_prot as plain};
use xdr_tests::{corpus, words};

#[test]
fn every_attribute_has_a_field_and_the_operations_stay_small() {
    let count = |mask: Vec<u32>| mask.into_iter().map(u32::count_ones).sum::<u32>();
    let masks = [nfs4::Fattr4::full_mask(), nfs41::Fattr4::full_mask(), nfs42::Fattr4::full_mask()];
    assert_eq!(masks.map(count), [56, 77, 81]);

    let before = [size_of::<plain::NfsArgop4>(), size_of::<plain::NfsResop4>()];
    let after = [size_of::<nfs42::NfsArgop4>(), size_of::<nfs42::NfsResop4>()];
    println!("before {before:?}, after {after:?}, and fattr4 {}", size_of::<nfs42::Fattr4>());
    assert!(after[0] <= before[0] && after[1] <= before[1], "{before:?} {after:?}");
}

/// What `bytes` are without the zero words at the end of each `fattr4`'s mask, by the plain types.
fn trimmed(bytes: &[u8]) -> Vec<u8> {
    let mut reply = plain::Compound4res::from_xdr(bytes).unwrap();
    for result in &mut reply.resarray {
        let all: Vec<&mut plain::Fattr4> = match result {
            plain::NfsResop4::OpGetattr(plain::Getattr4res::Nfs4Ok(ok)) => {
                vec![&mut ok.obj_attributes]
            }
            plain::NfsResop4::OpReaddir(plain::Readdir4res::Nfs4Ok(ok)) => {
                ok.reply.entries.iter_mut().map(|entry| &mut entry.attrs).collect()
            }
            _ => Vec::new(),
        };
        for mask in all.into_iter().map(|attributes| &mut attributes.attrmask.0) {
            while mask.pop_if(|word| *word == 0).is_some() {}
        }
    }
    reply.to_xdr().unwrap()
}

#[test]
fn every_compound_decodes_with_its_attributes_and_encodes_back() {
    let (mut compounds, mut sizes) = (0, 0);
    for capture in
        corpus::captures().iter().filter(|capture| capture.body_type.starts_with("COMPOUND4"))
    {
        let body = &capture.bytes[capture.body_offset..];
        compounds += 1;
        if capture.body_type == "COMPOUND4args" {
            assert_eq!(
                crate::again::<nfs42::Compound4args>(body).unwrap(),
                body,
                "{}",
                capture.file
            );
            continue;
        }
        let reply = nfs42::Compound4res::from_xdr(body).unwrap();
        assert!(reply.to_xdr().unwrap() == trimmed(body), "{}", capture.file);
        for result in reply.resarray {
            if let nfs42::NfsResop4::OpReaddir(nfs42::Readdir4res::Nfs4Ok(ok)) = result {
                sizes += ok.reply.entries.iter().filter(|entry| entry.attrs.size.is_some()).count();
            }
        }
    }
    assert!(compounds == 26 && sizes >= 500, "{compounds} {sizes}");
}

// The numbers are those of RFC 7530.
const PUTROOTFH: u32 = 24;
const READDIR: u32 = 26;
const SETATTR: u32 = 34;
const WRITE: u32 = 38;
const ILLEGAL: u32 = 10044;
const BADXDR: u32 = 10036;

/// The words of the reply to so many operations, from its status on.
fn results(count: u32, operations: &[u32]) -> Vec<u8> {
    let files: Files = (0..300).map(|number| (format!("file-{number}"), "data".into())).collect();
    let header = [7, 0, 2, 100_003, 4, 1, 0, 0, 0, 0];
    let reply = answer(&files, &words([&header[..], &[0, 0, count], operations].concat())).unwrap();
    reply.strip_prefix(&words([7, 1, 0, 0, 0, 0])[..]).unwrap().to_vec()
}

#[test]
fn an_operation_that_does_not_decode_fails_after_the_earlier_ones() {
    let failure = |status: u32, last: &[u32]| words([&[status, 0, 2, PUTROOTFH, 0], last].concat());
    let after_root =
        |operation: &[u32]| results(3, &[&[PUTROOTFH], operation, &[PUTROOTFH]].concat());
    let state = [0; 4];

    assert_eq!(after_root(&[999]), failure(ILLEGAL, &[ILLEGAL, ILLEGAL]));
    let stable_is_9 = [&[WRITE], &state[..], &[0, 0, 9, 0]].concat();
    assert_eq!(after_root(&stable_is_9), failure(BADXDR, &[WRITE, BADXDR]));
    assert_eq!(after_root(&[WRITE, 0]), failure(BADXDR, &[WRITE, BADXDR]));

    // SETATTR's result has a mask after its status, also when it fails.
    let unknown_bit = [&[SETATTR], &state[..], &[3, 0, 0, 1, 0]].concat();
    assert_eq!(after_root(&unknown_bit), failure(10032, &[SETATTR, 10032, 0]));
}

#[test]
fn a_listing_keeps_to_maxcount_and_fills_it() {
    for maxcount in [60, 61, 100, 1000, 4096] {
        let (mut cookie, mut names) = (0, Vec::new());
        loop {
            let bytes = results(2, &[PUTROOTFH, READDIR, 0, cookie, 0, 0, 0, maxcount, 1, 1 << 4]);
            let result =
                bytes.strip_prefix(&words([0, 0, 2, PUTROOTFH, 0, READDIR, 0])[..]).unwrap();
            let listing = plain::Readdir4resok::from_xdr(result).unwrap().reply;
            let spare = (maxcount as usize).checked_sub(result.len()).unwrap();
            cookie = listing.entries.last().unwrap().cookie as u32;
            names.extend(listing.entries.into_iter().map(|entry| entry.name));
            if listing.eof {
                break;
            }
            assert!(spare < 44, "another entry had room in {spare} bytes");
        }
        assert!(names.len() == 300 && names.is_sorted_by(|first, second| first < second));
    }
    let too_small = results(2, &[PUTROOTFH, READDIR, 0, 0, 0, 0, 0, 59, 1, 1 << 4]);
    assert_eq!(too_small, words([10005, 0, 2, PUTROOTFH, 0, READDIR, 10005]));
}

#[test]
fn the_server_has_every_required_attribute() {
    const GETATTR: u32 = 9;
    const REQUIRED: u32 = 0x8_0fff;

    assert_eq!(xdr_core::bitmap::mask((0..=11).chain([19])), [REQUIRED]);
    let reply = results(2, &[PUTROOTFH, GETATTR, 1, REQUIRED]);
    assert!(reply.starts_with(&words([0, 0, 2, PUTROOTFH, 0, GETATTR, 0, 1, REQUIRED])));
    let write_only = results(2, &[PUTROOTFH, GETATTR, 2, 0, 1 << (48 - 32)]);
    assert_eq!(write_only, words([22, 0, 2, PUTROOTFH, 0, GETATTR, 22]));
}
