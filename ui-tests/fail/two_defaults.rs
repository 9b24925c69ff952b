use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(default)]
    Other(i32),
    #[xdr(default)]
    Unknown(i32),
}

fn main() {}
