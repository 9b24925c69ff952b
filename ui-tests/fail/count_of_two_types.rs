use xdr_core::{XdrDecode, XdrEncode, XdrView};

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Frame {
    rows: u32,
    columns: u16,
    #[xdr(count = rows * columns)]
    masses: Vec<f32>,
}

fn main() {}
