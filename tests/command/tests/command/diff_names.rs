//! What `xdr diff` makes of names that move, and that it reports every place.

use crate::diff::{check, findings, side};

fn program(types: &str, procedures: &str) -> String {
    format!("{types} program P {{ version V {{ {procedures} }} = 1; }} = 9;")
}

fn messages(spec: &str) -> Vec<String> {
    let all = findings(&side(spec, 0), &side(spec, 1), &[]);
    all.iter().map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_global_name_that_lives_on_elsewhere_is_not_renamed() {
    let versions = |first: &str, second: &str| {
        format!(
            "program P {{ version V {{ void {first}(int) = 1; }} = 1; version W {{ void {second}(int) = 1; }} = 2; }} = 9;"
        )
    };
    check(
        &[
            ("enum color { RED }; enum op { KEEP }; struct s { «color|op» f; };", "changed s.f"),
            ("enum a { «X|Y» }; enum b { «Y|X» };", "changed a, changed b"),
            (&versions("«GET|DEL»", "«DEL|GET»"), "changed V.GET, changed W.DEL"),
            (&versions("GET", "«GET|FETCH»"), "renamed W.GET"),
            (&versions("«GET|FETCH»", "«GET|FETCH»"), "renamed V.GET, renamed W.GET"),
            (
                "const A = 1; const B = 1; union u switch (int d) { case «A|B»: void; };",
                "changed u",
            ),
            (
                "«|enum e { NO, YES };» struct s { «bool|e» f; }; «|struct t { bool a; bool b; };»",
                "renamed s.f, renamed s.f",
            ),
            (
                "union a switch (int d) { case 1: int «x|y»; }; union b switch (int d) { case 1: int «y|x»; };",
                "changed a.x, changed b.y",
            ),
            (
                "union u switch (int d) { case 0: void; «|case 5: int size;» default: int err; };",
                "changed u.err",
            ),
            (
                "union u switch (int «k|z») { case 0: void; }; struct m { u a; int «z|k»; };",
                "changed u, changed m.z",
            ),
        ],
        &[],
    );
}

#[test]
fn a_fields_name_counts_only_within_a_message() {
    let both = "typedef int id; struct a { id «len|size»; }; struct b { id «size|bytes»; };";
    check(
        &[
            (both, "renamed a.len, renamed b.size"),
            (&program(both, "b F(a) = 1;"), "renamed a.len, renamed b.size"),
            (&program(both, "void F(a, b) = 1;"), "changed b.size, renamed a.len"),
            (&format!("{both} struct m {{ a one; b *two; }};"), "changed b.size, renamed a.len"),
            (
                "«|struct ts { int sec; int nsec; };» struct s { «int sec; int time;|ts time;» };",
                "renamed s.time",
            ),
            ("struct s { «int a; int b;|struct { int b; int y; } b;» };", "changed s.b"),
        ],
        &[],
    );
}

#[test]
fn arguments_are_known_by_their_names_and_types() {
    let ids =
        "typedef int uid; typedef int gid; struct a { gid g; uid u; }; struct b { uid u; gid g; };";
    for (procedure, expected) in [
        ("«int uid, int gid|int gid, int uid»", "changed V.F"),
        ("«uid, gid|a»", "changed V.F"),
        ("«a|uid, gid»", "changed a.g"),
        ("«uid, gid|b»", ""),
        ("«b|uid, gid»", ""),
        ("«uid, gid, gid, uid|b, a»", ""),
        ("int «uid|user»", "renamed V.F"),
        ("int «uid|»", ""),
    ] {
        check(&[(&program(ids, &format!("void F({procedure}) = 1;")), expected)], &[]);
    }
}

#[test]
fn a_case_under_default_has_its_name_too() {
    let under_default =
        "enum e { A, B, C }; union u switch (e d) { case A: void; default: int x; };";
    let listed =
        "enum e { A, B, C }; union u switch (e d) { case A: void; case B: case C: int x; };";
    let constants = "const A = 0; const B = 2; const C = 1; union u switch (int d) { case A: void;";
    for old in [under_default, listed] {
        for arm in ["case B: case C: int x; };", "default: int x; };"] {
            let all = findings(old, &format!("{constants} {arm}"), &["--type", "u"]);
            assert!(
                all[0]["message"].as_str().unwrap().contains("`B` had the number 1 and now has 2"),
                "{all:?}"
            );
        }
    }
}

#[test]
fn an_integer_is_wider_than_an_enum_that_it_holds() {
    check(
        &[
            (
                "enum e { A = -1, B }; struct s { «e|int» a; «bool|unsigned» b; };",
                "wider s.a, wider s.b",
            ),
            (
                "enum e { A = 0x80000000 }; struct s { «e|unsigned» a; «e|int» b; };",
                "changed s.b, wider s.a",
            ),
            (
                "enum e { A = -1, B = 300 }; struct s { «e|unsigned» a; «e|unsigned char» b; };",
                "changed s.a, changed s.b",
            ),
            (
                "enum e { A }; struct s { «e|hyper» a; «e|float» b; «int *|int »c; };",
                "changed s.a, changed s.b, changed s.c",
            ),
            (
                "«enum e { A, B };|const A = 1; const B = 0;» struct s { «e|int» a; };",
                "changed s.a",
            ),
        ],
        &[],
    );
}

#[test]
fn a_member_that_was_never_sent_may_go() {
    let spec = "enum e { A, B «, C|» }; union u switch (e d) { case A: void; };";
    let holders = format!(
        "{spec} struct s {{ u one; e two; }};
         union v switch (e d) {{ case A: void; default: void; }}; struct t {{ u a; v b; }};"
    );
    check(&[(&holders, "")], &["--type", "u"]);
    check(&[(&holders, "narrower e!")], &["--type", "s"]);
    check(&[(&holders, "narrower e!")], &["--type", "t"]);
}

#[test]
fn each_edited_place_is_reported() {
    let types = "typedef string big<9>; typedef string small<2>; struct x { big a; }; struct y { small a; };";
    check(
        &[
            (
                &format!("{types} struct s {{ «big|small» a; «big|small» b; «x|y» c; }};"),
                "narrower s.a!, narrower s.b!, narrower s.c!",
            ),
            (
                &program(types, "«x|y» F(void) = 1; «x|y» G(void) = 2;"),
                "narrower V.F.result, narrower V.G.result",
            ),
            (
                "union u switch (int d) { case 0: void; «|case 1: case 2: case 3: int x;» default: void; };",
                "changed u, changed u, changed u",
            ),
            (
                "struct s { «int a; int b;|struct { int b; int a; } g;» string c<«2|1»>; };",
                "changed s.a, narrower s.c!",
            ),
        ],
        &[],
    );
}

#[test]
fn a_message_names_what_differs() {
    let types = "struct two { int a; int b; }; struct three { int a; int b; int c; };";
    assert_eq!(
        messages(&program(types, "void F(int, «two|three») = 1;")),
        ["Argument 2: The field `c` is new. It is `int`, and comes after `b`."]
    );
    assert_eq!(
        messages(&program(types, "void F(two, int, «three, int|void») = 1;")),
        ["It was 4 values in a row and is now 2 values in a row."]
    );
    assert_eq!(
        messages("enum op { GET, PUT, «|DEL,» MAX };"),
        ["The member `MAX` had the number 2 and now has 3. The new member `DEL` has the number 2."]
    );
    assert_eq!(
        messages("enum op { GET, PUT, «DEL,|» MAX };"),
        [
            "The member `MAX` had the number 3 and now has 2. The member `DEL`, which had the number 2, is gone."
        ]
    );
}

#[test]
fn two_blocks_of_one_version_are_both_compared() {
    let blocks = |second: &str| {
        program("", "void NOP(void) = 0; int A(int) = 1;")
            + &format!("program Q {{ version W {{ void PING(void) = 0; {second} }} = 1; }} = 9;")
    };
    check(
        &[
            (&blocks("«int|hyper» B(int) = 2;"), "changed W.B.result"),
            (&blocks("«int B(int) = 2;|»"), "narrower W.B"),
            (&blocks("«int|hyper» B(int) = 1;"), "changed W.B.result"),
            (&blocks("«int B(hyper) = 1;|»"), "narrower W.B"),
        ],
        &[],
    );
}
