use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(list = true)]
    names: Vec<String>,
}

fn main() {}
