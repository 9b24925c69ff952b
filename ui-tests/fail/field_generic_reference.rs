use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Holder<'a, T> {
    None,
    Some(#[xdr(max = 4)] Vec<&'a T>),
}

fn decode<'de, T: XdrDecode<'de>>() {}

fn main() {
    decode::<Holder<u32>>();
}
