use xdr_core::{XdrDecode, XdrEncode, XdrView};

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Frame {
    #[xdr(rest)]
    masses: Vec<f32>,
    atoms: u32,
}

fn main() {}
