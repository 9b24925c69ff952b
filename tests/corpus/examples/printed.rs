//! Every compilation of the corpus as `xdr gen` prints it, for clippy and rustdoc. It is a program
//! because clippy spares the exported items of a library.

#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/printed.rs"));

fn main() {}
