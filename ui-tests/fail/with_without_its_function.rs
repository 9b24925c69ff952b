use xdr_core::XdrEncode;

mod wide {}

#[derive(XdrEncode)]
struct Message {
    #[xdr(with = wide)]
    size: usize,
}

fn main() {}
