use xdr_core::{XdrDecode, XdrEncode};

fn check(_: String) -> Result<(), String> {
    Ok(())
}

#[derive(XdrEncode, XdrDecode)]
struct Record {
    #[xdr(validate = check)]
    name: String,
}

fn main() {}
