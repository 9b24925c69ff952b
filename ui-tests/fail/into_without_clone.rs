use xdr_core::{XdrEncode};

#[derive(XdrEncode)]
#[xdr(into = u64)]
struct Size(u64);

impl From<Size> for u64 {
    fn from(size: Size) -> Self {
        size.0
    }
}

fn main() {}
