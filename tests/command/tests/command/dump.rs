//! `xdr dump`.

use std::io::{Read, Write};

use crate::support::{Run, command, scratch, xdr};

const SPEC: &str = "
enum filekind { TEXT = 0, DATA = 1, EXEC = 2 };
union filetype switch (filekind kind) {
case TEXT: void;
case DATA: string creator<255>;
case EXEC: string interpretor<255>;
};
struct file { string filename<255>; filetype type; string owner<32>; opaque data<65535>; };

typedef int *maybe;
struct item { bool flag; item *next; };
struct mixed {
    hyper low; unsigned hyper high; float small; double reals[3]; quadruple wide;
    string texts<>; string raw<>; maybe *twice; item *items;
};
struct tree { tree *left; int key; };
struct empty { opaque none[0]; };
typedef empty nothing<>;
";

/// From section 6 of the standard.
const FILE: &str = "00000009 73696c6c 7970726f 67000000 00000002 00000004
                    6c697370 00000004 6a6f686e 00000006 28717569 74290000";
const FILE_JSON: &str = r#"{"filename":"sillyprog","type":{"kind":"EXEC","interpretor":"lisp"},"owner":"john","data":"287175697429"}"#;

fn spec() -> String {
    scratch(&format!("{:?}.x", std::thread::current().id()), SPEC)
}

fn dump(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    xdr(&[vec!["dump", &spec()], arguments.split(' ').collect()].concat(), input.as_ref())
}

#[track_caller]
fn prints(arguments: &str, input: impl AsRef<[u8]>, expected: &str) {
    let run = dump(arguments, input);
    assert_eq!((run.code, &*run.err, run.out.trim_end()), (0, "", expected));
}

#[track_caller]
fn fails(arguments: &str, input: impl AsRef<[u8]>, message: &str) -> String {
    let run = dump(arguments, input);
    assert!(run.code == 1 && run.err.contains(message), "{}", run.err);
    run.out
}

#[test]
fn the_standards_table() {
    let table = r#"  OFFSET  HEX BYTES    ASCII  FIELD
       0  00 00 00 09  ....   file.filename: length 9
       4  73 69 6c 6c  sill   file.filename = "sillyprog"
       8  79 70 72 6f  ypro
      12  67 00 00 00  g...   (3 bytes of padding)
      16  00 00 00 02  ....   file.type.kind = EXEC (2)
      20  00 00 00 04  ....   file.type.interpretor: length 4
      24  6c 69 73 70  lisp   file.type.interpretor = "lisp"
      28  00 00 00 04  ....   file.owner: length 4
      32  6a 6f 68 6e  john   file.owner = "john"
      36  00 00 00 06  ....   file.data: length 6
      40  28 71 75 69  (qui   file.data = 6 opaque bytes
      44  74 29 00 00  t)..   (2 bytes of padding)"#;
    prints("--type file --hex", FILE, table);
}

#[test]
fn long_data_is_shortened() {
    let out = dump("--type opaque --hex", format!("000003e7 {}00", "aa".repeat(999))).out;
    assert!(
        out.ends_with(
            "     ...  980 bytes not shown\n    1000  aa aa aa 00  ....   (1 byte of padding)\n"
        ),
        "{out}"
    );
    assert_eq!(out.lines().count(), 8);
}

#[test]
fn json_is_lossless_and_no_output_controls_a_terminal() {
    let input = "80000000 00000000 ffffffff ffffffff 3dcccccd
                 80000000 00000000 fff00000 00000000 7ff00000 00000001
                 3fff0000 00000000 00000000 00000001
                 00000007 1b22c29b e280ae00 00000001 ff000000
                 00000001 00000000 00000001 00000001 00000000";
    let expected = r#"{"low":"-9223372036854775808","high":"18446744073709551615","small":0.1,"#
        .to_owned()
        + r#""reals":[-0.0,"-Infinity","NaN:0x7ff0000000000001"],"wide":"0x3fff0000000000000000000000000001","#
        + r#""texts":"\u001b\"\u009b\u202e","raw":{"hex":"ff"},"twice":[null],"items":[{"flag":true}]}"#;
    prints("--type mixed --hex --json", input, &expected);
    let table = dump("--type mixed --hex", input).out;
    assert!(table.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')), "{table}");
    assert!(
        table.contains(r#"mixed.texts = "\u{1b}\"\u{9b}\u{202e}""#) && table.contains(r#""\xff""#)
    );
}

#[test]
fn every_form_of_input() {
    let base64 = "AAAACXNpbGx5cHJvZwAAAAAAAAIAAAAEbGlzcAAAAARqb2hu\r\nAAAABihxdWl0KQAA\n";
    prints("-t file --json --base64", base64, FILE_JSON);
    prints("-t file --json --hex --offset 0x3", format!("\u{feff}0xFF,0xff ff:{FILE}"), FILE_JSON);
    prints(
        &format!(
            "-t int,bool --json --input {}",
            scratch("raw.xdr", b"\xff\xff\xff\xfe\0\0\0\x01")
        ),
        "",
        "-2\ntrue",
    );
    prints("-t int --json --prefix", b"\0\0\0\x01rest", "1");
    fails(
        "-t int --hex",
        "00 00\n00 0g",
        "line 2, column 5 of the input: 'g' is not a hexadecimal digit",
    );
    fails("-t int --hex", "0 0", "column 1 of the input: '0' is half of a byte");
    fails("-t int --base64", "AA A!", "column 5 of the input: '!' is not base64");
    fails(
        "-t int --offset 9",
        "four",
        "the offset 9 is past the end of the input, which has 4 bytes",
    );
    fails("-t fiel", "", "no type `fiel`; did you mean `file`?");
}

#[test]
fn bad_bytes_end_the_output_with_their_place() {
    let broken = format!("ffffffff {}", FILE.replace("00000004 6a", "00000028 6a"));
    let message = "error: file.owner: length 40 exceeds the maximum of 32 (at byte 32)\n";
    assert!(
        fails("-t file --hex --offset 4", &broken, message)
            .ends_with("28  6c 69 73 70  lisp   file.type.interpretor = \"lisp\"\n")
    );
    let so_far = fails("-t file --hex --offset 4 --json", &broken, message);
    assert_eq!(
        so_far,
        "{\"filename\":\"sillyprog\",\"type\":{\"kind\":\"EXEC\",\"interpretor\":\"lisp\"}}\n"
    );
    fails("-t int", "12345", "int: 1 byte is left after the value (at byte 4)");
}

#[test]
fn a_bad_record_does_not_hide_the_next() {
    let stream = "80000004 00000001 80000004 00000007 00000001 00 80000003 000000";
    let out = fails(
        "-t bool --hex --records --json",
        stream,
        "error: record 2: bool: a bool must be 0 or 1, not 7 (at byte 0)",
    );
    assert_eq!(out, "true\nfalse\n");
    fails("-t bool --hex --records", "80000004 00000001 800000", "record 2: input is too short");
    fails("-t bool --hex --records --max-record 3", stream, "`--max-record` raises the limit");
}

#[test]
fn the_librarys_limits_hold() {
    let deep = "00000001".repeat(100_000);
    fails(
        "-t tree --hex --json",
        &deep,
        "deeper than 500 levels; `--max-depth` raises the limit (at byte 2004)",
    );
    fails("-t tree --hex --json --max-depth 999999", &deep, "deeper than the limit of 20000");
    fails("-t nothing --hex --max-alloc 9999", "fffffff0", "`--max-alloc` raises the limit");
    fails("-t string --hex", "fffffff0", "input is too short");
    fails("-t string --hex", "00000001 61626364", "`--lenient-padding` accepts it");
    prints("-t string --hex --json --lenient-padding", "00000001 61626364", "\"a\"");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["dump", &spec(), "--type", "bool", "--records"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(&b"\x80\0\0\x04\0\0\0\0".repeat(5000)).unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_record_that_is_cut_short_shows_what_is_there() {
    let stream = "00000004 00000002 80000100 61620000 00000002 0000";
    let table = fails("-t file --hex --records", stream, "record 1: input is too short");
    assert!(table.starts_with("Record 1, cut short after 14 bytes\n"), "{table}");
    assert!(table.contains("file.filename = \"ab\"") && table.contains("EXEC (2)"), "{table}");
}

#[test]
fn a_failure_suggests_the_flag_that_the_input_needs() {
    for text in [FILE, "00000000: 0000 0009  ....", "0x00, 0x00"] {
        fails("-t file", text, "help: the input looks like hexadecimal text, which `--hex` reads");
    }
    fails(
        "-t bool --hex",
        "80000004 00000001",
        "help: the input seems to start with a record mark",
    );
    assert!(!dump("-t bool --hex", "00000007").err.contains("help"));
    assert_eq!(dump("-t int", "1234").err, "");
}

#[test]
fn only_the_definitions_that_the_type_reaches_are_needed() {
    let spec = scratch(
        "reached.x",
        "%#define WIDTH (UNIT * 2)\n const UNIT = ONE; enum numbers { ONE = 1 };
         union wanted switch (kind which) { case ONE: part *parts; }; typedef int kind;
         struct part { opaque tag[WIDTH]; uint32_t count; };
         struct other { opaque uuid[UUID_LEN]; stranger field; wanted inner; };",
    );
    let run = |verb, name, input: &str| xdr(&[verb, &spec, "--hex", "-t", name], input.as_bytes());
    let bytes = "0000000100000001abcd000000000007\n";
    assert!(run("dump", "wanted", bytes).out.contains("wanted.parts.count = 7"));
    assert_eq!(
        run("encode", "wanted", r#"{"which":1,"parts":{"tag":"abcd","count":7}}"#).out,
        bytes
    );
    assert!(run("dump", "other", bytes).err.contains("undefined constant `UUID_LEN`"));
    assert!(run("dump", "wantd", bytes).err.contains("did you mean `wanted`"));
}
