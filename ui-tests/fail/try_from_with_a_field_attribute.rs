use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(try_from = String, into = String)]
struct Name(#[xdr(max = 9)] String);

fn main() {}
