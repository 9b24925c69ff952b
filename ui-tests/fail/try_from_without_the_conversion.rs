use xdr_core::{XdrDecode};

#[derive(XdrDecode)]
#[xdr(try_from = u64)]
struct Size(usize);

fn main() {}
