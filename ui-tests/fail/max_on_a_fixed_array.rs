use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message {
    #[xdr(max = 4)]
    digest: Option<[u8; 4]>,
}

fn main() {}
