//! The option `short_names`.

use xdr_core::XdrView;
use xdr_tests::suite::known;
use xdr_tests::words;

mod short {
    xdr_core::include_xdr!("specs/prefixes.x", idiomatic, short_names, views, open(status));
}

mod long {
    xdr_core::include_xdr!("specs/prefixes.x", idiomatic);
}

mod plain {
    xdr_core::include_xdr!("specs/prefixes.x", short_names, attribute(memo_type = #[derive(xdr_core::XdrEnum)]));
}

mod importer {
    xdr_core::include_xdr!(
        "specs/prefixes_user.x",
        idiomatic,
        short_names,
        import("specs/prefixes.x" = super::short)
    );
}

fn names<T: std::fmt::Debug>(all: &[T]) -> String {
    format!("{all:?}")
}

#[test]
fn variants_lose_the_words_that_all_members_share() {
    assert_eq!(names(short::MemoType::VARIANTS), "[None, Text, Default]");
    assert_eq!(short::MemoType::MEMO_PLAIN, short::MemoType::Text);
    assert_eq!(names(short::Alone::VARIANTS), "[OnlyOne]");
    assert_eq!(names(short::Unrelated::VARIANTS), "[OpA, OpenB]");
}

#[test]
fn a_name_keeps_as_much_as_it_needs() {
    assert_eq!(names(short::Status::VARIANTS), "[Ok, Noent, Other, Nfs4Late, Nfs4errLate]");
    assert_eq!(names(short::Awkward::VARIANTS), "[Type, KeyType128, TypeSelf, TypeType128, Rsa]");
    assert_eq!(short::Status::try_from(9).unwrap(), short::Status::Other2(9));
}

#[test]
fn unions_follow_their_enums() {
    known(short::Memo::Text("hi".into()), "00000001 00000002 68690000");
    known(short::Memo::Default(short::MemoType::Default), "00000002");
    known(short::Numbered::Noent, "00000002");
    known(importer::Reply::Noent(short::Memo::None), "00000002 00000000");
    assert!(matches!(
        short::Memo::view(&words([0])).unwrap().arm().unwrap(),
        short::MemoViewArm::None
    ));
    assert_eq!(short::Memo::None.discriminant(), short::MemoType::None);
}

#[test]
fn names_print_and_parse_as_they_did() {
    assert_eq!(short::Status::Noent.to_string(), "NFS4ERR_NOENT");
    assert_eq!("MEMO_PLAIN".parse::<short::MemoType>().unwrap(), short::MemoType::Text);
    assert_eq!(short::Verdict::Noent.to_string(), long::Verdict::Nfs4errNoent.to_string());
    assert_eq!(plain::MemoType::Text.to_string(), "MemoText");
}
