use xdr_core::{XdrEncode, XdrSpec};

#[derive(XdrEncode, XdrSpec)]
struct Message {
    #[xdr(wire = u64)]
    size: u32,
}

fn main() {}
