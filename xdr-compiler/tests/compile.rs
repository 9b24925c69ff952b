//! Specifications in memory: the errors they get, and the text they give.

use std::io;
use std::path::Path;

use xdr_compiler::{Environment, Files, compile, rust};

struct Memory<'a>(&'a [(&'a str, &'a [u8])]);

impl Files for Memory<'_> {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let (_, bytes) = self
            .0
            .iter()
            .find(|(name, _)| path == Path::new(name))
            .ok_or(io::ErrorKind::NotFound)?;
        Ok(bytes[..bytes.len().min(limit as usize)].to_vec())
    }
}

fn with(files: &[(&str, &[u8])], defines: &[(&str, &str)]) -> Result<String, Vec<String>> {
    let defines = defines.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    let environment = Environment { defines, externs: Vec::new() };
    let model = compile(&[files[0].0.into()], &environment, &Memory(files)).result?;
    Ok(rust::generate(&model, &rust::Options::default()))
}

fn generate(spec: &str) -> Result<String, Vec<String>> {
    with(&[("a.x", spec.as_bytes())], &[])
}

/// Checks that `spec` has one error at each `@`, and that they start with `messages`.
#[track_caller]
fn refuses(spec: &str, messages: &[&str]) {
    let errors = generate(&spec.replace('@', "")).unwrap_err();
    assert_eq!(errors.len(), messages.len(), "{}", errors.join("\n"));
    assert_eq!(errors.len(), spec.matches('@').count());
    for ((error, message), (at, _)) in errors.iter().zip(messages).zip(spec.match_indices('@')) {
        let before = spec[..at].replace('@', "");
        let place = format!(
            "--> a.x:{}:{}\n",
            before.split('\n').count(),
            before.rsplit('\n').next().unwrap().len() + 1
        );
        assert!(
            error.starts_with(message) && error.contains(&place),
            "not {message} {place}{error}"
        );
    }
}

#[track_caller]
fn gives(spec: &str, parts: &[&str]) {
    let text = generate(spec).unwrap_or_else(|errors| panic!("{}", errors.join("\n")));
    for part in parts {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

#[test]
fn an_error_shows_its_place_and_line() {
    let errors = generate("struct handle { int a; };\nstruct s {\n\thandel h;\n};").unwrap_err();
    let expected = "undefined type `handel`
 --> a.x:3:2
  |
3 |  handel h;
  |  ^^^^^^
  = help: did you mean `handle`? If it comes from outside, supply it with `extern(handel = RustType)`, or `--extern` in the command";
    assert_eq!(errors, [expected]);
}

#[test]
fn the_rules_of_section_5_4() {
    refuses("struct s { int @opaque; };", &["`opaque` is a keyword"]);
    refuses("const @int = 1;", &["`int` is a keyword"]);
    refuses("const N = -1; typedef int a[@N];", &["a size must be unsigned"]);
    refuses("typedef string a<@0x100000000>;", &["a size must be unsigned"]);
    refuses("typedef int t; typedef int a<@t>;", &["`t` is a type, but a number"]);
    refuses("const N = 1; typedef @N a;", &["`N` is a constant, but a type"]);
    refuses("const a = 1; typedef int @a;", &["`a` is defined twice"]);
    refuses("const A = 1; enum e { @A };", &["`A` is defined twice"]);
    refuses("enum e { A, @A };", &["two members of this enum are named `A`"]);
    refuses(
        "struct s { int a; struct { int a; } b; hyper @a; };",
        &["two fields of this struct are named `a`"],
    );
    refuses(
        "union u switch (int d) { case 1: int a; case 2: int @a; };",
        &["two arms of this union"],
    );
    refuses("union u switch (@hyper d) { case 1: void; };", &["a union's discriminant must be"]);
    refuses(
        "typedef int t[1]; union u switch (@t d) { case 1: void; };",
        &["a union's discriminant must be"],
    );
    refuses(
        "union b switch (@a d) { case 1: void; }; union a switch (int d) { case 1: void; };",
        &["a union's discriminant"],
    );
    refuses(
        "enum e { A }; union u switch (e d) { case @1: void; };",
        &["the case value 1 is not a member of `e`"],
    );
    refuses("union u switch (bool d) { case @2: void; };", &["the case value 2 is not a `bool`"]);
    refuses(
        "union u switch (unsigned d) { case @-1: void; };",
        &["the case value -1 is not an `unsigned int`"],
    );
    refuses(
        "const A = 1; union u switch (int d) { case 1: case @A: void; };",
        &["the case value 1 is given twice"],
    );
    refuses(
        "union u switch (int d) { default: void; @default: void; };",
        &["this union has two default arms"],
    );
}

#[test]
fn cycles() {
    refuses(
        "struct @a { b x; }; struct b { a y[1]; }; struct c { a z; };",
        &["`a` has infinite size"],
    );
    refuses("union @u switch (bool d) { case TRUE: u again; };", &["`u` has infinite size"]);
    refuses(
        "typedef b @a; typedef a b; union u switch (a d) { case 1: void; };",
        &["`a` has infinite size"],
    );
    refuses("const @A = B; const B = A;", &["the value of `A` depends on itself"]);

    let errors =
        with(&[("a.x", b"#include \"b.x\""), ("b.x", b"\n#include \"a.x\"")], &[]).unwrap_err();
    assert!(
        errors[0].starts_with("include cycle: a.x includes b.x includes a.x\n --> b.x:2:10"),
        "{}",
        errors[0]
    );
    let guarded: &[u8] = b"#ifndef A\n#define A\n#include <b.x>\ntypedef b a;\n#endif";
    with(&[("a.x", guarded), ("b.x", b"#include \"a.x\"\ntypedef int b;")], &[]).unwrap();
}

#[test]
fn all_errors_come_at_once_and_none_follows_from_another() {
    refuses(
        "struct a {\n int x@\n int y<@;\n @nothing z;\n};\nenum e { A = 1@\n B = 2 };\n\
         typedef opaque @b;\nstruct c { a p; b q; e r[B]; int s[@N]; };\nconst D = @09;\nconst F = @1/0;",
        &[
            "expected `;` after `x`",
            "expected a number",
            "undefined type `nothing`",
            "expected `,` after `1`",
            "opaque data needs a length",
            "undefined constant `N`",
            "a number that starts with 0 is octal",
            "this divides by zero",
        ],
    );
    refuses("struct s @{ int a;", &["this `{` has no `}`"]);
    refuses("const A = 1; @/* open", &["this comment has no `*/`"]);
    refuses("@} const A = 1;", &["expected `const`"]);
    refuses("enum e { @};", &["expected a name"]);
    refuses("@#if 1\nconst A = 1;", &["this conditional has no `#endif`"]);
    refuses("@#endif", &["`#endif` has no `#if`"]);
    refuses("#include @\"gone.x\"\ntypedef gone a;", &["cannot read gone.x"]);
    refuses("#define F(x) x\nconst A = @F(1);", &["`F` is a macro with parameters"]);
    refuses(
        "program P { version V { void A(@t) = 1; void B(void) = @1; } = 1; } = 1;",
        &["undefined type", "two procedures"],
    );
}

#[test]
fn limits_refuse_without_exhausting_anything() {
    let numbered = |line: fn(usize) -> String| (0..5000).map(line).collect::<String>();
    for (spec, message) in [
        ("struct a ".to_owned() + &"{ struct ".repeat(100_000), "limit of 64 levels"),
        ("union a switch (".to_owned() + &"union switch (".repeat(100_000), "limit of 64 levels"),
        ("namespace a {".repeat(100_000), "limit of 64 levels"),
        ("const A = ".to_owned() + &"(-".repeat(100_000), "limit of 64 levels"),
        (numbered(|n| format!("const A{n} = A{};", n + 1)), "limit of 100 steps"),
        (numbered(|n| format!("typedef a{} a{n};", n + 1)) + "typedef int a5000;", "limit of 100"),
        (
            numbered(|n| format!("#define A{} A{n} A{n}\n", n + 1)) + "const B = A40;",
            "1000000 tokens",
        ),
        (" ".repeat((8 << 20) + 1), "limit of 8 MiB"),
    ] {
        let errors = generate(&spec).unwrap_err();
        assert!(errors.iter().any(|error| error.contains(message)), "{}", errors[0]);
        assert!(errors.len() <= 101 && errors.iter().all(|error| error.len() < 2000));
    }

    let files: Vec<(String, String)> =
        (0..99).map(|n| (format!("{n}.x"), format!("#include \"{}.x\"", n + 1))).collect();
    let files: Vec<(&str, &[u8])> =
        files.iter().map(|(name, text)| (&**name, text.as_bytes())).collect();
    assert!(
        with(&files, &[]).unwrap_err()[0].starts_with("includes nest deeper than the limit of 64")
    );

    let ring = numbered(|n| format!("struct a{n} {{ a{} next; int b; }};", n + 1))
        + "struct a5000 { a0 *next; int b; };";
    assert_eq!(generate(&ring).unwrap().matches("Box<").count(), 1);
    gives(&format!("const A = 0{};", "+1".repeat(100_000)), &["A: u32 = 100000"]);
}

#[test]
fn files_as_people_save_them() {
    let spec =
        "/* Caf\u{e9}. */\n#define N \\\n 4\n%x \\\n y\nstruct s {\n  int a[N]; // four\n};\n";
    let expected = generate(spec).unwrap();
    assert!(expected.contains("/// four\n    pub a: [i32; 4]"), "{expected}");
    let utf16 = |text: &str, word: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(word).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{spec}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(spec, u16::to_le_bytes),
        spec.replace('\n', "\r\n").into_bytes(),
        spec.replace('\n', "\r").into_bytes(),
        spec.chars().map(|char| char as u8).collect(),
        spec.replace("struct", "\x0c\nstruct").into_bytes(),
        spec.trim_end().into(),
    ] {
        assert_eq!(with(&[("a.x", &bytes)], &[]).unwrap(), expected);
    }
    assert_eq!(
        with(&[("a.x", b"/* \xe9t\xe9 */ const A = 1;")], &[]).unwrap(),
        "/// été\npub const A: u32 = 1;\n"
    );
}

#[test]
fn the_preprocessor() {
    let spec = b"#if defined(A) && B > 2 * 3\nconst X = 1;\n#elif defined C || (0 && 1 / 0)\nconst X = C;\n\
                 #else\n#ifdef B\nit's not XDR\n#endif\nconst X = 3;\n#endif";
    for (defines, value) in [
        (&[("A", ""), ("B", "7")][..], "= 1;"),
        (&[("B", "7"), ("C", "(1 << 3)")], "= 8;"),
        (&[], "= 3;"),
    ] {
        assert!(with(&[("a.x", spec)], defines).unwrap().contains(value));
    }
    gives(
        "#ifdef RPC_HDR\n%#define A 4\n  % #define B A+1 /* five */\n#endif\ntypedef int t<B>;",
        &["B: u32 = 5;", "max = B"],
    );
    gives("%#define xdr_none xdr_void\nstruct s { none a; };", &["struct None {}", "a: None"]);
    gives("%#define A 4\nconst A = 5; const B = A;", &["B: u32 = 5;"]);
    refuses("#if 0\n%#define A 4\n#endif\nconst B = @A;", &["undefined constant"]);
    let errors = with(&[("a.x", b"const A = 1;")], &[("A", "2")]).unwrap_err();
    assert!(errors[0].starts_with("`A` is defined both here and from outside"));
}

#[test]
fn enums_may_share_the_names_of_members() {
    let both = "enum a { X = 1 }; enum b { Y = 1, X = 2 };";
    gives(&format!("{both} union u switch (b d) {{ case X: void; }};"), &["enum U {\n    X,"]);
    refuses(&format!("{both} const C = @X;"), &["`X` is ambiguous"]);
    gives("enum a { X = 4 }; enum b { X = X }; const C = X; const D = X;", &["D: u32 = 4"]);
}

#[test]
fn boxes_only_where_needed() {
    gives(
        "union e switch (int d) { case 0: leaf l; case 1: pair p; case 2: e many<>; };\n\
         struct leaf { int *n; }; struct pair { e a; e b; }; struct user { e *maybe; };",
        &["V0(Leaf)", "V1(Box<Pair>)", "V2(Vec<E>)", "a: E,", "n: Option<i32>", "maybe: Option<E>"],
    );
    gives(
        "union u switch (int d) { case 0: s inner; }; struct s { u *back; int n; };",
        &["V0(S)", "Option<Box<U>>"],
    );
}

#[test]
fn comments_go_with_what_they_describe() {
    gives(
        "/* Notice. */\n\n/* Above. */\nstruct s { // Brace.\n int a; // One\n        // more.\n\n /* Next. */\n int b;\n};",
        &[
            "};\n\n/// Above.\n///\n/// Brace.\n#[",
            "/// One\n    /// more.\n    pub a",
            "/// Next.\n    pub b",
        ],
    );
}

#[test]
fn lists_and_tables_in_comments_keep_their_lines() {
    for (comment, expected) in [
        (
            "/*\n * Types:\n *\n *  - call\n *     * <a>\n *\n *       more\n *\n *  - reply\n *\n * The *end*.\n */",
            "Types:\n\n```text\n- call\n   * <a>\n\n     more\n\n- reply\n```\n\nThe \\*end\\*.",
        ),
        (
            "/* Parts:\n *  Name | Type\n * ------+-----\n *  len  | int\n *******/",
            "Parts:\n```text\n Name | Type\n------+-----\n len  | int\n```",
        ),
        (
            "/**\n * @generate: none\n * @acl: none\n */",
            "```text\n@generate: none\n@acl: none\n```",
        ),
        ("/* 1. One\n   2. Two\n      lines */", "```text\n1. One\n2. Two\n   lines\n```"),
        ("/*\n\ta\tone\n\tbcd\ttwo\n*/", "```text\na       one\nbcd     two\n```"),
        ("// - a\u{202e}b\n// ```\n// - c", "````text\n- a b\n```\n- c\n````"),
        ("/* - alone */", "\\- alone"),
        ("/* One.  Two\n *     three.  Four. */", "One. Two\nthree. Four."),
        ("/* A box   *\n * of stars   *\n */", "A box \\*\nof stars \\*"),
    ] {
        let text = generate(&format!("{comment}\nconst A = 1;")).unwrap();
        let lines = text.lines().filter_map(|line| line.strip_prefix("///"));
        let lines = Vec::from_iter(lines.map(|line| line.strip_prefix(' ').unwrap_or(line)));
        assert_eq!(lines.join("\n"), expected);
    }
}

#[test]
fn docs_give_bounds_and_origins() {
    let spec = b"const MAX = 100;\n/* A note. */ typedef string memo_text<28>;\n\
        struct tx { int ops<MAX>; union switch (int v) { case 1: opaque key<1>; } ext; netobj n; };";
    let texts: [(&str, &[u8]); 1] = [("proto/a`b.x", spec)];
    let files = Memory(&texts);
    let model = compile(&["proto/a`b.x".into()], &Environment::default(), &files).result.unwrap();
    let text =
        rust::generate(&model, &rust::Options { idiomatic: true, ..rust::Options::default() });
    for part in [
        "/// A note.\n///\n/// At most 28 bytes.\n///\n/// From `memo_text` in `a?b.x`.\n",
        "    /// At most 100 elements (`MAX`).\n    #[xdr(max = MAX)]\n    pub ops",
        "    /// At most 1 byte.\n",
        "/// From an unnamed type in `a?b.x`.\n",
        "/// From `netobj` in C's RPC headers.\n",
    ] {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
    let expansion =
        rust::generate(&model, &rust::Options { expansion: true, ..rust::Options::default() });
    assert!(expansion.contains("#[doc = \" At most 28 bytes.\"]") && !expansion.contains("///"));
}

#[test]
fn docs_give_the_names_of_the_specification() {
    let spec = b"const maxLen = 2; const SAME = 1; enum stat { ERR_NOENT = 2, ERR_GONE = 2 };\n\
        struct entry { int fileId; int type; };\n\
        union res switch (stat s) { case ERR_NOENT: entry resOk; default: void; };";
    let texts: [(&str, &[u8]); 1] = [("a.x", spec)];
    let files = Memory(&texts);
    let model = compile(&["a.x".into()], &Environment::default(), &files).result.unwrap();
    let text =
        rust::generate(&model, &rust::Options { expansion: true, ..rust::Options::default() });
    let text = String::from_iter(text.lines().map(str::trim));
    for part in [
        r#"`maxLen` in the specification."]#[doc(alias = "maxLen")]pub const MAX_LEN"#,
        r#"`SAME` in the specification."]pub const SAME"#,
        r#"From `stat` in `a.x`."]#[doc(alias = "stat")]"#,
        r#"`ERR_NOENT` in the specification."]#[doc(alias = "ERR_NOENT")]ErrNoent = 2"#,
        r#"`ERR_GONE` in the specification."]pub const ERR_GONE"#,
        r#"`fileId` in the specification."]#[doc(alias = "fileId")]pub file_id"#,
        r#"`type` in the specification."]pub r#type"#,
        r#"The case `ERR_NOENT`, which holds `resOk`."]#[doc(alias = "ERR_NOENT")]#[doc(alias = "resOk")]"#,
        r#"" The default case."]"#,
    ] {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
    let plain = rust::generate(&model, &rust::Options::default());
    assert!(!plain.contains("///") && !plain.contains("#[doc"), "{plain}");
}

#[test]
fn what_is_harmless_is_accepted() {
    gives(
        "pragma header nfs4; enum e { A }; pragma big_endian e;\npragma public e; pragma exclude NULL;\n\
         pragma pages s data; typedef int pragma;",
        &["enum E", "type Pragma"],
    );
    refuses("pragma @packed s;", &["`pragma packed` is unknown"]);

    let huge = "const A = 0x10000000000000000; const B = A + 1; const C = 1 << 99; const D = 4;";
    assert_eq!(generate(huge).unwrap(), "pub const D: u32 = 4;\n");
    refuses("const A = @18446744073709551616; typedef int t<A>;", &["this value does not fit 64"]);
    refuses("enum e { A = @18446744073709551616 };", &["this value does not fit 64"]);
}

#[test]
fn a_file_may_be_included_again() {
    let again = |root: &str, other: &str| {
        with(
            &[
                ("a.x", root.replace('@', "\n#include \"b.x\"\n").as_bytes()),
                ("b.x", other.as_bytes()),
            ],
            &[],
        )
        .unwrap()
    };
    let once = again("@", "struct b { int c; };");
    assert_eq!(again("@@\n#define X\n@ namespace n { @ }", "struct b { int c; };"), once);
    assert_eq!(
        again("struct s { @ }; struct t { @ };", "#pragma once\nint c;").matches("pub c").count(),
        1
    );
    assert_eq!(again("enum s { @ }; enum t { @ };", "A = 1").matches("A = 1").count(), 2);
    let text = again("#define T s@#undef T\n#define T t@", "struct T { int c; };");
    assert!(text.contains("struct S") && text.contains("struct T"), "{text}");

    // Each file includes the next twice, within a struct.
    let mut files: Vec<(String, String)> = (1..60)
        .map(|n| (format!("{n}.x"), format!("#include \"{}.x\"\n", n + 1).repeat(2)))
        .collect();
    files.insert(0, ("0.x".into(), "struct s { nothing a;\n#include \"1.x\"\n};".into()));
    files.push(("60.x".into(), String::new()));
    let files: Vec<(&str, &[u8])> =
        files.iter().map(|(name, text)| (&**name, text.as_bytes())).collect();
    assert!(
        with(&files, &[]).unwrap_err()[0].starts_with("files are included again past the limit")
    );
}

#[test]
fn a_file_may_give_its_own_meaning_to_a_function_of_libtirpc() {
    for name in ["wrapstring", "pmap", "pmaplist", "pmaplist_ptr"] {
        for line in ["typedef t NAME;", "%typedef t NAME;", "%#define NAME t"] {
            let spec = format!("struct t {{ int a; }};\n{line}\nstruct s {{ NAME field; }};");
            let spec = spec.replace("NAME", name);
            let texts: [(&str, &[u8]); 1] = [("a.x", spec.as_bytes())];
            let files = Memory(&texts);
            let warnings = compile(&["a.x".into()], &Environment::default(), &files).warnings;
            assert!(!warnings.concat().contains("format 1"), "{warnings:?}");
            let rust = generate(&spec).unwrap();
            let is_own = rust.contains("pub field: T,") || rust.contains(" = T;");
            assert!(is_own && !rust.contains("C's RPC headers"), "{rust}");
        }
    }
}
