use xdr_core::{XdrDecode, XdrEncode};

struct User;

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(skip)]
    user: User,
}

fn main() {}
