use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Record {
    #[xdr(extensible)]
    body: u32,
}

fn main() {}
