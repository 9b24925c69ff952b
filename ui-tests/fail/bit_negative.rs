use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(bitmap)]
struct Attributes {
    #[xdr(bit = -1)]
    size: Option<u64>,
}

fn main() {}
