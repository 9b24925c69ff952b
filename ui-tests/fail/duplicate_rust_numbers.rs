use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    Get = 1,
    Put = 1,
}

fn main() {}
