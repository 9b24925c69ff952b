use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Three<T> {
    #[xdr(max = 3)]
    items: [T; 3],
}

fn main() {}
