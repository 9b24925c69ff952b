use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = 2)]
    Get,
    #[xdr(discriminant = [1, 2])]
    Put(i32),
}

fn main() {}
