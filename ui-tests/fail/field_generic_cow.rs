use std::borrow::Cow;

use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Holder<'a, T: Clone> {
    value: Cow<'a, T>,
}

fn main() {
    let _ = Holder::<u32>::from_xdr(&[]);
}
