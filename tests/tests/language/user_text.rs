//! A word in a string, or within a longer name, does not change what the compiler makes of an option.

use std::borrow::Cow;

use xdr_core::{XdrDecode, XdrEncode, XdrView};
use xdr_tests::hex;
use xdr_tests::suite::refuses;

#[derive(Debug, Clone, Default, PartialEq, XdrEncode, XdrDecode, XdrView)]
#[xdr(owned)]
pub struct CowBytes<'a>(Cow<'a, [u8]>);

pub type Shared<'a> = Cow<'a, [u8]>;

#[test]
fn a_type_with_cow_in_its_name_can_be_a_result() {
    mod own {
        xdr_core::include_xdr!(
            "specs/user_text.x",
            idiomatic,
            procedures,
            views,
            extern(value = super::CowBytes<'static>, found.data = super::CowBytes<'static>),
        );
    }

    type Output = <own::Get as xdr_core::rpc::Procedure>::Output;
    let value = Output::from_xdr(&hex("00000001 61000000")).unwrap();
    assert_eq!(*value.0, *b"a");
    let found: own::Found = Some(value);
    assert_eq!(found.to_xdr().unwrap(), hex("00000001 00000001 61000000"));
}

#[test]
fn a_field_that_could_borrow_is_owned_whatever_its_type_or_docs_say() {
    mod documented {
        xdr_core::include_xdr!(
            "specs/user_text.x",
            procedures,
            extern(inner.data = std::borrow::Cow<'static, [u8]>),
            attribute(inner = #[doc = "owned by the caller, as #[xdr(owned)] says"]),
        );
    }
    mod aliased {
        xdr_core::include_xdr!(
            "specs/user_text.x",
            procedures,
            extern(inner.data = super::Shared<'static>),
        );
    }
    mod marked {
        xdr_core::include_xdr!(
            "specs/user_text.x",
            procedures,
            extern(inner.data = super::CowBytes<'static>),
            attribute(inner = #[cfg_attr(test, derive(Default), xdr(owned))]),
        );
    }

    let bytes = hex("00000001 61000000");
    assert_eq!(*documented::Inner::from_xdr(&bytes).unwrap().data, *b"a");
    assert_eq!(*aliased::Inner::from_xdr(&bytes).unwrap().data, *b"a");
    assert_eq!(*marked::Inner::from_xdr(&bytes).unwrap().data.0, *b"a");
}

#[test]
fn only_a_key_takes_the_place_of_a_generated_attribute() {
    mod own {
        fn skip<T>(_: &T) -> core::result::Result<(), &'static str> {
            Ok(())
        }

        xdr_core::include_xdr!(
            "specs/user_text.x",
            attribute(inner = #[doc = "Has no Serialize, nor Arbitrary."]),
            attribute(block = #[derive(serde::Serialize, arbitrary::Arbitrary)]),
            attribute(block.sum = #[doc = "serde writes this with no length."]),
            attribute(block.name = #[doc = "An arbitrary name."] #[xdr(validate = skip)]),
        );
    }

    let mut input = arbitrary::Unstructured::new(&[0xff; 200]);
    let block: own::Block = input.arbitrary().unwrap();
    assert_eq!(block.name.len(), 2);
    assert!(serde_json::to_string(&block).unwrap().contains("255"));
    refuses::<own::Block>("00000003", "Block.name: length 3 exceeds the maximum of 2 (at byte 0)");
}
