use xdr_core::XdrDecode;

#[derive(XdrDecode)]
#[xdr(switch = bool)]
enum Message {
    True(String),
}

fn main() {}
