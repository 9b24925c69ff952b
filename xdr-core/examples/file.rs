//! The example from section 6 of the standard: a file, as bytes and back.

use xdr_core::{Error, XdrDecode, XdrEncode};

const MAX_USER_NAME: u32 = 32;
const MAX_FILE_LEN: u32 = 65535;
const MAX_NAME_LEN: u32 = 255;

#[derive(Debug, XdrEncode, XdrDecode)]
enum FileKind {
    Text = 0,
    Data = 1,
    Exec = 2,
}

#[derive(Debug, XdrEncode, XdrDecode)]
#[xdr(switch = FileKind)]
enum FileType {
    Text,
    Data {
        #[xdr(max = MAX_NAME_LEN)]
        creator: String,
    },
    Exec {
        #[xdr(max = MAX_NAME_LEN)]
        interpreter: String,
    },
}

#[derive(Debug, XdrEncode, XdrDecode)]
struct File {
    #[xdr(max = MAX_NAME_LEN)]
    filename: String,
    kind: FileType,
    #[xdr(max = MAX_USER_NAME)]
    owner: String,
    #[xdr(max = MAX_FILE_LEN)]
    data: Vec<u8>,
}

fn main() -> Result<(), Error> {
    let file = File {
        filename: "sillyprog".into(),
        kind: FileType::Exec { interpreter: "lisp".into() },
        owner: "john".into(),
        data: b"(quit)".into(),
    };

    let mut bytes = file.to_xdr()?;
    println!("Encoded in {} bytes:", bytes.len());
    for (row, word) in bytes.chunks(4).enumerate() {
        let hex: Vec<String> = word.iter().map(|byte| format!("{byte:02x}")).collect();
        let printable = |&byte: &u8| if byte.is_ascii_graphic() { char::from(byte) } else { '.' };
        let text: String = word.iter().map(printable).collect();
        println!("{:4}  {}  {text}", row * 4, hex.join(" "));
    }

    println!("\nDecoded:\n{:?}", File::from_xdr(&bytes)?);

    bytes[31] = 40;
    if let Err(error) = File::from_xdr(&bytes) {
        println!("\nWith the owner's length changed to 40:\n{error}");
    }
    Ok(())
}
