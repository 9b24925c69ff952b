use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(max = MAX_NAME)]
    name: String,
}

fn main() {}
