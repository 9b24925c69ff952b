use xdr_core::{XdrDecode, XdrEncode, XdrView};

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Frame {
    #[xdr(skip)]
    atoms: u32,
    #[xdr(count = atoms)]
    masses: Vec<f32>,
}

fn main() {}
