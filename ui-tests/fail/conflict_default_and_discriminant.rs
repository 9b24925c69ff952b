use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(default, discriminant = 1)]
    Other(i32),
}

fn main() {}
