use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = u32)]
enum Message {
    #[xdr(discriminant = -1)]
    Failed,
}

fn main() {}
