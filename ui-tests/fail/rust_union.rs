use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
union Message {
    number: u32,
}

fn main() {}
