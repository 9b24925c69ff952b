use xdr_core::{XdrDecode, XdrEncode};

const ONE: i32 = 1;

#[derive(XdrEncode, XdrDecode)]
enum Message<T> {
    #[xdr(discriminant = ONE)]
    Get(T),
    #[xdr(discriminant = 1)]
    Put,
}

fn main() {}
