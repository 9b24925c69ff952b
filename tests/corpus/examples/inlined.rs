//! The whole corpus with `inline_typedefs`. It builds only if each type keeps its `MAX_LEN`.

#![allow(dead_code)]

include!(concat!(env!("OUT_DIR"), "/inlined.rs"));

fn main() {}
