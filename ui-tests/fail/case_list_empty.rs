use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = [])]
    Get(i32),
}

fn main() {}
