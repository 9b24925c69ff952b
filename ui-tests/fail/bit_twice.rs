use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(bitmap)]
struct Attributes {
    #[xdr(bit = 4)]
    size: Option<u64>,
    #[xdr(bit = 2 + 2)]
    mode: Option<u32>,
}

fn main() {}
