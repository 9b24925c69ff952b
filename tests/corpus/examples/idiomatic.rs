//! Every compilation of the corpus as `xdr gen` prints it with the options that add to the types.

#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/idiomatic.rs"));

fn main() {}
