use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Attributes {
    #[xdr(bit = 4)]
    size: Option<u64>,
    #[xdr(bit = 33)]
    mode: Option<u32>,
}

fn main() {}
