use xdr_core::{XdrDecode, XdrEncode, XdrView};

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Frame {
    #[xdr(count = atoms)]
    masses: Vec<f32>,
    atoms: u32,
}

fn main() {}
