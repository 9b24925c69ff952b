//! Prints a compilation with and without `inline_typedefs`, and has Rust compare the greatest sizes.

use std::path::PathBuf;

use xdr_compiler::{Disk, Environment, Settings, rust};

pub fn module(name: &str, files: &[PathBuf], environment: &Environment, views: bool) -> String {
    let bitmaps = Vec::from_iter(name.starts_with("nfs4").then(|| "fattr4".to_owned()));
    let settings = Settings { procedures: true, bitmaps, ..Settings::default() };
    let model = xdr_compiler::compile_with(files, environment, &settings, &Disk).result.unwrap();
    let sized = rust::Options { max_len: true, ..rust::Options::default() };
    let wrapped = rust::generate(&model, &sized);
    let every = rust::Options {
        inline_typedefs: true,
        idiomatic: true,
        short_names: true,
        utf8: true,
        bytes: true,
        views,
        derives: ["Eq", "Hash", "PartialOrd", "Ord", "Copy"].map(str::to_owned).to_vec(),
        ..sized
    };
    let inlined = rust::generate(&model, &every);

    let compare = |ty: &str| {
        let [old, new] = ["wrapped", "inlined"]
            .map(|form| format!("<{form}::{ty} as xdr_core::XdrMaxLen>::MAX_LEN"));
        format!("const _: () = assert!({old} == {new});\n")
    };
    let checks: String = bounded_types(&wrapped).map(compare).collect();
    assert!(!checks.is_empty() || !wrapped.contains("XdrMaxLen"));
    format!(
        "pub mod {name} {{\npub mod wrapped {{\n{wrapped}}}\npub mod inlined {{\n{inlined}}}\n{checks}}}\n"
    )
}

/// The name of each type in `text` that derives `XdrMaxLen`.
fn bounded_types(text: &str) -> impl Iterator<Item = &str> {
    text.split("#[derive(").skip(1).filter_map(|item| {
        let (derives, rest) = item.split_once("\npub ")?;
        derives.contains("XdrMaxLen").then(|| rest.split([' ', '(']).nth(1))?
    })
}
