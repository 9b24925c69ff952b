use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Kind {
    Text,
    Data,
    Exec,
}

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Kind)]
enum Message {
    Text,
    Data(String),
}

fn main() {}
