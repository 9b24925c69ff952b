use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = bool)]
enum Message {
    #[xdr(discriminant = true)]
    Yes(u32),
}

fn main() {}
