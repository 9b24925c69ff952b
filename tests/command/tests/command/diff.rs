//! `xdr diff` on chosen changes. `diff_names.rs` has those of names, and `diff_edits.rs` random ones.

use serde_json::Value;

use crate::support::{Run, scratch, xdr};

/// Writes the two versions, and returns their paths.
pub fn versions(old: &str, new: &str) -> [String; 2] {
    let thread = format!("{:?}", std::thread::current().id()).replace(['(', ')'], "");
    [scratch(&format!("{thread}-old.x"), old), scratch(&format!("{thread}-new.x"), new)]
}

pub fn diff(old: &str, new: &str, flags: &[&str]) -> Run {
    let [old, new] = versions(old, new);
    xdr(&[&["diff", &new], flags, &["--against", &old]].concat(), b"")
}

/// The findings as JSON. Each example must be a value that only the old version accepts.
pub fn findings(old: &str, new: &str, flags: &[&str]) -> Vec<Value> {
    let run = diff(old, new, &[&["--json"], flags].concat());
    let all: Vec<Value> = run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let breaks = all
        .iter()
        .any(|finding| finding["verdict"] == "narrower" || finding["verdict"] == "changed");
    assert_eq!((run.code, &*run.err), (if breaks { 3 } else { 0 }, ""), "{old}\n{new}");
    for finding in all.iter().filter(|finding| finding.get("example").is_some()) {
        let [ty, digits] = ["type", "example"].map(|key| finding[key].as_str().unwrap());
        let flags = if flags.contains(&"--type") { &[] } else { flags };
        let dump = |spec: String| {
            xdr(&[&["dump", &spec, "--hex", "--json", "-t", ty], flags].concat(), digits.as_bytes())
                .code
        };
        assert_eq!(versions(old, new).map(dump), [0, 1], "{finding}");
    }
    all
}

/// Each verdict and path, with a `!` if there is an example.
fn brief(old: &str, new: &str, flags: &[&str]) -> String {
    let line = |finding: &Value| {
        let proof = if finding.get("example").is_some() { "!" } else { "" };
        format!(
            "{} {}{proof}",
            finding["verdict"].as_str().unwrap(),
            finding["path"].as_str().unwrap()
        )
    };
    findings(old, new, flags).iter().map(line).collect::<Vec<_>>().join(", ")
}

/// Version number `which` of `spec`, in which `«old|new»` is what differs between the two.
pub fn side(spec: &str, which: usize) -> String {
    let piece = |(index, piece): (usize, &'_ str)| {
        piece.split('|').nth(index % 2 * which).unwrap().to_owned()
    };
    spec.split(['«', '»']).enumerate().map(piece).collect()
}

pub fn check(cases: &[(&str, &str)], flags: &[&str]) {
    for (spec, expected) in cases {
        assert_eq!(brief(&side(spec, 0), &side(spec, 1), flags), *expected, "{spec}");
        assert_eq!(brief(&side(spec, 1), &side(spec, 1), flags), "", "{spec}");
    }
}

#[test]
fn other_spellings_of_the_same_bytes_are_no_break() {
    check(
        &[
            ("«|typedef int id;» struct s { «int|id» a; };", ""),
            ("struct s { int a; «int b; hyper c;|struct { int b; hyper c; } both;» };", ""),
            ("«|struct p { int a; int b; };» struct s { «int a; int b;|p first;» int c; };", ""),
            ("struct s { int «*a|a<1>»; };", ""),
            (
                "enum e { A, B, C }; union u switch (e d) { case A: int a; «default|case B: case C»: void; };",
                "",
            ),
            (
                "struct n { int v; «n *next|union switch (bool more) { case TRUE: n rest; case FALSE: void; } next»; };",
                "",
            ),
            ("struct «a|b» { int x; }; struct s { «a|b» one; «a|b» two; };", "renamed a"),
            ("struct s { int «a|b»; «string|opaque» c<>; };", "renamed s.a, renamed s.c"),
            (
                "enum e { «A|B» = 1 }; union u switch (e d) { case «A|B»: int «x|y»; };",
                "renamed e, renamed u.x",
            ),
            ("struct s { int a; }; «|struct added { hyper c; };»", ""),
        ],
        &[],
    );
}

#[test]
fn each_change_is_reported_once_at_its_type() {
    check(
        &[
            (
                "struct g { int a; int «b|c»; }; struct s { g x; int «c|b»; };",
                "changed g.b, changed s.c",
            ),
            (
                "struct s { «int a; int b;|struct { int b; } g; struct { int a; } h;» };",
                "changed s.a",
            ),
            ("«|struct w { int v; };» struct s { «int a; int b;|w b; w a;» };", "changed s.b"),
            (
                "«|enum e { FALSE = 1, TRUE = 0 };» struct s { «bool|e» x; };",
                "changed s.x, changed s.x",
            ),
            (
                "typedef int a; typedef int b; program P { version V { void F(«a, b|b, a») = 1; } = 1; } = 1;",
                "changed V.F",
            ),
            ("typedef «int|unsigned» id; struct s { id a; id b<>; }; typedef s *t;", "changed id"),
            ("struct i { int a; «|int b;» }; struct s { i one; i two; };", "changed i"),
            ("struct s { «int a; int b;|int b; int a;» };", "changed s.b"),
            ("struct t { int s; int n; }; struct s { t «a; t b|b; t a»; };", "changed s.b"),
            ("«|struct p { int b; int a; };» struct s { «int a; int b;|p both;» };", "changed s.a"),
            ("struct a { int x; }; struct b { hyper x; }; struct s { «a|b» f; };", "changed s.f"),
            ("struct s { opaque a[«4|8»]; int b[«2|3»]; };", "changed s.a, changed s.b"),
            ("const N = «4|5»; typedef opaque h<N>; struct s { h a; h b; };", "wider h"),
            (
                "const N = «4|3»; struct tree { tree kids<N>; string name<>; };",
                "narrower tree.kids!",
            ),
            ("struct n { string s<«9|2»>; n *next; }; struct d { n *first; };", "narrower n.s!"),
            (
                "enum e { A «|, B» }; union u switch (e d) { case A: int a; default: void; };",
                "wider e",
            ),
            (
                "enum e { A «, B|» }; union u switch (e d) { case A: int a; default: void; };",
                "narrower e!",
            ),
            ("enum e { A = «1|2» }; union u switch (e d) { case A: int a; };", "changed e"),
            (
                "enum e { A, B }; union u switch (e d) { case A: void; «|case B: int b;» };",
                "wider u",
            ),
            (
                "enum e { A, B }; union u switch (e d) { case A: int a; «default: void;|» };",
                "narrower u!",
            ),
            ("union u switch (int d) { case 0: int a; «default: void;|» };", "narrower u!"),
            (
                "union u switch (int d) { «|case 1: int a;» case 2: void; default: void; };",
                "changed u",
            ),
            ("union u switch («int|unsigned» d) { case 1: void; };", "changed u"),
            (
                "union u switch (int d) { case 1: int «a|b»; case 2: int «b|a»; };",
                "changed u.a, changed u.b",
            ),
            (
                "enum «e|f» { A «, B|» }; union u switch («e|f» d) { case A: void; default: hyper h; };",
                "narrower e!, renamed e",
            ),
            (
                "struct «a|b» { int n; string s<«9|8»>; }; struct s { hyper h; «a|b» all<>; };",
                "narrower a.s!, renamed a",
            ),
        ],
        &[],
    );
}

#[test]
fn a_move_is_seen_however_the_fields_are_grouped() {
    let types = "struct t { int s; int n; }; struct m { t mtime; }; struct a { t atime; };";
    let spec = |fields: &str| format!("{types} struct s {{ {fields} }};");
    let plain = spec("t atime; t mtime;");
    for (fields, is_moved) in [
        ("m x; a y;", true),
        ("t mtime; int s; int n;", true),
        ("struct { t mtime; t atime; } both;", true),
        ("a x; m y;", false),
        ("a atime; m mtime;", false),
        ("t atime; int s; int n;", false),
        ("struct { t atime; t mtime; } mtime;", false),
    ] {
        for found in [brief(&plain, &spec(fields), &[]), brief(&spec(fields), &plain, &[])] {
            assert!(
                if is_moved { found.starts_with("changed") } else { found.is_empty() },
                "{fields}: {found}"
            );
        }
    }
}

#[test]
fn procedures_are_paired_by_number() {
    let program = |procedures: &str| {
        format!("program P {{ version V {{ void NOP(void) = 0; {procedures} }} = 1; }} = 9;")
    };
    for (procedures, expected) in [
        ("«|int F(int) = 1;»", "wider V"),
        ("«int F(int) = 1;|»", "narrower V.F"),
        ("int «F|G»(int) = 1;", "renamed V.F"),
        ("int F(int) = «1|2»;", "changed V.F"),
        ("«int F(void)|void F(int)» = 1;", "changed V.F.arguments, changed V.F.result"),
        ("int F(int «|, int») = 1;", "changed V.F.arguments"),
    ] {
        check(&[(&program(procedures), expected)], &[]);
    }
    check(
        &[(
            "program P { version V { void A(void) = 0; void B(void) = 1; } = 1; } = «8|9»;",
            "changed P",
        )],
        &[],
    );
}

#[test]
fn options_apply_to_both_versions() {
    let attrs = "struct attrs { unsigned mask<>; opaque values<>; }; const ATTRS_A = 0; typedef string attrs_a<N>;";
    let more = "const ATTRS_B = 40; typedef hyper attrs_b;";
    let flags = ["--bitmap", "attrs", "-D", "N=4"];
    check(
        &[
            (&format!("{attrs} «|{more}»"), "wider attrs"),
            (&format!("{attrs} «{more}|»"), "narrower attrs.b!"),
        ],
        &flags,
    );

    scratch("diff-shared.x", "typedef int id;");
    let spec = |ty: &str| {
        format!(
            "#include <diff-shared.x>\nstruct s {{ id a; }}; struct t {{ {ty} b; undefined c; }};"
        )
    };
    let run =
        diff(&spec("int"), &spec("hyper"), &["-I", env!("CARGO_TARGET_TMPDIR"), "--type", "s"]);
    assert_eq!(
        (run.code, &*run.out),
        (0, "No findings: what both versions have is the same on the wire.\n")
    );
}

#[test]
fn the_text_has_the_worst_first_with_both_places() {
    let old = "enum e { A };\nstruct s {\n  string name<5>;\n  int size;\n};";
    let new = "enum e { A,\n  B };\nstruct s {\n  string name<4>;\n  unsigned size;\n};";
    let [old_path, new_path] = versions(old, new);
    let expected = "\
changed: s.size: It was `int` and is now `unsigned int`.
  old: OLD:4
  new: NEW:5

narrower: s.name: The bound was 5 and is now 4.
  old: OLD:3
  new: NEW:4
  a value of `s` that the new version refuses: 00000005616161616100000000000000

wider: e: The member `B` is new.
  old: OLD:1
  new: NEW:2

3 findings: 1 changed, 1 narrower, 1 wider.
";
    assert_eq!(
        diff(old, new, &[]).out.replace(&old_path, "OLD").replace(&new_path, "NEW"),
        expected
    );
}

#[test]
fn findings_use_the_numbers_and_names_of_the_text() {
    for (spec, expected) in [
        (
            "union u switch (unsigned k) { case 0: void; «case 4000000000: int x;|» };",
            "narrower u.x: The case 4000000000 is gone.",
        ),
        (
            "program P { version V { void F(void) = 1; } = 1; } = «4000000000|4000000001»;",
            "changed P: The program `P` had the number 4000000000 and now has 4000000001.",
        ),
        ("enum e { A = «-1|-2» };", "changed e: The member `A` had the number -1 and now has -2."),
        (
            "struct s { struct { struct { «char|int» c; } b<>; } a; s *next; }; typedef s *all;",
            "changed s.a.b.c: It was `short` or `char` and is now `int`.",
        ),
        (
            "union u switch (enum { A «|, B» } k) { case A: void; };",
            "wider u.k: The member `B` is new.",
        ),
        (
            "struct s { int «*a|a<5>»; };",
            "wider s.a: It was optional data and is now an array of at most 5.",
        ),
        (
            "enum e { A, B }; union u switch (e k) { case A: void; «|case B: int b;» default: void; };",
            "changed u: The case `B` had no data, and now has `b`.",
        ),
        (
            "union u switch (int k) { case 0: «case 1:|» int x; default: void; };",
            "changed u.x: The case 1 had `x`, and now has no data.",
        ),
        (
            "enum f { A = 1, B = 4 }; union u switch («int|f» k) { case 1: int x; «|default: void;» };",
            "wider u: The default arm is new.",
        ),
        (
            "union u switch (int «k|j») { case 0: void; };",
            "renamed u: The discriminant `k` is now called `j`.",
        ),
        (
            "enum e { A, B }; union u switch («int|e» k) { case 0: void; default: int x; };",
            "narrower u.x: The case 2 is gone.",
        ),
    ] {
        let all = findings(&side(spec, 0), &side(spec, 1), &[]);
        let [verdict, path, message] =
            ["verdict", "path", "message"].map(|key| all[0][key].as_str().unwrap());
        assert_eq!((&*format!("{verdict} {path}: {message}"), all.len()), (expected, 1), "{all:?}");
    }
}

#[test]
fn an_error_says_which_version_has_it() {
    let run = diff("struct s { a x; };", "struct s { b x; };", &[]);
    assert_eq!(run.code, 1);
    assert!(
        run.err.contains("in the old version: undefined type `a`")
            && run.err.contains("in the new version: undefined type `b`"),
        "{}",
        run.err
    );
    let run = diff("typedef int a;", "typedef int b;", &["--type", "a"]);
    assert!(
        run.code == 1 && run.err.contains("in the new version: the specification has no type `a`"),
        "{}",
        run.err
    );
}

#[test]
fn a_missing_example_says_why() {
    for (old, new, why) in [
        ("typedef opaque t<>;", "typedef opaque t<2000000>;", "more than 1 MiB"),
        ("typedef hyper t<>;", "typedef hyper t<4000000000>;", "more than 1 MiB"),
        ("struct s { string a<1>; };", "struct s { string a<0>; int b; int c; };", ""),
        (
            "typedef string a<2>; program P { version V { a F(void) = 1; } = 1; } = 1;",
            "typedef string b<1>; program P { version V { b F(void) = 1; } = 1; } = 1;",
            "one name in both",
        ),
    ] {
        let all = findings(old, new, &[]);
        let narrower = all.iter().find(|finding| finding["verdict"] == "narrower").unwrap();
        assert!(narrower["message"].as_str().unwrap().contains(why), "{narrower}");
        assert_eq!(narrower.get("example").is_some(), why.is_empty());
    }
}

#[test]
fn deep_and_exponential_structs_end() {
    let tower = |name: &str, floors: usize, fields: &str| -> String {
        let floor = |at: usize| {
            format!(
                "struct {name}{} {{ {} }};",
                at + 1,
                fields.replace('#', &format!("{name}{at}"))
            )
        };
        format!(
            "struct {name}0 {{ int v; }}; {} typedef {name}{floors} top;",
            (0..floors).map(floor).collect::<String>()
        )
    };
    assert!(
        brief(&tower("a", 60, "# x; # y;"), &tower("b", 38, "# x; # y; # z;"), &[])
            .starts_with("changed")
    );
    let deep = tower("a", 20_000, "int n; # x;");
    assert_eq!(brief(&deep, &deep.replace("int v;", "hyper v;"), &[]), "changed a0.v");
    // Only `top` has one name in both, so the example would have to pass every floor.
    let old = deep.replace("int v;", "string v<2>;");
    let new = tower("b", 20_000, "int n; # x;").replace("int v;", "string v<1>;");
    assert!(diff(&old, &new, &[]).out.contains("nested too deeply"));
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_is_the_same_as_itself_and_nfs_grows() {
    let files = |compilation: &xdr_tests::corpus::Compilation| {
        Vec::from_iter(compilation.files.iter().map(|path| path.display().to_string()))
    };
    let all = xdr_tests::corpus::compilations();
    let run = |new: &xdr_tests::corpus::Compilation,
               old: &xdr_tests::corpus::Compilation,
               flags: &[&str]| {
        let defines = new.defines.iter().map(|(name, value)| format!("-D{name}={value}"));
        let words: Vec<String> = files(new)
            .into_iter()
            .chain(defines)
            .chain(["--against".to_owned()])
            .chain(files(old))
            .collect();
        xdr(
            &[&["diff", "--json"], flags, &Vec::from_iter(words.iter().map(String::as_str))]
                .concat(),
            b"",
        )
    };
    for spec in &all {
        let same = run(spec, spec, &[]);
        assert_eq!((same.code, &*same.out), (0, ""), "{}: {}", spec.name, same.err);
    }
    let nfs = |start: &str| all.iter().find(|spec| spec.name.starts_with(start)).unwrap();
    let grown = run(nfs("nfs42_"), nfs("nfs41_"), &["--bitmap", "fattr4"]).out;
    assert!(
        grown.contains("The member `OP_SEEK` is new.")
            && grown.contains("The attribute `sec_label` is new."),
        "{grown}"
    );
}
