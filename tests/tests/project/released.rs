//! `xdr gen` beside the release's. `tests/scripts/released.sh` builds both commands and runs this.

use std::collections::HashSet;
use std::process::Command;

use xdr_tests::c;
use xdr_tests::corpus::{Compilation, compilations};

/// What the command that `variable` names prints, as one text for each item with its attributes.
fn declarations(variable: &str, compilation: &Compilation, flags: &[&str]) -> HashSet<String> {
    let mut command = Command::new(std::env::var_os(variable).expect(variable));
    command.arg("gen").args(&compilation.files).args(flags);
    command.args(compilation.defines.iter().map(|(name, value)| format!("-D{name}={value}")));
    let text = String::from_utf8(c::run(&mut command, &[])).unwrap();

    let (mut all, mut item) = (HashSet::new(), String::new());
    for line in text.lines().filter(|line| !line.trim_start().starts_with("///")) {
        item += line;
        if line == "}" || line.ends_with(';') && !item.contains('{') || line.ends_with("{}") {
            all.insert(std::mem::take(&mut item));
        } else if line.starts_with("use ") {
            item.clear();
        }
    }
    assert_eq!(item, "", "{}", compilation.name);
    all
}

#[test]
#[ignore = "needs the corpus, and the commands that tests/scripts/released.sh builds"]
fn every_declaration_is_still_printed() {
    let mut count = 0;
    for compilation in compilations() {
        for flags in [&[][..], &["--opaque=Bytes", "--string=String", "--derive=serde::Serialize"]]
        {
            let released = declarations("XDR_RELEASED", &compilation, flags);
            let today = declarations("XDR_TODAY", &compilation, flags);
            let lost = Vec::from_iter(released.difference(&today));
            assert!(lost.is_empty(), "{} has lost {lost:#?}", compilation.name);
            count += released.len();
        }
    }
    assert!(count > 10_000, "{count}");
}
