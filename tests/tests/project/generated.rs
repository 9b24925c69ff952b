//! Builds generated types in debug and release, and holds each to the manual's promises.
//!
//! `XDR_SEEDS=100..200` chooses the families.

use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use xdr_tests::generated::{Family, package};

const SEEDS: Range<u64> = 0..100;
/// How many families one program has.
const BATCH: usize = 100;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("XDR_SEEDS") else { return SEEDS };
    let (start, end) = text.split_once("..").expect("a range, as in 100..200");
    start.parse().unwrap()..end.parse().unwrap()
}

/// A package whose library has the families, so that `pub` means something.
struct Package {
    folder: PathBuf,
    profile: &'static str,
    /// What has gone wrong, by seed.
    failures: BTreeMap<u64, String>,
}

impl Package {
    fn write(&self, seeds: &[u64]) {
        package::start(&self.folder, "families");
        let source = self.folder.join("src");
        let (mut library, mut table) = ("use xdr_core as wire;\n".to_owned(), String::new());
        for &seed in seeds {
            fs::write(source.join(format!("seed{seed}.rs")), Family::new(seed).module()).unwrap();
            library += &format!("pub mod seed{seed};\n");
            table += &format!("({seed}, families::seed{seed}::calls), ");
        }
        library += "const _: wire::Options = wire::Options::new();\n";
        fs::write(source.join("lib.rs"), library).unwrap();
        let main = format!(
            "#[global_allocator]\nstatic ALLOCATOR: xdr_tests::counting::Counting = xdr_tests::counting::Counting;\n\
             fn main() {{ xdr_tests::generated::promises::main(&[{table}]) }}"
        );
        fs::write(source.join("main.rs"), main).unwrap();
    }

    fn cargo(&self, command: &str, arguments: &[&str]) -> (Output, String) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            command,
            "--quiet",
            "--offline",
            "--target-dir",
            "../generated-target",
            "--profile",
            self.profile,
        ]);
        let output = cargo.args(arguments).current_dir(&self.folder).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        (output, said)
    }

    /// Builds `seeds`, without those that draw an error or a warning.
    fn build(&mut self, mut seeds: Vec<u64>) {
        loop {
            self.write(&seeds);
            let (output, said) = self.cargo("build", &["--message-format", "short"]);
            let count = seeds.len();
            seeds.retain(|&seed| {
                let lines =
                    said.lines().filter(|line| line.starts_with(&format!("src/seed{seed}.rs")));
                let first_lines: String = lines.take(3).map(|line| format!("{line}\n")).collect();
                first_lines.is_empty() || self.failures.insert(seed, first_lines).is_some()
            });
            if seeds.len() == count {
                return assert!(output.status.success() && said.is_empty(), "{said}");
            }
        }
    }

    /// Runs the program, and again after each seed that ends it.
    fn run(&mut self) {
        let mut first = 0;
        loop {
            let (Output { status, stdout, .. }, said) =
                self.cargo("run", &["--", &first.to_string()]);
            if status.success() {
                return;
            }
            let seed: u64 =
                String::from_utf8_lossy(&stdout).lines().last().expect(&said).parse().unwrap();
            self.failures.insert(seed, said);
            first = seed + 1;
        }
    }
}

fn hold(profile: &'static str) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("generated-{profile}"));
    let mut package = Package { folder, profile, failures: BTreeMap::new() };
    let (mut failed, seeds) = (Vec::new(), Vec::from_iter(seeds()));
    for batch in seeds.chunks(BATCH) {
        package.build(batch.to_vec());
        package.run();
        for (seed, said) in std::mem::take(&mut package.failures) {
            eprintln!("== seed {seed}, {profile}:\n{said}\n{}", Family::new(seed).types());
            failed.push(seed);
        }
    }
    let types: usize = seeds.iter().map(|&seed| Family::new(seed).definitions()).sum();
    let bounded: usize = seeds.iter().map(|&seed| Family::new(seed).bounded()).sum();
    eprintln!(
        "{profile}: {} families of {types} types, of which {bounded} are bounded",
        seeds.len()
    );
    assert!(bounded > 0 && failed.is_empty(), "these seeds fail: {failed:?}");
}

#[test]
#[ignore = "builds hundreds of types, which takes minutes"]
fn in_a_debug_build() {
    hold("dev");
}

#[test]
#[ignore = "builds hundreds of types, which takes minutes"]
fn in_a_release_build() {
    hold("release");
}
