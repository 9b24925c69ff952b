use xdr_core::{XdrEncode, XdrMaxLen};

#[derive(XdrEncode, XdrMaxLen)]
struct Node {
    id: u32,
    next: Option<Box<Node>>,
}

fn main() {}
