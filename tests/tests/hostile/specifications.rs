//! What the compiler allocates for the largest specifications that it takes.

use std::path::PathBuf;

use xdr_compiler::{Disk, Environment, compile};
use xdr_tests::counting::{Usage, measure};

fn compiled(name: &str, spec: String) -> (bool, Usage) {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, spec).unwrap();
    measure(|| compile(&[path], &Environment::default(), &Disk).result.is_ok())
}

#[test]
fn semicolons_cost_no_more_than_their_text() {
    let (is_accepted, usage) = compiled("semicolons.x", ";".repeat(1 << 20));
    assert!(is_accepted && usage.peak < 5 << 20, "{usage:?}");
}

#[test]
fn no_token_costs_much() {
    let (is_accepted, usage) = compiled("commas.x", ",".repeat((1 << 20) - 1));
    assert!(!is_accepted && usage.peak < 70 << 20, "{usage:?}");
}

/// Each comparison for a suggestion allocates, so the count shows how many there were.
#[test]
fn undefined_names_are_not_compared_with_all_others() {
    let lines = (0..50_000).map(|n| format!("typedef u{n:06} t{n:06};\n"));
    let (is_accepted, usage) = compiled("undefined.x", lines.collect());
    assert!(!is_accepted && usage.calls < 3_000_000, "{usage:?}");
}
