use xdr_core::{XdrEncode, XdrMaxLen};

#[derive(XdrEncode, XdrMaxLen)]
struct Listing {
    #[xdr(max = 9)]
    names: Vec<String>,
}

fn main() {}
