use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode)]
struct User;

#[derive(XdrEncode, XdrDecode)]
struct Message {
    user: User,
}

fn main() {}
