use std::collections::HashMap;

use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Message<T> {
    names: HashMap<u32, T>,
}

fn main() {}
