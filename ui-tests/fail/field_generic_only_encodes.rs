use xdr_core::{XdrEncode, XdrSpec};

#[derive(XdrEncode)]
struct Inner<T>(T);

#[derive(XdrEncode, XdrSpec)]
struct Outer<T> {
    inner: Inner<T>,
}

fn main() {}
