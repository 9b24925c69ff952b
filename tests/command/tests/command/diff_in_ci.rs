//! What `xdr diff` says of that which it has not compared, and the flags that decide whether a build fails.

use crate::diff::{diff, side};
use crate::support::{Run, scratch};

const RENAMED: &str =
    "struct other { int a; }; struct «ping_req|ping_request» { int id; «|opaque extra<>;» };";

fn run(spec: &str, flags: &[&str]) -> Run {
    diff(&side(spec, 0), &side(spec, 1), flags)
}

#[test]
fn to_compare_nothing_is_an_error() {
    for (spec, cause) in [
        ("«struct s { int a; }; const A = 1;|»", "the new version defines nothing"),
        ("«|struct s { int a; };»", "the old version defines nothing"),
        ("typedef int «a|b»;", "the two versions have no procedure, type or constant in common"),
    ] {
        let run = run(spec, &[]);
        let start = format!("error: nothing is compared, because {cause}");
        assert!(run.code == 1 && run.err.starts_with(&start), "{}", run.err);
    }
}

#[test]
fn what_cannot_be_judged_is_a_doubt() {
    for (spec, named) in [
        (RENAMED, "`--type ping_req=NEW`"),
        ("const MY_VERSION = «1|2»;", "MY_VERSION: The constant was 1 and is now 2."),
        ("const NAME = \"«a|b»\"; typedef int t;", "NAME"),
        ("const N = «1|2»; typedef int t<«N|1»>;", "N"),
    ] {
        let lenient = run(spec, &[]);
        assert_eq!((lenient.code, &*lenient.out), (0, "0 findings. 1 doubt.\n"), "{spec}");
        assert!(
            lenient.err.starts_with("warning: doubt: ") && lenient.err.contains(named),
            "{}",
            lenient.err
        );
        let strict = run(spec, &["--strict", "--json"]);
        assert_eq!((strict.code, strict.out.lines().count(), &*strict.err), (3, 1, ""));
        assert!(strict.out.starts_with(r#"{"verdict":"changed""#), "{}", strict.out);
    }
}

#[test]
fn only_what_the_chosen_types_hold_is_in_doubt() {
    let run = run(&format!("{RENAMED} const V = «1|2»;"), &["--type", "other"]);
    assert_eq!((run.code, &*run.err), (0, ""));
}

#[test]
fn a_type_can_have_two_names() {
    let found = run(RENAMED, &["--type", "other,ping_req=ping_request"]);
    assert!(
        found.code == 3 && found.out.starts_with("changed: ping_req: The field `extra` is new."),
        "{}",
        found.out
    );
    let both = "struct a { int x; a *next; }; struct b { hyper x; b *next; };";
    assert!(run(both, &["--type", "a=b"]).out.ends_with("1 finding: 1 changed.\n"));
    assert!(
        run(both, &["--type", "a=c"])
            .err
            .contains("in the new version: the specification has no type `c`")
    );
}

#[test]
fn strict_lets_only_names_differ() {
    assert_eq!(run("typedef int t<«1|2»>;", &["--strict"]).code, 3);
    assert_eq!(run("struct s { int «a|b»; };", &["--strict"]).code, 0);
}

#[test]
fn a_reviewed_finding_is_left_out() {
    let spec = "enum op { GET, «|DEL,» MAX }; typedef string name<«9|8»>;";
    let printed = run(spec, &["--json"]).out;
    let first = printed.lines().next().unwrap();
    let accepting = |spec: &str, contents: &[u8]| {
        run(spec, &["--accept", &scratch("reviewed.jsonl", contents)])
    };

    let some = accepting(spec, first.as_bytes());
    assert!(
        some.code == 3 && some.out.ends_with("1 finding: 1 narrower. 1 accepted.\n"),
        "{}",
        some.out
    );
    // As Windows' shells and editors save it. The places do not matter, so the definitions may move.
    let marked = format!("\u{feff}{}\r\n", printed.replace('\n', "\r\n"));
    let wide = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
    for contents in [printed.as_bytes(), marked.as_bytes(), &wide] {
        let all = accepting(&format!("\n\n{spec}"), contents);
        assert_eq!((all.code, &*all.out, &*all.err), (0, "0 findings. 2 accepted.\n", ""));
    }

    let other = accepting(&spec.replace("DEL", "PUT"), printed.as_bytes());
    assert!(
        other.code == 3 && other.err.contains("reviewed.jsonl:1: no finding matches"),
        "{}",
        other.err
    );
    for broken in ["{\"verdict\":", "{\"verdict\":\"changed\"}", "changed: op"] {
        let run = accepting(spec, format!("{first}\n{broken}").as_bytes());
        assert!(run.code == 1 && run.err.contains("reviewed.jsonl:2: "), "{}", run.err);
    }
}

#[test]
fn a_finding_says_which_procedures_it_touches() {
    let spec = "enum status { OK «|, BUSY» }; struct reply { status s; };
        program P { version V {
            reply A(void) = 1; reply B(void) = 2; status C(void) = 3; reply D(void) = 4; void E(int, status) = 5;
        } = 1; } = 1;";
    for flags in [&[][..], &["--type", "reply"]] {
        let expected = "  in the arguments of V.E, which old servers may refuse
  in the result of V.A, V.B, V.C and 1 more, which old clients may refuse
";
        let text = run(spec, flags).out;
        assert!(text.contains(expected), "{text}");
    }
    let json: serde_json::Value = serde_json::from_str(&run(spec, &["--json"]).out).unwrap();
    assert_eq!(
        json["in_result"],
        serde_json::json!({ "first": ["V.A", "V.B", "V.C"], "count": 4 })
    );
}
