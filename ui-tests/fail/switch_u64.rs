use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = u64)]
enum Message {
    #[xdr(discriminant = 1)]
    Get,
    #[xdr(default)]
    Other(u64),
}

fn main() {}
