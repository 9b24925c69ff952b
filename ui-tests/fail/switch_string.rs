use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = String)]
enum Message {
    Get,
    Put,
}

fn main() {}
