use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = u32)]
struct Message {
    number: u32,
}

fn main() {}
