use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Record {
    #[xdr(default)]
    Other(#[xdr(opaque)] i32),
}

fn main() {}
