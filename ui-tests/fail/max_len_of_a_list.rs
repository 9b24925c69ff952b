use xdr_core::{XdrEncode, XdrMaxLen};

#[derive(XdrEncode, XdrMaxLen)]
struct Listing {
    #[xdr(list)]
    ids: Vec<u32>,
}

fn main() {}
