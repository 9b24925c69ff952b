use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(bitmap)]
struct Attributes {
    #[xdr(bit = 4)]
    size: u64,
}

fn main() {}
