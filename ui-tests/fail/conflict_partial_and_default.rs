use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = bool, partial)]
enum Message {
    #[xdr(default)]
    Other(bool),
}

fn main() {}
