use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode)]
enum Kind {
    Text,
}

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Kind)]
enum Message {
    Text(String),
}

fn main() {}
