use xdr_core::{XdrDecode, XdrEncode};

struct User;

#[derive(XdrEncode, XdrDecode)]
enum Message {
    Login(Vec<User>),
}

fn main() {}
