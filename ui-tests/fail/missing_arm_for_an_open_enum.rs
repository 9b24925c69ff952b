use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Status {
    Ok,
    #[xdr(default)]
    Other(i32),
}

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Status)]
enum Message {
    Ok(u32),
}

fn main() {}
