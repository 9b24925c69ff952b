use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message<'a> {
    numbers: &'a [u32],
}

fn main() {}
