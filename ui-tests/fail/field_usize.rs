use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    id: u32,
    count: usize,
    flags: u32,
}

fn main() {}
