use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(skip, max = 2)]
    name: String,
}

fn main() {}
