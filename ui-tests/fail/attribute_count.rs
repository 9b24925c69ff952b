use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
struct Grid {
    side: u32,
    #[xdr(count = side)]
    cells: Vec<f32>,
}

fn main() {}
