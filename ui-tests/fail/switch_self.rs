use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Message)]
enum Message {
    Get,
}

fn main() {}
