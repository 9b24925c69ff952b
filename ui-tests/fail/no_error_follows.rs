use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Kind {
    Text,
    #[xdr(defualt)]
    Other(i32),
}

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Kind)]
enum Message {
    Text,
    Data,
}

#[derive(XdrEncode, XdrDecode)]
struct Envelope {
    kind: Kind,
    message: Message,
}

fn main() {}
