//! Builds `pass/` as users' crates of every edition would, with every warning an error.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Runs `cargo command` on a crate with this `edition`, root file and dependency on `xdr-core`.
fn build(command: &str, edition: &str, root: &str, dependency: &str) {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let name = format!("{}-{edition}", root.replace('/', "-").trim_end_matches(".rs"));
    let folder = scratch.join(&name);
    let (root, core) = (here.join(root), here.join("../xdr-core"));
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = {edition:?}\n[workspace]\n[lib]\npath = {root:?}\n\
         [dependencies]\n{dependency}, path = {core:?} }}\n"
    );
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(here.join("../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([command, "--offline", "--target-dir"]).arg(scratch.join("users"));
    let output = cargo.current_dir(folder).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !said.contains("warning"), "{said}");
}

#[test]
#[ignore = "needs clippy"]
fn right_code_is_clean_in_every_edition() {
    for edition in ["2018", "2021", "2024"] {
        build("clippy", edition, "pass/lib.rs", r#"xdr-core = { features = []"#);
    }
}

/// If anything linked `std`, its panic handler would clash with this crate's.
#[test]
#[ignore = "builds a crate of its own"]
fn no_std_builds_under_another_name() {
    let dependency =
        r#"wire = { package = "xdr-core", default-features = false, features = ["derive"]"#;
    build("build", "2024", "no_std.rs", dependency);
}
