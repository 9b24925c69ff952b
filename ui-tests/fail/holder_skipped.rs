use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(default)]
    Other(#[xdr(skip)] i32),
}

fn main() {}
