//! Snapshots, and `xdr diff` on chosen changes to them. `snapshot_edits.rs` has random ones.

use crate::snapshot_types::{EXPECTED, Messages};
use xdr_core::spec::{Builder, Form, snapshot};
use xdr_core::{Error, XdrSpec};

use crate::diff::{check, diff, side};
use crate::support::{scratch, xdr};

/// The snapshot of the one message `M`.
fn of(definitions: &str) -> String {
    format!("xdr snapshot 1\nmessage M\n{definitions}\nend\n")
}

fn check_all(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(definitions, expected)| check(&[(&of(definitions), expected)], &[]));
}

#[test]
fn the_format_does_not_drift() {
    let expected = EXPECTED.replace("\r\n", "\n");
    assert_eq!(snapshot::<Messages>().unwrap(), expected);
    for saved in [
        format!("\u{feff}{expected}"),
        expected.replace('\n', "\r\n"),
        expected.replace("    ", "\t"),
    ] {
        let run = diff(&saved, &expected, &["--strict", "--json"]);
        assert_eq!((run.code, &*run.out, &*run.err), (0, "", ""));
    }
}

#[test]
fn an_impl_by_hand_that_names_a_tuple_is_one_message() {
    struct Stamp;

    impl XdrSpec for Stamp {
        fn describe(builder: &mut Builder) -> Result<Form, Error> {
            <(u64, u32)>::describe(builder)
        }
    }

    assert_eq!(snapshot::<Stamp>().unwrap(), "xdr snapshot 1\n\nmessage (u64, u32)\n\nend\n");
}

#[test]
fn what_an_export_hides_is_found() {
    check_all(&[
        ("type M = enum i32 { 0 Queued «1 Done|1 Paused 2 Done» default Other }", "changed M"),
        ("type M = enum i32 { 0 Queued «|1 Done» default Other }", "wider M"),
        ("type M = enum i32 { 0 Queued «1 Done|» default Other }", "changed M"),
        ("type M = enum «i32|u32» { 0 Queued default Other }", "changed M"),
        ("type M = enum i32 { 1 «|, 2» Some: u32 }", "wider M"),
        ("type M = struct { a: opaque «u32|u64» }", "changed M.a"),
        (
            "type M = struct { a: opaque «extensible|» u32 b: «opaque u32|bytes» }",
            "narrower M.a, wider M.b",
        ),
        ("type M = bitmap { «1|2» a: u32 3 b: «u32|u64» }", "changed M.a, changed M.b"),
        ("type M = struct { a: u32 b: «trailing|» u32 }", "narrower M.b"),
        (
            "type M = struct { a: list<«100|2»> u32 b: «|nonzero» u32 c: «|no_nul» string }",
            "narrower M.a, narrower M.b, narrower M.c",
        ),
        (
            r#"type M = struct { n: u32 a: count "n«| * 2»" vec u32 b: rest bytes<«8|9»> }"#,
            "changed M.a, wider M.b",
        ),
        (
            "type M = enum K { 0 «Get|Del»: u32 1 «Del|Get»: u32 } type K = enum i32 { 0 A 1 B }",
            "changed M.Get, changed M.Del",
        ),
        (
            "type M = enum K { 0 A: u32 default Other } type K = enum i32 { 0 A «default Other|» }",
            "narrower K",
        ),
        (r#"type M = («(u32, u32)|u32, u32», u32, count "field1" bytes)"#, "changed M.2"),
    ]);
}

#[test]
fn a_new_trailing_field_is_wider_only_where_the_data_ends() {
    for (holder, verdict) in [
        ("Load", "wider"),
        ("(u32, option Load, void)", "wider"),
        ("(opaque extensible Load, u32)", "wider"),
        ("vec enum i32 { 3 Load: opaque Load }", "wider"),
        ("(Load, u32)", "changed"),
        ("(Load, trailing u32)", "changed"),
        ("(opaque Load, vec Load)", "changed"),
        ("list Load", "changed"),
        ("rest vec Load", "changed"),
        ("bitmap { 1 load: Load }", "changed"),
    ] {
        let types =
            format!("type M = {holder} type Load = struct {{ user: u32 «|guest: trailing u32» }}");
        check_all(&[(&types, &format!("{verdict} Load"))]);
    }
    check_all(&[("type M = struct { a: u32 «|b: trailing u32» c: trailing u32 }", "changed M")]);
}

#[test]
fn a_variant_that_takes_its_case_from_the_default_is_found() {
    check_all(&[
        ("type M = enum i32 { 0 Done «|5 Size: u32» default Failed: u32 }", "changed M.Failed"),
        ("type M = enum i32 { 0 Done «5 Size: u32|» default Failed: u32 }", "changed M.Size"),
        ("type M = enum i32 { 0 Done: u32 «|5 Late» default Failed }", "wider M"),
    ]);
}

#[test]
fn another_function_is_a_doubt() {
    for definitions in [
        r#"type M = «|validate "f"» struct { a: u32 }"#,
        r#"type M = struct { a: with "«f|g»" u32 }"#,
        r#"type M = struct { a: «|validate "f"» N } type N = (u32, u32)"#,
        r#"type M = («N|u32, u32», u64) «type N = try_from "T" (u32, u32)|»"#,
    ] {
        let both = of(definitions);
        let run = diff(&side(&both, 0), &side(&both, 1), &[]);
        assert_eq!((run.code, &*run.out), (0, "0 findings. 1 doubt.\n"), "{definitions}");
    }
}

#[test]
fn messages_are_paired_by_name_and_then_by_order() {
    let types = "type A = u32 type B = u64 end";
    check(
        &[
            (&format!("xdr snapshot 1\n«message A message B|message B message A» {types}"), ""),
            ("xdr snapshot 1\nmessage A «message f32|» type A = u32 end", "narrower message 2"),
            ("xdr snapshot 1\n«|message f32» message A type A = u32 end", "wider message 1"),
            ("xdr snapshot 1\nmessage «A|B» type «A|B» = «u32|u64» end", "changed A, renamed A"),
        ],
        &[],
    );
}

#[test]
fn a_snapshot_is_compared_with_a_specification_by_names() {
    let types = of("type M = struct { all: list r#entry } type r#entry = struct { id: u32 }");
    let spec = "struct node { unsigned id; node *next; }; struct dir { node *all; };
        program P { version V { dir F(void) = 1; } = 1; } = 1;";
    let run = diff(spec, &types, &["--type", "dir=M", "--strict"]);
    assert_eq!((run.code, &*run.err), (0, ""), "{}", run.out);
    let run = diff(&types, "struct entry { int id; };", &[]);
    assert!(run.code == 3 && run.err.contains("`M` was compared with nothing"), "{}", run.err);
}

#[test]
fn a_damaged_snapshot_gets_an_error_with_its_line() {
    let whole = EXPECTED.replace("\r\n", "\n");
    for (from, to, line, why) in [
        ("snapshot 1", "snapshot 2", 1, "install a newer `xdr`"),
        ("sum: bytes[5]", "sum: bytes[-5]", 13, "expected a number"),
        ("lease: Lease", "lease: Leese", 19, "`Leese` is not defined"),
        ("lease: Lease", "lease: u128", 19, "expected a type, and found `u128`"),
        ("lease: Lease", "name: Lease", 19, "twice"),
        ("    lease: Lease", "<<<<<<< HEAD", 19, "expected a name"),
        ("next: option Request", "next: Request", 8, "holds itself"),
        ("\"is_ascii\"", "\"is_ascii\\x\"", 18, "wrong escape"),
        ("33 mode", "4 mode", 42, "twice"),
        ("State = enum i32", "State = enum State", 45, "holds itself"),
        ("Code = enum u32", "Code = enum Lease", 55, "not an enum"),
        ("\nend\n", "\nend\nend\n", 67, "nothing after `end`"),
    ] {
        let run = diff(&whole.replace(from, to), &whole, &[]);
        let is_placed = run.err.contains(&format!("old.x:{line}: ")) || why == "holds itself";
        assert!(run.code == 1 && is_placed && run.err.contains(why), "{to}: {}", run.err);
    }
    for len in (14..whole.len() - 1).step_by(7) {
        let [cut, whole] =
            [scratch("cut.snap", &whole.as_bytes()[..len]), scratch("whole.snap", &whole)];
        let run = xdr(&["diff", &cut, "--against", &whole], b"");
        assert!(run.code == 1 && run.err.contains("cut.snap:"), "{len}: {}", run.err);
    }
    let deep = diff(&of(&format!("type M = {} u32", "option ".repeat(100_000))), &whole, &[]);
    assert!(deep.code == 1 && deep.err.contains("500 deep"), "{}", deep.err);
}

#[test]
#[cfg(unix)]
fn either_kind_of_version_may_be_a_pipe() {
    for text in [EXPECTED, "typedef int t;"] {
        let run =
            xdr(&["diff", &scratch("piped", text), "--against", "/dev/stdin"], text.as_bytes());
        assert_eq!((run.code, &*run.err), (0, ""));
    }
}

#[allow(dead_code)]
#[path = "../../../../xdr-core/examples/nfs_client/nfs3.rs"]
mod nfs3;

#[test]
#[ignore = "needs the corpus"]
fn the_nfs_client_agrees_with_the_rfc() {
    use nfs3::{Data, DirPath, Found, Listing, Lookup, Mounted, Read, ReadDirPlus, Response};

    type Replies = (Response<Found>, Response<Data>, Response<Listing>, Response<Mounted, ()>);

    let ours =
        scratch("nfs.snap", snapshot::<(Lookup, Read, ReadDirPlus, DirPath, Replies)>().unwrap());
    let rfc = xdr_tests::corpus::path("specs/nfs3/rfc1813_prot.x").display().to_string();
    let beyond_names = |old: &str, new: &str, types: &str| {
        let run = xdr(&["diff", new, "--against", old, "--json", "--type", types], b"");
        assert_eq!(run.err, "");
        let all =
            run.out.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let text = |finding: serde_json::Value| {
            ["verdict", "path", "message"].map(|key| finding[key].as_str().unwrap().to_owned())
        };
        Vec::from_iter(
            all.map(text)
                .filter(|finding| finding[0] != "renamed")
                .map(|finding| finding.join(" ")),
        )
    };

    // A server must accept all that the client writes, and the client all that a server writes.
    let calls = "Lookup=LOOKUP3args,Read=READ3args,ReadDirPlus=READDIRPLUS3args,DirPath=dirpath3";
    assert_eq!(beyond_names(&ours, &rfc, calls), [""; 0]);
    let replies =
        "LOOKUP3res=Response,READ3res=Response#2,READDIRPLUS3res=Response#3,mountres3=Response#4";
    // The client has one open enum for the statuses of both protocols.
    let expected = [
        "wider nfsstat3 The default arm is new.",
        "wider mountstat3 The default arm is new.",
        "wider mountstat3 The member `IsADirectory` is new.",
        "wider mountstat3 The member `StaleHandle` is new.",
    ];
    assert_eq!(beyond_names(&rfc, &ours, replies), expected);
}
