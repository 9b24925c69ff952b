use xdr_core::{Error, XdrDecode, XdrView};
use xdr_corpus::idiomatic::rpc2_rpc_msg::RpcMsg;
use xdr_corpus::idiomatic::stellar::{LedgerCloseMeta, LedgerCloseMetaViewArm};
use xdr_tests::corpus;
use xdr_tests::suite::checks_as_it_decodes;

use crate::{LEDGERS, ledger, viewed_body_type};

type Outcomes = (Result<(), Error>, Result<(), Error>);
pub type Both = fn(&[u8]) -> Outcomes;

pub fn both<T: for<'a> XdrView<'a>>(bytes: &[u8]) -> Outcomes {
    (T::check_xdr(bytes), T::from_xdr(bytes).map(drop))
}

#[test]
fn checking_agrees_with_decoding_on_changed_captures() {
    for capture in corpus::captures() {
        let (header, body) = capture.bytes.split_at(capture.body_offset);
        checks_as_it_decodes(header, 200, both::<RpcMsg>);
        checks_as_it_decodes(body, 1000, viewed_body_type(&capture));
    }
    for number in LEDGERS {
        checks_as_it_decodes(&ledger(number), 150, both::<LedgerCloseMeta>);
    }
}

#[test]
fn a_view_finds_the_bytes_of_each_transaction() {
    let bytes = ledger(46154623);
    let LedgerCloseMeta::V0(decoded) = LedgerCloseMeta::from_xdr(&bytes).unwrap() else { panic!() };
    let Ok(LedgerCloseMetaViewArm::V0(view)) = LedgerCloseMeta::view(&bytes).unwrap().arm() else {
        panic!()
    };
    let transactions = view.tx_set().unwrap().txs().unwrap();
    assert!(transactions.len() > 100 && transactions.len() == decoded.tx_set.txs.len());
    for (view, expected) in transactions.zip(decoded.tx_set.txs) {
        assert_eq!(XdrDecode::from_xdr(view.unwrap().as_xdr().unwrap()).ok(), Some(expected));
    }
}
