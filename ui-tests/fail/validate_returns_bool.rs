use xdr_core::{XdrDecode, XdrEncode};

fn is_even(count: &u32) -> bool {
    count % 2 == 0
}

#[derive(XdrEncode, XdrDecode)]
struct Record {
    #[xdr(validate = is_even)]
    count: u32,
}

fn main() {}
