use xdr_core::{XdrEncode, XdrMaxLen};

#[derive(XdrMaxLen, XdrEncode)]
struct Listing {
    len: u32,
    #[xdr(rest)]
    ids: arrayvec::ArrayVec<u32, 4>,
}

fn main() {}
