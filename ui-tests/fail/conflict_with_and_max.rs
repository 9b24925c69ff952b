use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Record {
    #[xdr(with = module, max = 4)]
    body: u32,
}

fn main() {}
