//! What the example `idiomatic` leaves out: the other editions of NFSv4, and the layouts of pNFS.

#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/idiomatic_nfs4.rs"));

fn main() {}
