use xdr_core::{XdrDecode, XdrEncode};

enum Colour {
    Red,
}

#[derive(XdrEncode, XdrDecode)]
enum Message {
    #[xdr(discriminant = Colour::Red)]
    Red,
}

fn main() {}
