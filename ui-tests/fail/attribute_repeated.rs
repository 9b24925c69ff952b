use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(max = 1, max = 2)]
    name: String,
}

fn main() {}
