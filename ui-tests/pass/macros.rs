//! Types made by `macro_rules!`, whose fragments arrive in invisible groups.

// Within a `macro_rules!`, the compiler reports a view that is not used.
#![allow(dead_code)]

use xdr_core::{XdrDecode, XdrEncode, XdrSpec, XdrView};

pub type All = (Union, Chain, Tagged, OnlyDefault);

macro_rules! types {
    ($kind:ident = $first:expr, $union:ident on $switch:ty, $case:expr, $max:expr, $field:ident: $ty:ty) => {
        #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
        pub enum $kind {
            First = $first,
            Second,
        }

        #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
        #[xdr(switch = $switch, crate = $crate::hygiene::facade::xdr)]
        pub enum $union {
            #[xdr(discriminant = $case)]
            Named {
                #[xdr(max = $max * 2)]
                $field: $ty,
            },
            #[xdr(discriminant = 5)]
            Five,
        }
    };
}

types!(Kind = 1 << 2, Union on Kind, Kind::First, 1 + 2, name: String);

macro_rules! chain {
    ($link:ty) => {
        #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
        pub struct Chain(u32, $link);
    };
}

chain!(Option<Box<Self>>);

macro_rules! tagged {
    ($(#[$attribute:meta] $cases:expr),*) => {
        #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
        pub enum Tagged {
            $(#[xdr(discriminant = $cases)] Some(i32, #[$attribute] String),)*
        }
    };
}

tagged!(
    #[xdr(max = (4))]
    [1, -2]
);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub enum OnlyDefault {
    #[xdr(default)]
    Any(i32),
}
