//! Every compilation of the corpus through `include_xdr!`, with serde.

include!(concat!(env!("OUT_DIR"), "/included.rs"));

fn main() {}
