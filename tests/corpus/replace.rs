//! The part of the build script that writes the modules of `examples/replaced.rs`.

use std::path::PathBuf;

use xdr_compiler::model::{Kind, Model};
use xdr_compiler::{Disk, Environment, Settings, rust};

/// A struct or enum in printed text.
struct Item<'a> {
    /// Its name in the specification, and in Rust.
    declared: &'a str,
    name: &'a str,
    is_bounded: bool,
}

fn items(text: &str) -> Vec<Item<'_>> {
    let items = text.split("\n\n").filter_map(|item| {
        let declared = item.split_once("/// From `")?.1.split_once('`')?.0;
        let (before, rest) = item.split_once("\npub struct ").or(item.split_once("\npub enum "))?;
        let name = rest.split([' ', '(', ';']).next()?;
        Some(Item { declared, name, is_bounded: before.contains("XdrMaxLen") })
    });
    items.collect()
}

fn compile(files: &[PathBuf], environment: &Environment, open: Vec<String>) -> Model {
    let settings = Settings { open, format_2: true, ..Settings::default() };
    let compilation = xdr_compiler::compile_with(files, environment, &settings, &Disk);
    compilation.result.unwrap_or_else(|errors| panic!("{}", errors.join("\n")))
}

/// The module `name`. In its copy of the types, every third struct or union is that of the original.
pub fn module(name: &str, files: &[PathBuf], environment: &Environment) -> String {
    let options = rust::Options { max_len: true, ..rust::Options::default() };
    let model = compile(files, environment, Vec::new());
    let original = rust::generate(&model, &options);
    let all = items(&original);
    let kind = |item: &Item| {
        let definition = model
            .types
            .iter()
            .find(|definition| !definition.anonymous && definition.name == item.declared)?;
        Some(&definition.kind)
    };

    let replaced =
        all.iter().filter(|item| matches!(kind(item), Some(Kind::Struct(_) | Kind::Union(_))));
    let path = |item: &Item| (item.declared.to_owned(), format!("super::original::{}", item.name));
    let environment =
        Environment { externs: replaced.step_by(3).map(path).collect(), ..environment.clone() };
    let enums = all.iter().filter(|item| matches!(kind(item), Some(Kind::Enum(_))));
    let open = enums.map(|item| item.declared.to_owned()).collect();
    let copy = rust::generate(&compile(files, &environment, open), &options);

    // A built-in type is printed only where it is used. The name of a linked list means its item or its node,
    // also by what uses it.
    let kept = items(&copy);
    let is_kept = |item: &Item| kept.iter().any(|other| other.name == item.name);
    let is_list = |item: &Item| matches!(kind(item), Some(Kind::Linked { .. }));
    let bounded = all.iter().filter(|item| item.is_bounded && is_kept(item) && !is_list(item));
    let check = |Item { name, .. }: &Item| {
        let [original, copy] = ["original", "copy"]
            .map(|side| format!("<{side}::{name} as xdr_core::XdrMaxLen>::MAX_LEN"));
        format!("const _: () = assert!({original} == {copy});\n")
    };
    let checks: String = bounded.map(check).collect();
    // Stellar's types are the most varied, so the search of the text cannot have gone wrong unnoticed.
    assert!(name != "stellar" || (environment.externs.len() > 50 && checks.lines().count() > 50));
    format!(
        "pub mod {name} {{\npub mod original {{\n{original}}}\npub mod copy {{\n{copy}}}\n{checks}}}\n"
    )
}
