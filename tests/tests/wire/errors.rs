use xdr_core::{Error, ErrorKind, XdrDecode, XdrEncode};
use xdr_tests::hex;
use xdr_tests::suite::{cannot_encode, known, refused, refuses};

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
enum FileType {
    Text,
    Data(#[xdr(max = 255)] String),
    Exec {
        #[xdr(max = 5)]
        interpreter: String,
    },
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
struct File {
    filename: String,
    r#type: FileType,
    #[xdr(max = 32)]
    owner: String,
    data: Vec<u8>,
}

/// From section 6 of the standard.
const FILE: &str = "00000009 73696c6c 7970726f 67000000 00000002 00000004
                    6c697370 00000004 6a6f686e 00000006 28717569 74290000";

fn file(interpreter: &str, owner: &str) -> File {
    File {
        filename: "sillyprog".into(),
        r#type: FileType::Exec { interpreter: interpreter.into() },
        owner: owner.into(),
        data: b"(quit)".into(),
    }
}

#[test]
fn the_standards_example() {
    known(file("lisp", "john"), FILE);
}

#[test]
fn an_error_has_a_kind_a_path_and_an_offset() {
    let message = "File.owner: length 40 exceeds the maximum of 32 (at byte 28)";
    let mut bytes = hex(FILE);
    bytes[31] = 40;
    let error = refused::<File>(&bytes);
    assert_eq!(error.to_string(), message);
    assert!(matches!(error.kind(), ErrorKind::TooLong { length: 40, max: 32, .. }));
    assert_eq!((error.path().as_str(), error.offset()), ("File.owner", 28));
    cannot_encode(file("lisp", &"x".repeat(40)), message);
}

#[test]
fn paths_have_variants_and_indexes() {
    #[derive(Debug, XdrEncode, XdrDecode)]
    struct Reply {
        files: Vec<File>,
    }

    let message =
        "Reply.files[1].type.Exec.interpreter: length 6 exceeds the maximum of 5 (at byte 72)";
    cannot_encode(Reply { files: vec![file("lisp", "john"), file("scheme", "")] }, message);
    let broken = FILE.replacen("00000004", "00000006", 1);
    refuses::<Reply>(&format!("00000002 {FILE} {broken}"), message);
}

#[test]
fn a_cut_inside_a_run_names_the_innermost_field() {
    #[derive(Debug, XdrDecode)]
    #[allow(dead_code)]
    struct Time {
        seconds: u64,
        nanos: u32,
    }
    #[derive(Debug, XdrDecode)]
    #[allow(dead_code)]
    struct Stat {
        mode: u32,
        times: [Time; 2],
    }

    refuses::<Stat>(
        &"00".repeat(26),
        "Stat.times[1].nanos: input is too short: 2 of 4 needed bytes are there (at byte 24)",
    );
    refuses::<Stat>(
        &"00".repeat(4),
        "Stat.times[0].seconds: input is too short: 0 of 8 needed bytes are there (at byte 4)",
    );
}

#[test]
fn the_error_is_one_pointer_and_crosses_threads() {
    fn portable<E: std::error::Error + Send + Sync + 'static>() -> usize {
        size_of::<Result<(), E>>()
    }
    assert_eq!(portable::<Error>(), size_of::<usize>());
}

#[test]
fn an_error_made_from_an_io_error_names_no_byte() {
    let error = Error::from(std::io::Error::other("no route"));
    assert_eq!(error.to_string(), "I/O failed: no route");
    assert!(!format!("{error:?}").contains("offset"), "{error:?}");
    assert_eq!((error.kind(), error.offset()), (&ErrorKind::Io, 0));
}
