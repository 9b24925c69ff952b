use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(discriminant = 1)]
    number: u32,
}

fn main() {}
