use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrDecode)]
struct User;

#[derive(XdrEncode, XdrDecode)]
struct Message {
    user: User,
}

fn main() {}
