use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = true)]
    Yes,
}

fn main() {}
