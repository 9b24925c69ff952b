use stellar_xdr::{Limits, ReadXdr};
use xdr_compiler::{Disk, Environment};
use xdr_core::{XdrDecode, XdrEncode};
use xdr_corpus::{idiomatic, rpc2_rpc_msg, stellar};
use xdr_tests::{corpus, on_small_stack, words};

use crate::{LEDGERS, again, body_type, idiomatic_body_type, ledger};

#[test]
fn every_rpc_message_encodes_back() {
    for capture in corpus::captures() {
        let (header, body) = capture.bytes.split_at(capture.body_offset);
        assert_eq!(again::<rpc2_rpc_msg::RpcMsg>(header).unwrap(), header, "{}", capture.file);
        assert_eq!(
            again::<idiomatic::rpc2_rpc_msg::RpcMsg>(header).unwrap(),
            header,
            "{}",
            capture.file
        );
        for again in [body_type(&capture), idiomatic_body_type(&capture)] {
            assert_eq!(again(body).unwrap(), body, "{}", capture.file);
        }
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
        (
            header.ledger_seq,
            header.total_coins,
            $meta.ledger_header.hash.0,
            Vec::from_iter(transactions),
        )
    }};
}

#[test]
fn every_ledger_encodes_back_and_agrees_with_stellar_xdr() {
    for number in LEDGERS {
        let bytes = ledger(number);
        let ours = stellar::LedgerCloseMeta::from_xdr(&bytes).unwrap();
        assert!(ours.to_xdr().unwrap() == bytes);
        assert!(again::<idiomatic::stellar::LedgerCloseMeta>(&bytes).unwrap() == bytes);
        assert!(stellar::LedgerCloseMeta::read_from(&mut bytes.as_slice()).unwrap() == ours);

        let theirs = stellar_xdr::LedgerCloseMeta::from_xdr(&bytes, Limits::none()).unwrap();
        let fields = spot_fields!(stellar, &ours);
        assert_eq!(fields, spot_fields!(stellar_xdr, &theirs));
        assert!(fields.0 == number && !fields.3.is_empty());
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
        let errors =
            xdr_compiler::compile(&files, &Environment::default(), &Disk).result.unwrap_err();
        <[String; 1]>::try_from(errors).unwrap()[0].clone()
    };
    let scsi = error(&["nfs42/rfc7863_nfs4_prot.x", "pnfs/rfc8154_scsi.x"]);
    assert!(scsi.starts_with("expected `,`") && scsi.contains("rfc8154_scsi.x:56:32"), "{scsi}");
    let ganesha = error(&["ganesha/nfs4.x"]);
    assert!(
        ganesha.starts_with("`nfs_fh4` is defined twice") && ganesha.contains("nfs4.x:220:16"),
        "{ganesha}"
    );
}
