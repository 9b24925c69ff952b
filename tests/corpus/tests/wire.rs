//! The captures, through generated types.

use stellar_xdr::{Limits, ReadXdr};
use xdr_compiler::{Disk, Environment};
use xdr_core::{Error, XdrDecode, XdrDecodeOwned, XdrEncode};
use xdr_corpus::{libnfs_portmap, nfs3_rfc1813_prot as nfs3, nfs42_rfc7863_nfs4_prot as nfs4};
use xdr_corpus::{rpc2_rfc1057_prot, rpc2_rpc_msg, stellar};
use xdr_tests::corpus::{self, Capture};
use xdr_tests::{on_small_stack, words};

const LEDGERS: [u32; 4] = [16154623, 26154623, 46154623, 53312000];

type Again = fn(&[u8]) -> Result<Vec<u8>, Error>;

fn again<T: XdrEncode + XdrDecodeOwned>(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    T::from_xdr(bytes)?.to_xdr()
}

fn body_type(capture: &Capture) -> Again {
    match capture.body_type.as_str() {
        "void" => again::<()>,
        "uint32" => again::<u32>,
        "PMAP4GETADDRargs" => again::<libnfs_portmap::Pmap4getaddRargs>,
        "PMAP4GETADDRres" => again::<libnfs_portmap::Pmap4getaddRres>,
        "PMAP3DUMPres" => again::<libnfs_portmap::Pmap3dumPres>,
        "pmaplist" => again::<rpc2_rfc1057_prot::Pmaplist>,
        "mapping" => again::<rpc2_rfc1057_prot::Mapping>,
        "dirpath3" => again::<nfs3::Dirpath3>,
        "mountres3" => again::<nfs3::Mountres3>,
        "exportsopt3" => again::<nfs3::Exportsopt3>,
        "FSINFO3args" => again::<nfs3::Fsinfo3args>,
        "FSINFO3res" => again::<nfs3::Fsinfo3res>,
        "GETATTR3args" => again::<nfs3::Getattr3args>,
        "GETATTR3res" => again::<nfs3::Getattr3res>,
        "READDIRPLUS3args" => again::<nfs3::Readdirplus3args>,
        "READDIRPLUS3res" => again::<nfs3::Readdirplus3res>,
        "LOOKUP3args" => again::<nfs3::Lookup3args>,
        "LOOKUP3res" => again::<nfs3::Lookup3res>,
        "ACCESS3args" => again::<nfs3::Access3args>,
        "ACCESS3res" => again::<nfs3::Access3res>,
        "READ3args" => again::<nfs3::Read3args>,
        "COMPOUND4args" => again::<nfs4::Compound4args>,
        "COMPOUND4res" => again::<nfs4::Compound4res>,
        other => panic!("no type for {other}"),
    }
}

fn ledger(number: u32) -> Vec<u8> {
    corpus::read(&format!("wire/stellar/pubnet-{number}.xdr"))
}

#[test]
fn every_rpc_message_encodes_back() {
    for capture in corpus::captures() {
        let (header, body) = capture.bytes.split_at(capture.body_offset);
        assert_eq!(again::<rpc2_rpc_msg::RpcMsg>(header).unwrap(), header, "{}", capture.file);
        assert_eq!(body_type(&capture)(body).unwrap(), body, "{}", capture.file);
    }
}

/// The same fields of either library's `LedgerCloseMeta`.
macro_rules! spot_fields {
    ($library:ident, $meta:expr) => {
        match $meta {
            $library::LedgerCloseMeta::V0(meta) => spot_fields!(meta),
            $library::LedgerCloseMeta::V1(meta) => spot_fields!(meta),
            $library::LedgerCloseMeta::V2(meta) => spot_fields!(meta),
        }
    };
    ($meta:ident) => {{
        let header = &$meta.ledger_header.header;
        let transactions = $meta.tx_processing.iter().map(|applied| {
            let pair = &applied.result;
            (pair.transaction_hash.0, pair.result.fee_charged, applied.fee_processing.0.len())
        });
        (header.ledger_seq, header.total_coins, $meta.ledger_header.hash.0, Vec::from_iter(transactions))
    }};
}

#[test]
fn every_ledger_encodes_back_and_agrees_with_stellar_xdr() {
    for number in LEDGERS {
        let bytes = ledger(number);
        let ours = stellar::LedgerCloseMeta::from_xdr(&bytes).unwrap();
        assert!(ours.to_xdr().unwrap() == bytes);
        assert!(stellar::LedgerCloseMeta::read_from(&mut bytes.as_slice()).unwrap() == ours);

        let theirs = stellar_xdr::LedgerCloseMeta::from_xdr(&bytes, Limits::none()).unwrap();
        let fields = spot_fields!(stellar, &ours);
        assert_eq!(fields, spot_fields!(stellar_xdr, &theirs));
        assert!(fields.0 == number && !fields.3.is_empty());

        let json = serde_json::to_string(&ours).unwrap();
        assert!(serde_json::from_str::<stellar::LedgerCloseMeta>(&json).unwrap() == ours);
    }
}

#[test]
fn a_real_recursive_type_nests_200_levels_on_a_small_stack() {
    on_small_stack(|| {
        // SCV_VEC, present, of one element; and at last SCV_VOID.
        let nested = |levels: usize| words([[16, 1, 1].repeat(levels), vec![1]].concat());
        assert_eq!(again::<stellar::ScVal>(&nested(200)).unwrap(), nested(200));
        let error = again::<stellar::ScVal>(&nested(1_000_000)).unwrap_err();
        assert!(error.to_string().contains("Options::max_"), "{error}");
    });
}

#[test]
fn the_two_wrong_files_get_one_precise_error() {
    let error = |names: &[&str]| {
        let files: Vec<_> = names.iter().map(|name| corpus::path("specs").join(name)).collect();
        let errors = xdr_compiler::compile(&files, &Environment::default(), &Disk).result.unwrap_err();
        <[String; 1]>::try_from(errors).unwrap()[0].clone()
    };
    let scsi = error(&["nfs42/rfc7863_nfs4_prot.x", "pnfs/rfc8154_scsi.x"]);
    assert!(scsi.starts_with("expected `,`") && scsi.contains("rfc8154_scsi.x:56:32"), "{scsi}");
    let ganesha = error(&["ganesha/nfs4.x"]);
    assert!(ganesha.starts_with("`nfs_fh4` is defined twice") && ganesha.contains("nfs4.x:220:16"), "{ganesha}");
}
