use xdr_core::{XdrEncode, XdrSpec};

#[derive(XdrEncode)]
struct User;

#[derive(XdrEncode, XdrSpec)]
struct Message {
    user: User,
}

fn main() {}
