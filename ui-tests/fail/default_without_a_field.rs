use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    Get,
    #[xdr(default)]
    Other,
}

fn main() {}
