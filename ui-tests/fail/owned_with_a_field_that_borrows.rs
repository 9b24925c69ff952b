use std::borrow::Cow;

use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Name<'a>(Cow<'a, str>);

#[derive(XdrEncode, XdrDecode)]
#[xdr(owned)]
enum Request<'a> {
    Null,
    Lookup(Name<'a>),
}

fn main() {}
