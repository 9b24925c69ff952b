use xdr_core::{XdrEncode, XdrEnum};

#[derive(XdrEncode, XdrEnum)]
enum Status {
    #[xdr(name = "OK")]
    Ok,
    #[xdr(name = "OK")]
    Fine,
}

fn main() {}
