use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr]
    name: String,
}

fn main() {}
