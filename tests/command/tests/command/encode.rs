//! `xdr encode`.

use std::process::Command;

use xdr_core::XdrEncode;
use xdr_tests::c;
use xdr_tests::every::{self, Every};

use crate::support::{Run, XDR, scratch, xdr};

const SPEC: &str = "
enum kind { TEXT = 0, EXEC = 2, TOP = 0xffffffff };
union type switch (kind kind) { case TEXT: void; case EXEC: string kind<4>; };
struct file { string name<9>; type type; opaque key[2]; int sizes<1>; };
typedef int *maybe;
struct item { bool flag; item *next; };
struct mixed {
    hyper low; unsigned hyper high; float small; double reals[3]; quadruple wide;
    string text<>; string raw<>; maybe *twice; item *items;
};
struct tree { tree *left; int key; };
";

const FILE: &str = r#"{"name":"a","type":{"kind":"EXEC","kind_":"sh"},"key":"0aFF","sizes":[-1]}"#;
const FILE_HEX: &str = "00000001 61000000 00000002 00000002 73680000 0aff0000 00000001 ffffffff";

fn encode(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let spec = scratch(&format!("encode-{:?}.x", std::thread::current().id()), SPEC);
    xdr(&[vec!["encode", &spec], arguments.split(' ').collect()].concat(), input.as_ref())
}

#[track_caller]
fn gives(ty: &str, json: impl AsRef<[u8]>, hex: &str) {
    let run = encode(&format!("--hex --type {ty}"), json);
    assert_eq!((run.code, &*run.err, run.out), (0, "", hex.replace(' ', "") + "\n"));
}

#[track_caller]
fn refuses(ty: &str, json: &str, message: &str) {
    let run = encode(&format!("--hex --type {ty}"), json);
    assert_eq!((run.code, &*run.out, run.err), (1, "", format!("error: {message}\n")));
}

#[test]
fn the_json_that_the_first_release_printed() {
    let json = r#"{"low":"-9223372036854775808","high":"18446744073709551615","small":0.1,
        "reals":[-0.0,"-Infinity","NaN:0x7ff0000000000001"],"wide":"0x3fff0000000000000000000000000001",
        "text":"\u001b\"\u009b\u202e","raw":{"hex":"ff"},"twice":[null],"items":[{"flag":true}]}"#;
    let hex = "80000000 00000000 ffffffff ffffffff 3dcccccd 80000000 00000000 fff00000 00000000 7ff00000 00000001 \
        3fff0000 00000000 00000000 00000001 00000007 1b22c29b e280ae00 00000001 ff000000 00000001 00000000 00000001 00000001 00000000";
    gives("mixed", json, hex);
    gives("file", FILE, FILE_HEX);
}

#[test]
fn any_order_layout_or_encoding() {
    let json = "\u{feff}{ \"sizes\": [ -1 ],\r\n\t\"type\": {\"kind_\": \"s\\u0068\", \"kind\": 2}, \"k\\u0065y\": \"0aff\", \"name\": { \"hex\": \"61\" } }\r\n";
    gives("file", json, FILE_HEX);
    gives("file", json.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(), FILE_HEX);
}

#[test]
fn what_a_person_would_type() {
    gives(
        "uint64,hyper,kind,int",
        r#"18446744073709551615 -9007199254740993 4294967295 "7""#,
        "ffffffffffffffff ffdfffffffffffff ffffffff 00000007",
    );
    // Rounding this to a double first would give the float below it.
    gives("float,double", "1.00000005960464477539062500001 1", "3f800001 3ff0000000000000");
}

#[test]
fn a_stream_of_values() {
    gives("int,maybe", "1 null 2\n3", "00000001 00000000\n00000002 00000001 00000003");
    gives("int,string", r#"1"a""#, "00000001 00000001 61000000");
    gives("int --records", "7", "80000004 00000007");
    assert_eq!(encode("-t int --base64", "7 8").out, "AAAABw==\nAAAACA==\n");

    let run = encode("-t int,bool", "1 true\n2 maybe");
    assert_eq!(
        (run.code, &*run.out, &*run.err),
        (1, "\0\0\0\x01\0\0\0\x01", "error: bool: expected value (line 2, column 3)\n")
    );
    refuses("int,bool", "1", "bool: the input ends before this value (line 1, column 2)");
}

#[test]
fn a_mistake_is_named_with_its_place() {
    for (from, to, message) in [
        (r#""name":"a","#, "", r#"file: the key "name" is missing (line 1, column 63)"#),
        (
            r#""name""#,
            "\n \"nmae\"",
            r#"file: unknown key `"nmae"`; did you mean "name"? (line 2, column 2)"#,
        ),
        (r#""sizes""#, r#""name""#, r#"file: the key `"name"` is given twice (line 1, column 62)"#),
        (
            "-1",
            "2147483648",
            "file.sizes[0]: `2147483648` is out of range for an int (line 1, column 71)",
        ),
        (
            "-1",
            "1.5",
            "file.sizes[0]: expected a whole number in decimal digits, found `1.5` (line 1, column 71)",
        ),
        ("-1", "1,2", "file.sizes: length 2 exceeds the maximum of 1 (line 1, column 74)"),
        (
            "[-1]",
            "7",
            "file.sizes: invalid type: integer `7`, expected an array (line 1, column 70)",
        ),
        ("0aFF", "0a", "file.key: the length must be 2, not 1 (line 1, column 55)"),
        (
            "EXEC",
            "EXCE",
            r#"file.type.kind: `"EXCE"` is not a member of `kind`; did you mean "EXEC"? (line 1, column 28)"#,
        ),
        ("EXEC", "TOP", r#"file.type.kind: the union has no arm for `"TOP"` (line 1, column 28)"#),
        (
            "EXEC",
            "TEXT",
            r#"file.type: unknown key `"kind_"`: this arm has no data (line 1, column 35)"#,
        ),
        (r#","kind_":"sh""#, "", r#"file.type: the key "kind_" is missing (line 1, column 34)"#),
        (
            r#""kind":"EXEC","kind_":"sh""#,
            r#""kind_":"ééé","kind":2"#,
            "file.type.kind: length 6 exceeds the maximum of 4 (line 1, column 29)",
        ),
        ("]}", "", "file.sizes[1]: EOF while parsing a list (line 1, column 72)"),
    ] {
        refuses("file", &FILE.replace(from, to), message);
    }
    refuses(
        "float",
        "1e39",
        "float: `1e39` is out of range for its floating-point type (line 1, column 1)",
    );
}

#[test]
fn the_depth_limit_is_that_of_dump() {
    let nested =
        |levels: usize| r#"{"key":0,"left":"#.repeat(levels + 1) + "null" + &"}".repeat(levels + 1);
    assert_eq!(encode("-t tree --hex", nested(500)).out.len(), 16 * 501 + 1);
    assert!(encode("-t tree", nested(501)).err.contains("deeper than 500 levels; `--max-depth`"));
    assert!(
        encode("-t tree --max-depth 999999", nested(100_000))
            .err
            .contains("deeper than the limit of 20000")
    );
}

#[test]
fn every_construct_goes_through_json_and_back() {
    let spec = scratch("every.x", every::SPEC);
    let bytes: Vec<u8> = (0..300).flat_map(|seed| Every::new(seed).to_xdr().unwrap()).collect();
    let run = |verb: &str, flags: &[&str], input: &[u8]| {
        c::run(Command::new(XDR).args([verb, &spec, "--type", "every"]).args(flags), input)
    };
    assert!(run("encode", &[], &run("dump", &["--json", "--repeat"], &bytes)) == bytes);
}

#[test]
#[ignore = "needs `script`, for a terminal"]
fn raw_bytes_stay_off_a_terminal() {
    let (spec, json) = (scratch("terminal.x", ""), scratch("terminal.json", "1094861636"));
    let on_terminal = |flags: &str| {
        let line = format!("{XDR} encode {spec} -t int -i {json} {flags}");
        String::from_utf8(
            Command::new("script").args(["-qc", &line, "/dev/null"]).output().unwrap().stdout,
        )
        .unwrap()
    };
    assert!(on_terminal("").starts_with("error: raw bytes would garble the terminal"));
    assert_eq!(on_terminal("--hex").trim(), "41424344");
}

#[test]
fn arms_before_their_discriminants_at_any_depth() {
    let spec = scratch(
        "early.x",
        "union tree switch (int z) { case 0: string a<>; case 1: tree b<>; case 2: int c; default: void; };",
    );
    let run = |json: &str| xdr(&["encode", &spec, "--hex", "-t", "tree"], json.as_bytes());
    let inner = r#"{ "a" : "]}\\\"[" , "z" : 0 }, {"z":1,"b":[]}, {"c":-1,"\u007a":2}"#;
    let nested = |depth| {
        format!(
            "{}{{\"b\":[{inner}],\"z\":1}}{}",
            r#"{"b":["#.repeat(depth),
            r#"],"z":1}"#.repeat(depth)
        )
    };
    let expected = "0000000100000001".repeat(400)
        + "00000001 00000003 00000000 00000005 5d7d5c22 5b000000 00000001 00000000 00000002 ffffffff\n";
    assert_eq!(run(&nested(400)).out, expected.replace(' ', ""));
    // Reading each level's text anew would take hours here.
    assert!(run(&nested(200_000)).err.contains("deeper than 500 levels"));
    for (json, why) in [
        (r#"{"b":[]}"#, r#"the key "z" is missing"#),
        (r#"{"b":[],"a":"","z":1}"#, "a union has one arm"),
        (r#"{"b":[],"z":1,"z":1}"#, "given twice"),
        (r#"{"b":[],"z":0}"#, "this arm's data is"),
        (r#"{"b":[{"c":NaN,"z":2}],"z":1}"#, "JSON has no bare `NaN`"),
        (r#"{"z":2,"c":-Infinity}"#, "JSON has no bare `NaN`"),
    ] {
        assert!(run(json).err.contains(why), "{json}: {}", run(json).err);
    }
}
