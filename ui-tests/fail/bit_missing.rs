use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(bitmap)]
struct Attributes {
    size: Option<u64>,
}

fn main() {}
