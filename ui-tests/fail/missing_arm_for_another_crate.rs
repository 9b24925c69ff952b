use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = xdr_ui_tests::Colour)]
enum Message {
    Red,
    Green,
}

fn main() {}
