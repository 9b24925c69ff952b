use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Frame {
    #[xdr(rest)]
    mass: f32,
}

fn main() {}
