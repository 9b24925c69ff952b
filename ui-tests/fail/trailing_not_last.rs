use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Record {
    #[xdr(trailing)]
    extra: Option<u32>,
    last: u32,
}

fn main() {}
