use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
enum Kind {
    Text,
    Data,
    Exec,
}

#[derive(XdrEncode, XdrDecode)]
enum Colour {
    Red = 2,
}

#[derive(XdrEncode, XdrDecode)]
#[xdr(switch = Kind)]
enum Message {
    Text,
    Data,
    #[xdr(discriminant = Colour::Red)]
    Program,
}

fn main() {}
