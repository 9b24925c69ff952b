use xdr_core::{XdrEncode, XdrMaxLen};

#[derive(XdrEncode, XdrMaxLen)]
struct Reading {
    value: f64,
    unit: String,
}

fn main() {}
