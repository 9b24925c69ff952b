use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = 1)]
    Get(usize),
    #[xdr(discriminant = 1)]
    Put,
    #[xdr(discriminant = 3)]
    Name(#[xdr(mxa = 3)] String),
}

fn main() {}
