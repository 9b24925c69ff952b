use std::borrow::Cow;

use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Handle {
    data: Cow<'static, [u8]>,
}

#[derive(XdrEncode, XdrDecode)]
enum Request {
    Null,
    Read(Handle),
}

fn main() {}
