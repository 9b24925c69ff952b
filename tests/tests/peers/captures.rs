//! Real traffic between nfs-ganesha and libnfs, through types annotated for the derives.

#[allow(dead_code)]
#[path = "../../../xdr-core/examples/nfs_client/nfs3.rs"]
mod nfs3;

use std::collections::BTreeSet;

use nfs3::*;
use xdr_core::rpc::{Auth, CallHeader, ReplyHeader};
use xdr_core::{XdrDecode, XdrDecodeOwned, XdrEncode, XdrString};
use xdr_tests::corpus;

#[derive(XdrEncode, XdrDecode)]
struct Exports(#[xdr(list)] Vec<Export>);

#[derive(XdrEncode, XdrDecode)]
struct Export {
    directory: DirPath,
    #[xdr(list)]
    groups: Vec<XdrString>,
}

#[derive(XdrEncode, XdrDecode)]
struct FsInfo {
    attributes: Option<Attributes>,
    transfer_sizes: [u32; 7],
    max_file_size: u64,
    time_delta: Time,
    properties: u32,
}

fn again<T: XdrEncode + XdrDecodeOwned>(bytes: &[u8]) -> Vec<u8> {
    T::from_xdr(bytes).unwrap().to_xdr().unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn every_header_ends_where_the_body_starts() {
    for capture in corpus::captures() {
        let header = &capture.bytes[..capture.body_offset];
        if capture.file.contains("reply") {
            assert_eq!(again::<ReplyHeader>(header), header);
            assert_eq!(ReplyHeader::from_xdr(header).unwrap().outcome, Ok(()));
        } else {
            assert_eq!(again::<CallHeader>(header), header);
            let credential = CallHeader::from_xdr(header).unwrap().credential;
            assert_eq!(matches!(credential, Auth::Sys(_)), header.len() > 40);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn nfs3_and_mount_messages_decode_whole_and_encode_back() {
    let mut captures = corpus::captures();
    captures.retain(|capture| capture.spec.starts_with("nfs3/"));
    assert_eq!(captures.len(), 55);
    for capture in captures {
        let again = match capture.body_type.as_str() {
            "void" => again::<()>,
            "dirpath3" => again::<DirPath>,
            "mountres3" => again::<Response<Mounted, ()>>,
            "exportsopt3" => again::<Exports>,
            "FSINFO3args" | "GETATTR3args" => again::<Handle>,
            "FSINFO3res" => again::<Response<FsInfo>>,
            "GETATTR3res" => again::<Response<Attributes, ()>>,
            "READDIRPLUS3args" => again::<ReadDirPlus>,
            "READDIRPLUS3res" => again::<Response<Listing>>,
            "LOOKUP3args" => again::<Lookup>,
            "LOOKUP3res" => again::<Response<Found>>,
            "ACCESS3args" => again::<(Handle, u32)>,
            "ACCESS3res" => again::<Response<(Option<Attributes>, u32)>>,
            "READ3args" => again::<Read>,
            other => panic!("no type for {other}"),
        };
        let body = &capture.bytes[capture.body_offset..];
        assert_eq!(again(body), body, "{}", capture.file);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_listing_has_500_files() {
    let mut replies = corpus::captures();
    replies.retain(|capture| capture.body_type == "READDIRPLUS3res");
    assert_eq!(replies.len(), 11);
    let mut numbers = BTreeSet::new();
    for reply in replies {
        let body = &reply.bytes[reply.body_offset..];
        let Response::Ok(listing) = Response::<Listing>::from_xdr(body).unwrap() else {
            panic!("{} is a failure", reply.file);
        };
        for entry in listing.entries {
            let name = entry.name.to_str().unwrap();
            if let Some(number) = name.strip_prefix("file-").and_then(|n| n.strip_suffix(".txt")) {
                assert!(numbers.insert(number.parse::<u32>().unwrap()));
                assert_eq!(entry.attributes.unwrap().kind, FileKind::Regular);
            }
        }
    }
    assert_eq!(numbers.len(), 500);
}
