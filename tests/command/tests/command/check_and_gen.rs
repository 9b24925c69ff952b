//! `xdr check` and `xdr gen`, and what all commands share.

use crate::support::{scratch, xdr};

#[test]
fn check_is_silent_or_lists_every_error() {
    let spec = scratch("check.x", "typedef opaque id[LEN];\nstruct s { stamp at; };");
    let run = xdr(&["check", &spec], b"");
    assert_eq!((run.code, run.err.matches("error: ").count(), &*run.out), (1, 2, ""));
    assert!(run.err.contains("check.x:1:19") && run.err.contains("check.x:2:12"), "{}", run.err);

    let run = xdr(&["check", &spec, "-D", "LEN=4", "--extern", "stamp=u64"], b"");
    assert_eq!((run.code, &*run.out, &*run.err), (0, "", ""));
}

#[test]
fn a_missing_file_is_named() {
    let run = xdr(&["check", "absent.x"], b"");
    assert!(run.code == 1 && run.err.starts_with("error: cannot read absent.x: "), "{}", run.err);
}

#[test]
fn gen_prints_plain_rust() {
    let spec = scratch(
        "gen.x",
        "const MAX = 0x20;\n/* A user. */\nstruct user_info { string name<MAX>; opaque key<>; };",
    );
    let run =
        xdr(&["gen", &spec, "--opaque", "bytes", "--string", "String", "--derive", "Default"], b"");
    let expected = "\
use xdr_core::bytes::Bytes;
use xdr_core::{XdrDecode, XdrEncode};

pub const MAX: u32 = 0x20;

/// A user.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, XdrEncode, XdrDecode, Default)]
pub struct UserInfo {
    #[xdr(max = MAX)]
    pub name: String,
    pub key: Bytes,
}
";
    assert_eq!((run.code, &*run.out), (0, expected));
}

#[test]
fn includes_are_sought_beside_the_file_and_then_in_each_folder() {
    let folder = |name: &str| {
        let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
        std::fs::create_dir_all(&path).map(|()| path).unwrap()
    };
    let (first, second) = (folder("first"), folder("second"));
    scratch("first/sought.x", "const A = 1;");
    scratch("second/sought.x", "const A = 2;");
    scratch("second/other.x", "const B = 3;");
    let spec = scratch("seeker.x", "#include \"sought.x\"\n#include <other.x>");

    let run = xdr(&["gen", &spec, "-I", &first, "-I", &second], b"");
    assert_eq!(run.out, "pub const A: u32 = 1;\npub const B: u32 = 3;\n");
    assert!(xdr(&["check", &spec], b"").err.contains("`-I`"));
}

#[test]
fn format_chooses_a_reading_and_silences_the_warning() {
    // C reads `N` as 1+1*2, and format 1 as (1+1)*2.
    let spec = scratch("format.x", "%#define B 1+1\n%#define N B*2\ntypedef int t[N];");
    let dump = |flags: &[&str], len: usize| {
        xdr(&[&["dump", &spec, "--type", "t", "--json"], flags].concat(), &vec![0; len * 4])
    };
    let run = dump(&[], 3);
    assert!(run.out == "[0,0,0]\n" && run.err.starts_with("warning: format 1 read"), "{}", run.err);
    let run = dump(&["--format", "2"], 3);
    assert_eq!((&*run.out, &*run.err), ("[0,0,0]\n", ""));
    let run = dump(&["--format", "1"], 4);
    assert_eq!((&*run.out, &*run.err), ("[0,0,0,0]\n", ""));
}

#[test]
fn an_extern_that_matches_nothing_gets_a_warning() {
    let spec = scratch("idle.x", "typedef int stamp; struct s { level a; };");
    let run = xdr(&["check", &spec, "--extern", "level=u8", "--extern", "stamp=u32"], b"");
    assert_eq!((run.code, &*run.err), (0, ""));
    let run = xdr(&["check", &spec, "--extern", "level=u8", "--extern", "stemp=u32"], b"");
    assert!(
        run.code == 0
            && run.err.contains("`stemp` matches nothing")
            && run.err.contains("`stamp`?")
    );
}

#[test]
fn the_advice_for_an_undefined_type_works_where_it_is_given() {
    let spec = scratch(
        "advice.x",
        "struct timeval; typedef struct timeval timeval;\nstruct s { struct timeval t; timeval timeval; timeval *more; };",
    );
    for (verb, input, expected) in [
        ("dump", "0000000000000001 0000000000000002 00000000", "s.timeval = 2"),
        (
            "encode",
            r#"{"t": 1, "timeval": 2, "more": null}"#,
            "0000000000000001000000000000000200000000",
        ),
    ] {
        let advice = xdr(&[verb, &spec, "--type", "s", "--hex"], b"").err;
        assert!(advice.contains("`-D timeval=hyper`") && !advice.contains("extern"), "{advice}");
        let run =
            xdr(&[verb, &spec, "--type", "s", "--hex", "-D", "timeval=hyper"], input.as_bytes());
        assert!(run.err.is_empty() && run.out.contains(expected), "{}", run.err);
    }
    let defined = scratch("defined.x", "struct timeval { int a; }; struct s { timeval t; };");
    assert!(
        xdr(&["check", &defined, "-D", "timeval=hyper"], b"")
            .err
            .contains("both here and from outside")
    );
}

#[test]
fn a_bitmap_or_a_fields_extern_that_has_no_place_is_an_error() {
    let spec = "struct a { unsigned m<>; opaque v<>; }; struct b { int m<>; opaque v<>; };
        struct c { unsigned m<>; opaque v<>; }; typedef int c_x; typedef int c_y; const C_X = 1; const C_Y = 1;";
    let path = scratch("placeless.x", spec);
    for (option, message) in [
        ("--bitmap=a", "no type `a_x` has a constant `A_X`"),
        ("--bitmap=b", "it is not a struct of an `unsigned int mask<>`"),
        ("--bitmap=c", "`c_x` and `c_y` have the same bit"),
        ("--bitmap=c_z", "has no type `c_z`"),
        ("--extern=a.w=Bytes", "`a` has no field or arm `w`"),
    ] {
        let run = xdr(&["check", &path, option], b"");
        assert!(run.code == 1 && run.err.contains(message), "{}", run.err);
    }
}

#[test]
fn a_bitmap_is_explained_and_encoded_by_its_fields() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../proto/compound.x");
    let run = |verb: &str, flags: &[&str], input: &str| {
        xdr(
            &[&[verb, path, "--bitmap", "attrs", "--type", "attrs", "--hex"], flags].concat(),
            input.as_bytes(),
        )
    };
    let bytes = "0000000200000010000000020000000c0000000000000007000001a4\n";
    assert_eq!(run("dump", &["--json"], bytes).out, "{\"size\":\"7\",\"mode\":420}\n");
    assert_eq!(
        run("encode", &[], r#"{"mode": 420, "size": 7} {}"#).out,
        format!("{bytes}{:016}\n", 0)
    );
    let table = run("dump", &[], bytes).out;
    assert!(table.contains("attrs: bit 33") && table.contains("attrs.mode = 420"), "{table}");
    let error = run("dump", &[], "00000001 00000020 00000000").err;
    assert_eq!(error, "error: attrs: bit 5 of the mask is set, but no field has it (at byte 4)\n");
}

#[test]
fn a_bit_without_its_type_gets_a_warning_whose_advice_works() {
    let spec = scratch(
        "unpaired.x",
        "struct attrs { unsigned mask<>; opaque values<>; };
         const ATTRS_SIZE = 4; typedef hyper attrs_size; const ATTRS_LENGTH = 4;
         const ATTRS_LAYOUT_TYPE = 62; typedef int attrs_layout_types<>;",
    );
    let run = xdr(&["check", &spec, "--bitmap", "attrs"], b"");
    assert_eq!((run.code, run.err.matches("warning").count()), (0, 1), "{}", run.err);
    assert!(run.err.contains("`ATTRS_LAYOUT_TYPE` has no type") && run.err.contains("bit 62"));

    let advice =
        scratch("paired.x", run.err.split('`').find(|quoted| quoted.ends_with(';')).unwrap());
    let flags = ["dump", &spec, &advice, "--bitmap", "attrs", "-t", "attrs", "--hex", "--json"];
    let run = xdr(&flags, b"00000002 00000000 40000000 00000008 00000001 00000004");
    assert_eq!((&*run.out, &*run.err), ("{\"layout_type\":[4]}\n", ""));
}

#[test]
fn gen_says_why_a_type_has_no_greatest_size() {
    let spec = scratch(
        "max-len.x",
        "struct a { int n; }; struct b { a all<>; }; struct c { b one; }; struct d { d *x; int y; };",
    );
    let out = xdr(&["gen", &spec, "--max-len"], b"").out;
    assert_eq!(out.matches("XdrMaxLen").count(), 2, "{out}");
    assert_eq!(out.matches("no greatest size, because `b.all` has no bound.").count(), 2, "{out}");
    assert!(out.contains("no greatest size, because `d` holds itself."), "{out}");
}
