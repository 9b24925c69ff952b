//! Silences the few of clippy's lints that a specification's own names and sizes provoke.
//!
//! Each `allow` is printed only where its lint may fire, because it would be an error in a crate
//! that forbids the lint.

use heck::ToSnakeCase;

use super::Printer;

fn is_acronym(name: &str) -> bool {
    name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// Whether the variants repeat a word of each other's, or the name of their enum.
fn are_repetitive(name: &str, variants: &[&str]) -> bool {
    let words: Vec<String> = variants.iter().map(|variant| variant.to_snake_case()).collect();
    let all_share =
        |word: fn(&str) -> &str| words.iter().all(|variant| word(variant) == word(&words[0]));
    variants.len() > 2
        && (all_share(|words| {
            words.split(|char: char| !char.is_ascii_alphabetic()).next().unwrap_or(words)
        }) || all_share(|words| words.rsplit('_').next().unwrap_or(words))
            || variants.iter().any(|variant| variant.starts_with(name) || variant.ends_with(name)))
}

impl Printer<'_> {
    fn allow(&self, lints: &[(&str, bool)]) -> String {
        // Clippy leaves the expansions of other crates' macros alone.
        let fired = lints.iter().filter(|(_, may_fire)| *may_fire && !self.options.expansion);
        fired.map(|(lint, _)| format!("#[allow(clippy::{lint})]\n")).collect()
    }

    pub(super) fn allow_acronym(&self, name: &str) -> String {
        self.allow(&[("upper_case_acronyms", is_acronym(name))])
    }

    pub(super) fn allow_for_variants(
        &self,
        name: &str,
        variants: &[&str],
        is_large: bool,
    ) -> String {
        self.allow(&[
            ("enum_variant_names", are_repetitive(name, variants)),
            ("large_enum_variant", is_large),
            (
                "upper_case_acronyms",
                !is_acronym(name) && variants.iter().any(|variant| is_acronym(variant)),
            ),
        ])
    }
}
