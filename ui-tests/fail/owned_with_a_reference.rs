use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(owned)]
struct Message<'a> {
    name: Option<&'a str>,
}

fn main() {}
