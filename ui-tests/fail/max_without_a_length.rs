use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(max = 4)]
    count: u32,
}

fn main() {}
