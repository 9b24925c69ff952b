use xdr_core::{XdrDecode, XdrEncode};

const HUGE: u64 = u32::MAX as u64;

#[derive(XdrEncode, XdrDecode)]
struct Message<T> {
    #[xdr(max = HUGE + 1)]
    names: Vec<T>,
}

fn main() {}
