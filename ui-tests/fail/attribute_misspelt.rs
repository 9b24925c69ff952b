use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = 1)]
    Get,
    #[xdr(discriminent = 2)]
    Put,
}

fn main() {}
