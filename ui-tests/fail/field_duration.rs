use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Lease {
    time: std::time::Duration,
}

fn main() {}
