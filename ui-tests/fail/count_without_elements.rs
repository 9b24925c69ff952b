use xdr_core::{XdrDecode, XdrEncode, XdrView};

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Frame {
    atoms: u32,
    #[xdr(count = atoms)]
    mass: f32,
}

fn main() {}
