use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(try_from = Size)]
struct Size(u64);

fn main() {}
