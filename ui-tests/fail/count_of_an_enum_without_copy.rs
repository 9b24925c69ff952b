use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Dimensions {
    Two = 2,
    Three = 3,
}

#[derive(XdrEncode, XdrDecode)]
struct Point {
    dimensions: Dimensions,
    #[xdr(count = dimensions as usize)]
    coordinates: Vec<f32>,
}

fn main() {}
