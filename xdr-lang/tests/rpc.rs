//! `--rpc`, on messages that are laid out by hand and on captured ones.

mod support;

use std::process::Command;

use support::{Run, scratch, xdr};
use xdr_tests::{c, hex, words};

const SPEC: &str = "
    const ATTRS_SIZE = 4; typedef hyper attrs_size;
    struct attrs { unsigned mask<>; opaque values<>; };
    struct header { bool own; };
    struct unrelated { missing_t field; };
    program P { version V1 { void PING(void) = 0; attrs STAT(header) = 1; }  = 1;
                version V2 { int ADD(int, int) = 1; } = 2; } = 77;";

fn run(line: &str, input: impl AsRef<[u8]>) -> Run {
    let spec = scratch(&format!("rpc-{:?}.x", std::thread::current().id()), SPEC);
    xdr(&line.split(' ').chain([&*spec, "--rpc"]).collect::<Vec<_>>(), input.as_ref())
}

fn call(xid: u32, [program, version, procedure]: [u32; 3], body: &[u32]) -> Vec<u8> {
    words([&[xid, 0, 2, program, version, procedure, 0, 0, 0, 0], body].concat())
}

fn reply(xid: u32, rest: &[u32]) -> Vec<u8> {
    words([&[xid, 1, 0, 0, 0], rest].concat())
}

fn records(messages: &[Vec<u8>]) -> Vec<u8> {
    messages
        .iter()
        .flat_map(|own| [words([1 << 31 | own.len() as u32]), own.clone()].concat())
        .collect()
}

fn digits(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).chain(["\n".to_owned()]).collect()
}

/// Each message, and the line that introduces it.
fn conversation() -> Vec<(Vec<u8>, &'static str)> {
    let signed = [1, 32, 9, 4, 0x686f_7374, 1000, 100, 2, 4, 27];
    let sealed = [6, 20, 1, 0, 1, 3, 0];
    vec![
        (words([&[1, 0, 2, 77, 1, 1][..], &signed, &[0, 0, 1]].concat()), "Call 0x00000001, STAT"),
        (call(2, [77, 2, 1], &[20, 22]), "Call 0x00000002, ADD"),
        (call(3, [78, 1, 0], &[5]), "Call 0x00000003: the specification has no program 78"),
        (
            call(4, [77, 3, 0], &[]),
            "Call 0x00000004: the specification has no version 3 of program 77",
        ),
        (
            call(5, [77, 2, 9], &[]),
            "Call 0x00000005: the specification has no procedure 9 in version 2 of program 77",
        ),
        (words([6, 0, 2, 77, 1, 0, 390_003, 0, 0, 0]), "Call 0x00000006, PING"),
        (
            words([&[7, 0, 2, 77, 1, 0][..], &sealed, &[0, 0, 8]].concat()),
            "Call 0x00000007, PING: the body belongs to RPCSEC_GSS",
        ),
        (reply(2, &[0, 42]), "Reply 0x00000002, ADD"),
        (reply(1, &[0, 1, 16, 8, 0, 99]), "Reply 0x00000001, STAT"),
        ([reply(9, &[0, 1]), vec![7]].concat(), "Reply 0x00000009: no earlier call has this xid"),
        (
            reply(4, &[2, 1, 2]),
            "Reply 0x00000004: the call is refused: the server has only versions 1 to 2 of the program",
        ),
        (
            words([6, 1, 1, 1, 99]),
            "Reply 0x00000006, PING: the call is refused: the server refuses the credential or verifier, with status 99",
        ),
        (reply(2, &[0, 42]), "Reply 0x00000002, ADD"),
    ]
}

#[test]
fn each_message_is_introduced_and_none_hides_the_next() {
    let (messages, expected): (Vec<_>, Vec<_>) = conversation().into_iter().unzip();
    let table = run("dump --records --bitmap attrs", records(&messages));
    assert_eq!((table.code, &*table.err), (0, ""));
    let lines =
        table.out.lines().filter(|line| line.starts_with("Call") || line.starts_with("Reply"));
    assert_eq!(lines.collect::<Vec<_>>(), expected);
    for field in [
        "header.body.call.cred.flavor = AUTH_SYS (1)",
        "header.body.call.cred.sys.machinename = \"host\"",
        "header.body.call.cred.sys.gids[1] = 27",
        "header.body.call.cred.flavor = 390003",
        "arguments.own = TRUE",
        "arguments[1] = 22",
        "result.size = 99",
        "bytes = 5 opaque bytes",
    ] {
        assert!(table.out.contains(field), "{field}\n{}", table.out);
    }
}

#[test]
fn json_gives_the_bytes_back() {
    let messages: Vec<_> = conversation().into_iter().map(|(bytes, _)| bytes).collect();
    let lines: String = messages.iter().map(|own| digits(own)).collect();
    let json = run("dump --json --lines --hex --bitmap attrs", &lines).out;
    assert_eq!(run("dump --json --records --bitmap attrs", records(&messages)).out, json);
    assert_eq!(run("encode --hex --bitmap attrs", &json).out, lines);
    let sorted: String = json
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap().to_string())
        .collect();
    assert_eq!(hex(&run("encode --hex --records --bitmap attrs", sorted).out), records(&messages));

    let sum = json.lines().nth(7).unwrap();
    assert_eq!(
        sum,
        r#"{"procedure":"ADD","header":{"xid":2,"body":{"mtype":"REPLY","reply":{"stat":"MSG_ACCEPTED","accepted":{"verf":{"flavor":"AUTH_NONE","body":""},"outcome":{"stat":"SUCCESS"}}}}},"result":42}"#
    );
    assert_eq!(run("encode --hex", sum).out, digits(&messages[7]));
}

#[test]
fn json_that_contradicts_its_header_is_refused() {
    let json = run("dump --json", call(2, [77, 2, 1], &[20, 22])).out;
    for (from, to, why) in [
        ("ADD", "PING", "procedure: the header is that of `ADD` (line 1, column 14)"),
        ("[20,22]", "[20]", "arguments: expected an array of 2 arguments"),
        ("22]", "true]", "arguments[1]: expected a whole number"),
        (
            "\"arguments\"",
            "\"result\"",
            "result: this message cannot have that: its body is \"arguments\"",
        ),
        ("\"arguments\"", "\"argument\"", "did you mean \"arguments\""),
        (",\"arguments\":[20,22]", "", "the key \"arguments\" is missing"),
        ("\"vers\":2", "\"vers\":5", "no version 5 of program 77"),
    ] {
        let refused = run("encode --hex", json.replace(from, to));
        assert!(
            refused.code == 1 && refused.out.is_empty() && refused.err.contains(why),
            "{}",
            refused.err
        );
    }
}

#[test]
fn a_bad_body_is_an_error_of_its_own_message() {
    let messages = [call(1, [77, 1, 1], &[7]), words([2, 5]), reply(1, &[0, 0, 0])];
    let dumped = run("dump --json --records", records(&messages));
    assert!(
        dumped.err.contains("record 1: arguments.own: a bool must be 0 or 1, not 7 (at byte 40)")
    );
    assert!(dumped.err.contains("record 2: header.body.mtype"), "{}", dumped.err);
    assert!(
        dumped.code == 1 && dumped.out.ends_with("\"result\":{\"mask\":[],\"values\":\"\"}}\n")
    );
}

#[test]
fn messages_back_to_back_go_as_far_as_their_types_are_known() {
    let known = [call(2, [77, 2, 1], &[20, 22]), reply(2, &[4]), reply(2, &[0, 42])].concat();
    let dumped = run("dump --json --repeat", &known);
    assert_eq!((dumped.code, dumped.out.lines().count()), (0, 3));
    let dumped = run("dump --json --repeat", [known, reply(9, &[0, 1])].concat());
    assert!(
        dumped.code == 1 && dumped.err.contains("value 4: without the body's type"),
        "{}",
        dumped.err
    );
}

#[test]
#[ignore = "needs tcpflow"]
fn the_manuals_commands_explain_a_capture() {
    let packet = |ports: u32, sequence: u32, data: &[u8]| {
        let len = 40 + data.len() as u32;
        let ip = [0x4500_0000 | len, 0, 0x4006_0000, 0x7f00_0001, 0x7f00_0001];
        let tcp = [ports, sequence, 0, 0x5018_ffff, 0];
        let ethernet = [&[0; 12][..], &[8, 0]].concat();
        [words([0, 0, 14 + len, 14 + len]), ethernet, words([ip, tcp].concat()), data.to_vec()]
            .concat()
    };
    let (asked, answered) =
        (records(&[call(2, [77, 2, 1], &[20, 22])]), records(&[reply(2, &[0, 42])]));
    let capture = [
        words([0xa1b2_c3d4, 0x2_0004, 0, 0, 0xffff, 1]),
        packet(40_000 << 16 | 2049, 1, &asked[..10]),
        packet(40_000 << 16 | 2049, 11, &asked[10..]),
        packet(2049 << 16 | 40_000, 1, &answered),
    ]
    .concat();
    for flags in ["dump", "dump --records"] {
        assert!(run(flags, &capture).err.contains("help: this is a capture file; `tcpflow"));
    }

    let folder = format!("{}/capture", env!("CARGO_TARGET_TMPDIR"));
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    scratch("capture/capture.pcap", capture);
    scratch("capture/nfs4.x", SPEC.replace("attrs", "fattr4").replace("ATTRS", "FATTR4"));
    let manual = include_str!("../../docs/command.md")
        .split("```")
        .find(|block| block.starts_with("sh\ntcpflow"));
    let script = format!("set -e; xdr() {{ \"$0\" \"$@\"; }}; {}", &manual.unwrap()[3..]);
    let out = c::run(
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_xdr")]).current_dir(folder),
        b"",
    );
    assert!(String::from_utf8(out).unwrap().contains("result = 42"));
}

#[test]
#[ignore = "needs the corpus"]
fn the_captured_messages_are_explained_in_order() {
    let root = std::env::var("XDR_CORPUS").unwrap();
    let index = std::fs::read_to_string(format!("{root}/wire/nfs/INDEX.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = index.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    let messages: Vec<_> = rows
        .iter()
        .map(|row| std::fs::read(format!("{root}/wire/nfs/{}", row[0])).unwrap())
        .collect();
    let mut explained = 0;
    for spec in std::collections::BTreeSet::from_iter(rows.iter().map(|row| row[4])) {
        let path = format!("{root}/specs/{spec}");
        let run = |flags: &[&str], input: &[u8]| {
            xdr(&[flags, &[&path, "--rpc", "--records"]].concat(), input)
        };
        let dumped = run(&["dump", "--json"], &records(&messages));
        assert_eq!((dumped.code, dumped.out.lines().count()), (0, 105), "{}", dumped.err);
        for (row, line) in rows.iter().zip(dumped.out.lines()).filter(|(row, _)| row[4] == spec) {
            assert!(
                line.starts_with(&format!("{{\"procedure\":\"{}\",\"header\"", row[1])),
                "{row:?} {line}"
            );
            explained += 1;
        }
        assert_eq!(hex(&run(&["encode", "--hex"], dumped.out.as_bytes()).out), records(&messages));
        if spec.starts_with("nfs4") {
            let named = run(&["dump", "--bitmap", "fattr4"], &records(&messages));
            assert!(named.code == 0 && named.out.contains(".obj_attributes.size = "));
        }
    }
    assert_eq!(explained, 105);
}
