use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(list)]
    name: String,
}

fn main() {}
