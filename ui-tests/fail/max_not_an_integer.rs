use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(max = "255")]
    name: String,
}

fn main() {}
