//! The corpus, with one edition of NFSv4, as `xdr gen` prints it with the options that add to the types.

#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/idiomatic.rs"));

fn main() {}
