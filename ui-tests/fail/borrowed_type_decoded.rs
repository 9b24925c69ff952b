use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message<'a> {
    name: &'a str,
}

fn read(mut buf: &[u8]) {
    let _ = Message::decode(&mut buf);
}

fn main() {}
