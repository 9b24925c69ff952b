use xdr_core::{XdrDecode, XdrEncode, XdrView};

#[derive(XdrEncode, XdrDecode, XdrView)]
#[xdr(bitmap)]
struct Frame {
    #[xdr(bit = 1)]
    atoms: Option<u32>,
    #[xdr(bit = 0, count = atoms.unwrap_or(0))]
    masses: Option<Vec<f32>>,
}

fn main() {}
