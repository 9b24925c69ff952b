use xdr_core::{XdrDecode, XdrEncode};

fn check(_: &str) -> Result<(), String> {
    Ok(())
}

#[derive(XdrEncode, XdrDecode)]
struct Record {
    #[xdr(validate = check)]
    count: u32,
}

fn main() {}
