use xdr_core::{XdrDecode, XdrEncode};

const GET: i32 = 1;
const PUT: u8 = 1;

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = GET)]
    Get,
    #[xdr(discriminant = PUT)]
    Put,
}

fn main() {}
