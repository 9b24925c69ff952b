use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = bool)]
enum Message {
    #[xdr(discriminant = false)]
    No,
    #[xdr(discriminant = 2)]
    Yes,
}

fn main() {}
