use xdr_core::{XdrDecode, XdrView};

#[derive(XdrDecode)]
struct Inner(u32);

#[derive(XdrDecode, XdrView)]
struct Outer {
    inner: Inner,
}

fn main() {}
