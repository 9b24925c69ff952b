//! The input of `xdr dump`: pasted text, streams and large files.

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use xdr_tests::{c, hex, words};

use crate::support::{Run, XDR, command, scratch, xdr};

fn spec() -> String {
    scratch(&format!("input-{:?}.x", std::thread::current().id()), "")
}

fn dump(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    xdr(&[vec!["dump", &spec(), "--json"], arguments.split(' ').collect()].concat(), input.as_ref())
}

#[track_caller]
fn spells(text: impl AsRef<[u8]>, bytes: &[u8]) {
    let run = dump("--hex --repeat --type unsigned", &text);
    let read = words(run.out.lines().map(|word| word.parse().unwrap()));
    assert_eq!((&*run.err, &*read), ("", bytes), "{}", String::from_utf8_lossy(text.as_ref()));
}

#[track_caller]
fn is_refused(text: impl AsRef<[u8]>, why: &str) {
    let run = dump("--hex --type unsigned", &text);
    assert!(
        run.code == 1 && run.out.is_empty() && run.err.contains(why),
        "{}{}",
        String::from_utf8_lossy(text.as_ref()),
        run.err
    );
}

/// Bytes whose text looks like digits and columns, with runs that a dump shortens.
fn samples() -> Vec<Vec<u8>> {
    let long =
        [&b"00 11 22 33 44  |cafe| >ab< *   "[..], &[0; 64], &[b' '; 48], b"\x80\xff\n\0deadbeef"]
            .concat();
    let mut all: Vec<Vec<u8>> =
        (4..=long.len()).step_by(4).map(|len| long[..len].to_vec()).collect();
    all.extend([words([1]), words([1, 2]), b"abcd".into(), b"12345678abcdefab1234".into()]);
    all
}

fn printed(line: &str, bytes: &[u8]) -> Vec<u8> {
    let mut words = line.split(' ');
    c::run(Command::new(words.next().unwrap()).args(words), bytes)
}

#[test]
#[ignore = "needs xxd, hexdump and od"]
fn what_the_usual_programs_print() {
    for bytes in samples() {
        for program in [
            "xxd",
            "xxd -p",
            "xxd -a",
            "xxd -u -g1 -c8",
            "hexdump -C",
            "od -Ax -tx1z",
            "od -Ax -tx1",
            "od -tx1",
            "od -An -tx1 -v",
        ] {
            spells(printed(program, &bytes), &bytes);
        }
    }
    for bytes in [words([1]), words([1, 2, 3, 4, 5]), words([1; 40])] {
        for program in ["hexdump", "od", "od -x", "od -Ax -tx2", "xxd -e"] {
            is_refused(printed(program, &bytes), "`xxd -p`");
        }
    }
}

/// With `--prefix` nothing later in the text has to be right for a wrong value to be printed.
#[track_caller]
fn is_right_or_refused(text: &[u8], bytes: &[u8]) {
    let spec = scratch(
        &format!("whole-{:?}.x", std::thread::current().id()),
        format!("typedef opaque all[{}];", bytes.len()),
    );
    let right: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    for flags in [&[][..], &["--prefix"]] {
        let run =
            xdr(&[&["dump", &spec, "--json", "--hex", "--type", "all"], flags].concat(), text);
        let is_good =
            if run.code == 0 { run.out == format!("\"{right}\"\n") } else { run.code == 1 };
        assert!(is_good, "{}{}{}", String::from_utf8_lossy(text), run.out, run.err);
    }
}

#[test]
#[ignore = "needs xxd, hexdump and od"]
fn no_grouping_is_misread() {
    let mut programs: Vec<String> =
        ["xxd -b", "xxd -d", "xxd -E", "xxd -i"].map(String::from).into();
    programs.extend(["-b", "-c", "-d", "-o", "-x", "-C"].map(|flag| format!("hexdump {flag}")));
    for columns in [4, 8, 16, 32] {
        programs.extend([0, 1, 2, 3, 4, 8].map(|group| format!("xxd -g{group} -c{columns}")));
        programs.extend([1, 4].map(|group| format!("xxd -e -g{group} -c{columns}")));
    }
    for (radix, text) in ["x", "o", "d"].into_iter().flat_map(|radix| [(radix, ""), (radix, "z")]) {
        programs.extend(
            ["x1", "x2", "x4", "x8", "u1", "o1", "d4"]
                .map(|ty| format!("od -A{radix} -t{ty}{text}")),
        );
    }
    let named = [&words([5])[..], b"notes\0\0\0", &words([1, 2, 3])].concat();
    for bytes in [words([258, 772]), words([0]), words([0x1020_3040; 11]), named.clone()] {
        for program in &programs {
            is_right_or_refused(&printed(program, &bytes), &bytes);
        }
    }
    // Only their text can tell these groups from those of plain `xxd`.
    is_refused(printed("xxd -e -g2", &named), "does not match its digits");
    assert_eq!(printed("xxd -e -g2", &words([1, 2])), printed("xxd", &words([256, 512])));
    is_refused(printed("od -Ax -tx4", &words([258, 772])), "little-endian");
}

#[test]
#[ignore = "needs xxd, gdb and a C compiler"]
fn what_xxd_and_gdb_print_of_an_array() {
    let bytes = [&words([16, 32, 0xfedc_ba98])[..], b"cafe12ab"].concat();
    let file = scratch("array.bin", &bytes);
    let source = printed(&format!("xxd -i -n array {file}"), b"");
    spells(&source, &bytes);
    is_refused(String::from_utf8_lossy(&source).replace("= 20", "= 24"), "has 20 bytes");

    let (source, program) =
        (scratch("array.c", [&source, &b"int main(void) {}"[..]].concat()), scratch("array", ""));
    printed(&format!("cc -g -o {program} {source}"), b"");
    let shown = |format: &str| {
        let ask = format!("x/{format} array");
        c::run(Command::new("gdb").args(["-nx", "-batch", "-ex", &ask, &program]), b"")
    };
    spells(shown("20xb"), &bytes);
    spells([&b"(gdb) x/20xb array\n"[..], &shown("20xb"), b"(gdb) "].concat(), &bytes);
    for format in ["5xw", "10xh", "20ub"] {
        is_refused(shown(format), "`x/Nxb`");
    }
}

#[test]
fn numbers_that_could_mean_something_else_are_refused() {
    for text in [
        "{0, 0, 0, 16, 0, 0, 0, 0x20}",
        "[0x00, 0, 0, 16]",
        "0x00 0x00 0x00 16",
        "16 0x00 0x00 0x00",
    ] {
        is_refused(text, "may be decimal");
    }
    for text in ["0\n0\n0\n0\n0\n0\n0\n1\n", "0x0\n0x0\n0x0\n0x1", "100\n200\n00"] {
        is_refused(text, "half of a byte");
    }
    for text in ["00000010  00 00 00 01", "0010  00 01", "000000 02010000 04030000"] {
        is_refused(text, "may be an offset or data");
    }
    is_refused("00000000: 6261 6463  abcd", "does not match its digits");
    spells("00000001000\n00002000000\n03", &words([1, 2, 3]));
    spells("0x7fffffffe0a0:  0x00    0x00    0x00    0x10", &words([16]));
}

#[test]
fn base64_may_be_quoted() {
    for text in ["\"AAAABw==\"", "b'AAAABw=='\n", " 'AAAABw',"] {
        assert_eq!(dump("--base64 --type int", text).out, "7\n");
    }
    for (text, why) in
        [("\"AAAABw==", "does not end"), ("'AAAA''Bw'", "outside"), ("AA\"AABw\"", "not base64")]
    {
        assert!(dump("--base64 --type int", text).err.contains(why), "{text}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_literal_needs_little_more_memory_than_its_text() {
    let text = format!("b'\\x00\\x40\\x00\\x00{}'", "\\x01abc".repeat(1 << 20));
    let limited = ["-c", "ulimit -d 350000 && exec \"$@\"", "sh", XDR, "dump"];
    let out = c::run(
        Command::new("sh").args(limited).args([&spec(), "--hex", "--type", "opaque"]),
        text.as_bytes(),
    );
    assert!(String::from_utf8_lossy(&out).contains("4194304 opaque bytes"));
}

#[test]
#[ignore = "needs tcpdump"]
fn what_tcpdump_prints() {
    for bytes in samples() {
        // A capture file of one IPv4 packet, of a protocol that is kept for experiments.
        let len = 20 + bytes.len() as u32;
        let packet =
            [words([0x4500_0000 | len, 0, 0x40fd_0000, 0x7f00_0001, 0x7f00_0001]), bytes].concat();
        let capture =
            [words([0xa1b2_c3d4, 0x2_0004, 0, 0, 0xffff, 101, 0, 0, len, len]), packet.clone()]
                .concat();
        for program in ["tcpdump -n -r - -x", "tcpdump -n -r - -X"] {
            spells(printed(program, &capture), &packet);
        }
    }
}

#[test]
fn wiresharks_layouts() {
    let bytes = [&words([1, 2, 3])[..], b"cafe12ab"].concat();
    for text in [
        "0000   00 00 00 01 00 00 00 02 00 00 00 03 63 61 66 65\n0010   31 32 61 62\n",
        "0000   00 00 00 01 00 00 00 02 00 00 00 03 63 61 66 65   ............cafe\r\n0010   31 32 61 62                                       12ab\r\n",
        "0040  00 00 00 01 00 00 00 02  00 00 00 03 63 61 66 65   ········ ····cafe\n0050  31 32 61 62                                        12ab",
        "\n    00000000  00 00 00 01 00 00 00 02  00 00 00 03 63 61 66 65 ........ ....cafe\n    00000010  31 32 61 62                                      12ab\n",
    ] {
        spells(text, &bytes);
    }
    spells("0000   00 00 00 01 00 00 00 02", &words([1, 2]));
    is_refused(
        "0000   00 00 00 01\n0010   00 00 00 02",
        "line 2, column 1 of the input: the offset 0010 does not follow",
    );
    is_refused("00000000  00 00 00 01\n*", "no offset after this `*`");
    is_refused("00000000 00 00 00 01", "may be an offset or data");
    is_refused("00000000: 3132 6162 12ab", "not clear where the bytes");
}

#[test]
fn no_row_passes_for_the_text_of_another() {
    let rows = ["00000000: 0000 0001  ....", "00000004: 0000 0002  ...."];
    for end in ["\n", "\r\n", "\r"] {
        spells(rows.join(end), &words([1, 2]));
        is_refused(["00", "zz"].join(end), "line 2, column 1");
        let run = dump("--base64 --lines --type int", ["AAAABw==", "AAAACA=="].join(end));
        assert_eq!((&*run.out, &*run.err), ("7\n8\n", ""));
    }
    for gap in [" ", "\t", "\\n", "\u{2028}"] {
        is_refused(rows.join(gap), "more follows the bytes of this line");
    }
    is_refused(format!("0000  {}   0010   00 00 00 02", " 00".repeat(16)), "more follows");
    spells("00000000: 0000 0041  ....", &words([0x41]));
}

#[test]
fn digits_with_no_offsets_stay_data() {
    for text in [
        "00000000 00000001\n00000008 00000002",
        "00000010 61 62 63 64",
        "00000001 0000 0002",
        "0000 0001",
        "00000000 0000000000000001",
    ] {
        spells(text, &hex(text));
    }
}

#[test]
fn what_programs_print() {
    for text in [
        r#""0000000a6a6f6827""#,
        "'0000000a 6a6f6827'\n",
        r#"b"\x00\x00\x00\njoh'""#,
        r"'\0\0\0\x0ajoh\''",
        r#"bytearray(b"\x00\x00\x00\njoh'")"#,
        r#""\x00\x00" "\x00\x0a\x6a\x6f\x68\x27";"#,
        r"\x00\x00\x00\x0a\x6a\x6f\x68\x27",
        "[0x0, 0x0, 0x0, 0xa,\n 0x6a, 0x6f, 0x68, 0x27,]",
        "{ 0x0000000a, 0x6a6f6827 };",
        "[00, 00, 00, 0a, 6a, 6f, 68, 27]",
        "[0 0 0 a 6a 6f 68 27]",
    ] {
        spells(text, b"\0\0\0\njoh'");
    }
    for text in
        ["[0, 0, 0, 10]", "[16, 32, 48, 64]", "b'cafe'", r"\x0000000a", r#""\000\000\000\012""#]
    {
        is_refused(text, "`xxd -p`");
    }
    is_refused("\"00\n0g\"", "line 2, column 2 of the input: 'g'");
}

#[test]
fn a_bad_line_is_named_and_does_not_hide_the_next() {
    let run = dump("--lines --base64 --type int", "AAAABw==\r\n\nAAAA\nAA!A\nAAAACA==");
    let expected = "error: line 3: int: input is too short: 3 of 4 needed bytes are there (at byte 0)\n\
                    error: line 4, column 3 of the input: '!' is not base64 there\n";
    assert_eq!((run.code, &*run.out, &*run.err), (1, "7\n8\n", expected));
    assert!(dump("--base64 --type int", "AAAABw==\nAAAACA==").err.contains("add `--lines`"));
    assert_eq!(
        dump(
            "--lines --hex --offset 1 --repeat --type int",
            "ff 00000001 00000002\n\"ff00000003\""
        )
        .out,
        "1\n2\n3\n"
    );
}

#[test]
fn values_back_to_back() {
    let run = dump("--repeat --type string", hex("00000001 61000000 00000000 00000002 6162"));
    let expected =
        "error: value 3: string: input is too short: 2 of 4 needed bytes are there (at byte 16)\n";
    assert_eq!((run.code, &*run.out, &*run.err), (1, "\"a\"\n\"\"\n", expected));
    assert!(
        dump("--repeat --hex --type int", "00000001 0000zz")
            .err
            .contains("'z' is not a hexadecimal digit")
    );
    assert!(dump("--repeat --type void", "x").err.contains("would never end"));
    assert_eq!(dump("--repeat --type int", "").code, 0);
}

#[test]
fn each_value_is_printed_as_it_arrives() {
    for (flags, piece) in [
        ("dump --json --repeat", &b"\0\0\0\x07"[..]),
        ("dump --json --records", b"\x80\0\0\x04\0\0\0\x07"),
        ("dump --json --repeat --hex", b"00000007\n"),
        ("dump --json --lines --base64", b"AAAABw==\n"),
        ("encode --hex", b"7\n"),
    ] {
        let mut child =
            command(&flags.split(' ').chain(["--type", "int", &spec()]).collect::<Vec<_>>())
                .spawn()
                .unwrap();
        let (mut to, mut from) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for _ in 0..3 {
            to.write_all(piece).unwrap();
            assert!(from.next().unwrap().unwrap().ends_with('7'));
        }
        drop(to);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_prefix_needs_no_more_than_itself() {
    let mut child =
        command(&["dump", &spec(), "--json", "--prefix", "--type", "int"]).spawn().unwrap();
    let mut open = child.stdin.take().unwrap();
    open.write_all(b"\0\0\0\x07").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"7\n");
}

/// The file is all one hole, and too long to read through.
#[test]
#[cfg(target_os = "linux")]
fn an_offset_seeks() {
    let path = scratch("sparse.xdr", "");
    std::fs::File::create(&path).unwrap().set_len(1 << 40).unwrap();
    let [within, past] = ["0xf000000000", "0x10000000001"]
        .map(|offset| dump(&format!("--prefix --type int --input {path} --offset {offset}"), ""));
    std::fs::remove_file(path).unwrap();
    assert_eq!(within.out, "0\n");
    assert!(past.err.contains("which has 1099511627776 bytes"), "{}", past.err);
}
