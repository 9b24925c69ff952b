use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = 1)]
    Get,
    #[xdr(discriminant = 1)]
    Put(u32),
}

fn main() {}
