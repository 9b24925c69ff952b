use xdr_core::{XdrEncode, XdrEnum};

#[derive(XdrEncode, XdrEnum)]
enum Status {
    #[xdr(name = "all right")]
    Ok,
}

fn main() {}
