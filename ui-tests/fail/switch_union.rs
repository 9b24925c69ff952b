use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Request {
    Get(u32),
}

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Request)]
enum Message {
    Get,
}

fn main() {}
