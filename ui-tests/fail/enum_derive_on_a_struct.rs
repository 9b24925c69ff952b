use xdr_core::{XdrEncode, XdrEnum};

#[derive(XdrEncode, XdrEnum)]
struct Status(u32);

fn main() {}
