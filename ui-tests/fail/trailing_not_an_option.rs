use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Record {
    #[xdr(trailing)]
    extra: u32,
}

fn main() {}
