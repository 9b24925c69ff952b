use xdr_core::{XdrDecode, XdrEncode, XdrView};

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Frame {
    atoms: u32,
    #[xdr(when = atoms)]
    mass: Option<f32>,
}

fn main() {}
