//! `xdr diff` on the snapshots of generated types, before and after seeded edits.
//!
//! `XDR_EDITS=100..200` chooses the seeds.

use std::fs;
use std::path::Path;
use std::process::Command;

use xdr_tests::generated::edits::Versions;
use xdr_tests::generated::package;

use crate::support::xdr;

/// Builds and runs a program that writes the two snapshots of each seed, and says whether the old values pass.
fn run(folder: &Path, all: &[(u64, Versions)]) -> Vec<bool> {
    package::start(folder, "versions");
    let mut modules = String::new();
    let mut calls = String::new();
    for (seed, Versions { family, old, new, .. }) in all {
        for (side, module) in [("old", old), ("new", new)] {
            fs::write(folder.join(format!("src/{side}{seed}.rs")), module).unwrap();
            modules += &format!("mod {side}{seed};\n");
            calls += &format!(
                "std::fs::write(\"{side}{seed}.snap\", {side}{seed}::snapshot()).unwrap();\n"
            );
        }
        calls += &format!("println!(\"{{}}\", values_pass({family}, new{seed}::THROUGH));\n");
    }
    let main = format!(
        "#![allow(warnings)] use xdr_core as wire; use xdr_tests::generated::edits::values_pass;\n{modules}
         fn main() {{ std::thread::Builder::new().stack_size(1 << 30).spawn(|| {{ {calls} }}).unwrap().join().unwrap() }}"
    );
    fs::write(folder.join("src/main.rs"), main).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline", "--target-dir", "../generated-target"]);
    let output = cargo.current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).lines().map(|line| line == "true").collect()
}

#[test]
#[ignore = "builds hundreds of types, which takes a minute"]
fn each_edit_gets_its_verdict_and_what_passes_keeps_all_old_bytes() {
    let range = std::env::var("XDR_EDITS").unwrap_or(format!("0..{}", 4 * Versions::KINDS));
    let (start, end) = range.split_once("..").expect("a range, as in 100..200");
    let all = Vec::from_iter(
        (start.parse().unwrap()..end.parse().unwrap()).map(|seed| (seed, Versions::new(seed))),
    );
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("versions");
    let passes = run(&folder, &all);
    assert_eq!(passes.len(), all.len());

    let mut failures = String::new();
    let mut compatible = 0;
    for ((seed, versions), values_pass) in all.iter().zip(&passes) {
        let [old, new] = ["old", "new"]
            .map(|side| folder.join(format!("{side}{seed}.snap")).display().to_string());
        let [old_text, new_text] = [&old, &new].map(|path| fs::read_to_string(path).unwrap());
        let run = xdr(&["diff", &new, "--against", &old], b"");
        let is_doubted = !run.err.is_empty();
        let verdict = match run.out.split_once(':').map(|(first, _)| first) {
            _ if old_text == new_text => "same",
            Some(verdict @ ("renamed" | "wider" | "narrower" | "changed")) => verdict,
            _ if is_doubted => "doubt",
            _ => "none",
        };
        let is_expected = versions.verdicts.is_empty()
            || versions.verdicts.contains(&verdict)
            || (versions.has_conversion && versions.verdicts == ["same"] && verdict == "doubt");
        let is_compatible = run.code == 0 && !is_doubted;
        compatible += usize::from(is_compatible);
        let itself = xdr(&["diff", &new, "--against", &new, "--strict", "--json"], b"");
        if !is_expected
            || run.code == 1
            || (is_compatible && !values_pass)
            || (itself.code, &*itself.out) != (0, "")
        {
            failures += &format!(
                "== seed {seed}, {:?}:\n{old_text}{new_text}{}{}\n",
                versions.edits, run.out, run.err
            );
        }
    }
    assert!(failures.is_empty(), "{failures}");
    let refused = passes.iter().filter(|passes| !**passes).count();
    eprintln!(
        "{} pairs, of which {compatible} are compatible and {refused} refuse an old value",
        all.len()
    );
    assert!(compatible > 0 && refused > 0);
}
