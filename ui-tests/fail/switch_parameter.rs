use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = S)]
enum Message<S> {
    #[xdr(default)]
    Any(S),
}

fn main() {}
