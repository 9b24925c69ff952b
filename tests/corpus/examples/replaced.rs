//! Every compilation of the corpus beside a copy in which extern types stand for many of its own, and the
//! enums are open. Both must have the same greatest sizes, and no extern may get a warning.

#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/replaced.rs"));

fn main() {}
