use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Kind {
    Text,
    Data,
    Exec,
}

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Kind)]
enum Message {
    Text,
    #[xdr(discriminant = [Kind::Data, Kind::Exec])]
    Other(u32),
}

fn main() {}
