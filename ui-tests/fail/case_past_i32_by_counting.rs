use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    Last = 0x7fff_ffff,
    Beyond,
}

fn main() {}
