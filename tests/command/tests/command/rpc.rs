//! `--rpc`, on messages that are laid out by hand and on captured ones.

use std::process::Command;

use xdr_tests::{c, hex, words};

use crate::support::{Run, XDR, scratch, xdr};

const SPEC: &str = "
    const ATTRS_SIZE = 4; typedef hyper attrs_size;
    struct attrs { unsigned mask<>; opaque values<>; };
    struct header { bool own; };
    struct unrelated { missing_t field; };
    program P { version V1 { void PING(void) = 0; attrs STAT(header) = 1; }  = 1;
                version V2 { int ADD(int, int) = 1; } = 2; } = 77;
    enum layout { FILES = 1 }; typedef opaque name<>;
    program BACK { version B1 { int GET(layout, name) = 1; int SIZE(void) = 2; } = 1;
                   version B2 { int GET(void) = 1; hyper SIZE(void) = 2; } = 2; } = 80;";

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
        .flat_map(|message| [words([1 << 31 | message.len() as u32]), message.clone()].concat())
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
    let lines: String = messages.iter().map(|message| digits(message)).collect();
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

/// A call of PING with these credentials.
fn ping(credentials: &[u32]) -> Vec<u8> {
    words([&[1, 0, 2, 77, 1, 0], credentials].concat())
}

#[test]
fn odd_credentials_are_explained_and_give_their_bytes_back() {
    for (credentials, shown) in [
        (vec![1, 24, 9, 1, 0x6162_6364, 5, 6, 0, 0, 0], "cred.sys.machinename = \"a\""),
        (vec![1, 25, 9, 0, 5, 6, 0, 7, 0x0800_0000, 0, 0], "cred.sys: spare bytes"),
        (vec![1, 8, 9, 0, 0, 0], "cred.body = 8 opaque bytes"),
        ([vec![1, 88, 9, 0, 5, 6, 17], vec![1; 17], vec![0, 0]].concat(), "cred.body = 88 opaque"),
        (vec![0, 0, 1, 0], "verf.body: length 0"),
    ] {
        let bytes = ping(&credentials);
        for flags in ["dump", "dump --repeat"] {
            let table = run(flags, &bytes);
            assert!(table.code == 0 && table.out.contains(shown), "{}{}", table.out, table.err);
        }
        assert_eq!(run("encode --hex", run("dump --json", &bytes).out).out, digits(&bytes));
    }
}

#[test]
fn a_credential_whose_fields_and_bytes_disagree_is_refused() {
    let json = run("dump --json", ping(&[1, 24, 9, 0, 5, 6, 0, 7, 0, 0])).out;
    for (from, to, why) in [
        ("\"uid\":5", "\"uid\":0", "cred: \"body\" does not hold the fields of \"sys\""),
        ("\"uid\":5", "\"uid\":true", "cred.sys.uid: expected a whole number"),
        ("AUTH_SYS", "AUTH_DH", "cred: only AUTH_SYS has \"sys\""),
        ("\"sys\"", "\"sis\"", "cred: unknown key"),
    ] {
        let refused = run("encode --hex", json.replace(from, to));
        assert!(refused.code == 1 && refused.err.contains(why), "{}", refused.err);
    }
}

#[test]
fn a_reply_finds_its_call_whatever_is_wrong_after_the_procedure() {
    let stat = call(1, [77, 1, 1], &[7]);
    for broken in [&stat[..], &stat[..26], &[&stat[..28], &words([404])[..]].concat()] {
        let dumped = run("dump --records", records(&[broken.to_vec(), reply(1, &[0, 0, 0])]));
        assert!(
            dumped.code == 1 && dumped.out.contains("Reply 0x00000001, STAT\n"),
            "{}",
            dumped.out
        );
    }
}

#[test]
fn a_gap_is_named_and_hides_only_what_it_touches() {
    const LEN: usize = 52;

    let calls: Vec<_> = (1..=200).map(|xid| call(xid, [77, 2, 1], &[xid, 22])).collect();
    let replies: Vec<_> = (1..=5).map(|xid| reply(xid, &[0, 42])).collect();
    for (start, len) in
        [(LEN, 6000), (LEN, LEN), (LEN + 30, 1449), (2 * LEN, 7), (199 * LEN, LEN + 41)]
    {
        let mut stream = [records(&calls), records(&replies)].concat();
        stream[start..][..len].fill(0);
        let dumped = run("dump --records --json", &stream);
        assert_eq!(
            (dumped.code, dumped.err.matches("a gap of zeros").count()),
            (1, 1),
            "{}",
            dumped.err
        );
        assert!(dumped.err.contains(&format!("(at byte {})", start.next_multiple_of(LEN))));
        for (index, xid) in (1..=200).enumerate() {
            let is_whole = (index + 1) * LEN <= start || index * LEN >= start + len;
            assert_eq!(dumped.out.contains(&format!("[{xid},22]")), is_whole, "{start} {xid}");
        }
        assert!(dumped.out.lines().last().unwrap().contains("\"xid\":5"));
    }

    let unfinished = [words([8, 1, 0]), vec![0; 5000], records(&calls[..1])].concat();
    let dumped = run("dump --records --json", unfinished);
    assert!(dumped.err.contains("5012 bytes are skipped up to the next message (at byte 0)"));
    assert!(run("dump --records", [0; 30]).err.contains("30 bytes are skipped up to the end"));
    let empty_fragments = run("dump --records --json", [vec![0; 8], records(&calls[..1])].concat());
    assert_eq!((empty_fragments.code, empty_fragments.out.lines().count()), (0, 1));
}

#[test]
fn a_gap_may_lie_between_the_fragments_of_a_record() {
    let split = |xid| {
        let whole = call(xid, [77, 2, 1], &[xid, 0x7676_7676]);
        [words([44]), whole[..44].to_vec(), records(&[whole[44..].to_vec()])].concat()
    };
    let stream: Vec<u8> = (1..=4).flat_map(split).collect();
    assert_eq!(run("dump --records --json", &stream).out.lines().count(), 4);
    for (gap, left) in [(48..104, 2), (48..52, 3), (40..76, 2), (48..160, 1)] {
        let mut stream = stream.clone();
        stream[gap.clone()].fill(0);
        let dumped = run("dump --records --json", stream);
        assert!(
            dumped.code == 1 && dumped.err.contains("a gap of zeros"),
            "{gap:?} {}",
            dumped.err
        );
        assert_eq!(dumped.out.lines().count(), left, "{gap:?}");
    }
}

#[test]
fn a_callback_has_the_clients_number_an_open_enum_and_a_name() {
    let bytes = call(1, [0x4000_0001, 1, 1], &[4, 3, 0x61c3_a900]);
    let flags = "-D BACK=0x40000001 --open layout";
    let table = run(&format!("dump {flags}"), &bytes);
    assert_eq!((table.code, &*table.err), (0, ""));
    assert!(
        table.out.contains("arguments[0] = 4\n") && table.out.contains("3 opaque bytes, \"aé\"")
    );
    let json = run(&format!("dump --json {flags}"), &bytes).out;
    assert_eq!(run(&format!("encode --hex {flags}"), json).out, digits(&bytes));

    let usual = run(&format!("dump {flags}"), call(1, [80, 1, 1], &[1, 1, 0x1b00_0000]));
    assert!(usual.out.contains("= 1 opaque byte (3 bytes of padding)"), "{}", usual.out);

    let spec = scratch("chosen.x", "program P { version V { void F(void) = 0; } = 1; } = 77;");
    for name in ["P", "V", "F"] {
        let generated = xdr(&["gen", &spec, "-D", &format!("{name}=5")], b"");
        assert_eq!(generated.out, xdr(&["gen", &spec], b"").out);
        assert!(
            generated.err.starts_with(&format!("warning: `{name}` is a ")),
            "{}",
            generated.err
        );
    }
}

#[test]
fn a_lone_reply_may_have_a_name_that_versions_share() {
    let json =
        run("dump --json --records", records(&[call(2, [80, 2, 1], &[]), reply(2, &[0, 42])]));
    let lone = json.out.lines().nth(1).unwrap();
    assert_eq!(run("encode --hex", lone).out, digits(&reply(2, &[0, 42])));
    let wide = lone.replace("GET", "SIZE").replace("42", "4294967296");
    assert_eq!(run("encode --hex", wide).out, digits(&reply(2, &[0, 1, 0])));
    for (name, why) in [("SIZE", "put its call before it"), ("SISE", "did you mean \"SIZE\"")] {
        let refused = run("encode --hex", lone.replace("GET", name));
        assert!(refused.code == 1 && refused.err.contains(why), "{}", refused.err);
    }
}

#[test]
#[ignore = "needs tcpflow"]
fn the_manuals_commands_explain_a_capture() {
    let packet = |vlan: &[u8], ports: u32, sequence: u32, data: &[u8]| {
        let ip = [0x4500_0000 | (40 + data.len() as u32), 0, 0x4006_0000, 0x7f00_0001, 0x7f00_0001];
        let tcp = [ports, sequence, 0, 0x5018_ffff, 0];
        let frame = [&[0; 12], vlan, &[8, 0], &words([ip, tcp].concat()), data].concat();
        [words([0, 0, frame.len() as u32, frame.len() as u32]), frame].concat()
    };
    let connection = |vlan: &[u8], client: u32| {
        let asked = records(&[call(client, [77, 2, 1], &[20, 22])]);
        [
            packet(vlan, client << 16 | 2049, 1, &asked[..10]),
            packet(vlan, client << 16 | 2049, 11, &asked[10..]),
            packet(vlan, 2049 << 16 | client, 1, &records(&[reply(client, &[0, 42])])),
        ]
        .concat()
    };
    let capture = [
        words([0xa1b2_c3d4, 0x2_0004, 0, 0, 0xffff, 1]),
        connection(&[], 40_000),
        connection(&[0x81, 0, 0, 100], 40_001),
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
    let manual = include_str!("../../../../docs/command.md")
        .split("```")
        .find(|block| block.starts_with("sh\ntcpflow"));
    let script = format!("set -e; xdr() {{ \"$0\" \"$@\"; }}; {}", &manual.unwrap()[3..]);
    let out = c::run(Command::new("sh").args(["-c", &script, XDR]).current_dir(folder), b"");
    let out = String::from_utf8(out).unwrap();
    assert_eq!((out.matches("Record ").count(), out.matches("result = 42").count()), (4, 2));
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

#[test]
#[ignore = "needs the corpus"]
fn the_captured_messages_are_the_same_in_fragments_of_any_length() {
    let root = std::env::var("XDR_CORPUS").unwrap();
    let index = std::fs::read_to_string(format!("{root}/wire/nfs/INDEX.tsv")).unwrap();
    let names = index.lines().skip(1).map(|row| row.split('\t').next().unwrap());
    let messages: Vec<_> =
        names.map(|name| std::fs::read(format!("{root}/wire/nfs/{name}")).unwrap()).collect();
    // The messages of the other programs have bodies of unknown type, which cannot be checked.
    let spec = format!("{root}/specs/nfs3/rfc1813_prot.x");
    let dump = |input: &[u8]| xdr(&["dump", &spec, "--rpc", "--records", "--json"], input);
    let whole = dump(&records(&messages));
    for len in [1, 13, 24, 40, 44, 100, 512] {
        let mut stream = Vec::new();
        for message in &messages {
            for data in message.chunks(len) {
                stream.extend([&words([data.len() as u32]), data].concat());
            }
            stream.extend(words([1 << 31]));
        }
        let split = dump(&stream);
        assert!(split.code == 0 && split.out == whole.out, "{len}: {}", split.err);
    }
}
