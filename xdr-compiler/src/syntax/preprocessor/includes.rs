//! `#include`, and the files at the root.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Preprocessor;
use crate::source::Span;
use crate::syntax::MAX_NESTING;

/// The limits on files that are included more than once. Without them, a few lines could have a
/// file read billions of times.
const MAX_REPEATED_BYTES: usize = 64 << 20;
const MAX_REPEATED_TOKENS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Includes {
    /// The sources being read, each with the macro that guards it against a second inclusion.
    pub(super) open: Vec<(usize, Option<Rc<str>>)>,
    /// The sources that have `#pragma once`.
    pub(super) once: HashSet<usize>,
    /// For each source that has been read, the version of the macros at that time.
    seen: HashMap<usize, usize>,
    repeated_bytes: usize,
    repeated_tokens: usize,
}

impl Preprocessor<'_, '_> {
    /// Includes `"name"` or `<name>`, from beside the file that names it or else from a folder.
    pub(super) fn include_named(&mut self, written: &str, span: Span) {
        let between = |open: char, close: char| written.strip_prefix(open)?.strip_suffix(close);
        let Some(name) = between('"', '"').or_else(|| between('<', '>')) else {
            return self.lose(Some(span), "`#include` needs a file name in quotes".to_owned());
        };
        let beside = self.sources.all[span.source].path.as_deref().and_then(Path::parent);
        let folders = self.settings.include_folders.iter().map(PathBuf::as_path);
        let paths: Vec<PathBuf> = [beside.unwrap_or(Path::new(""))]
            .into_iter()
            .chain(folders)
            .map(|folder| folder.join(name))
            .collect();
        self.include(&paths, Some(span));
    }

    /// Reads the first of `paths` that exists. A root has no `span`.
    pub(super) fn include(&mut self, paths: &[PathBuf], span: Option<Span>) {
        let source = match self.sources.load(paths) {
            Ok(source) => source,
            Err(message) => {
                let error = self.errors.error(span, message);
                if span.is_some() {
                    error
                        .help("name its folder with `include(\"folder\")`, or `-I` in the command");
                }
                return self.text_is_missing = true;
            }
        };
        let last_version = self.includes.seen.get(&source).copied();
        // If no macro has changed, a file that is included again between two definitions would only
        // define the same names again.
        let says_nothing_new =
            self.is_between_definitions() && last_version == Some(self.macros.version);
        let is_read_once =
            span.is_none() || self.settings.format_1 || self.includes.once.contains(&source);
        if self.includes.open.iter().any(|(open, _)| *open == source) {
            return self.check_cycle(source, span);
        }
        if says_nothing_new || (is_read_once && last_version.is_some()) {
            return;
        }
        if self.includes.open.len() >= MAX_NESTING {
            self.lose(span, format!("includes nest deeper than the limit of {MAX_NESTING}"));
        } else if last_version.is_some() {
            self.read_again(source, span);
        } else {
            self.includes.seen.insert(source, self.macros.version);
            self.read(source);
        }
    }

    fn is_between_definitions(&self) -> bool {
        self.open_braces == 0 && self.text.tokens.last().is_none_or(|last| last.is(";"))
    }

    fn read_again(&mut self, source: usize, span: Option<Span>) {
        let Includes { repeated_bytes, repeated_tokens, seen, .. } = &mut self.includes;
        // Each inclusion counts as at least 1 KiB, because even a short file takes time to find.
        *repeated_bytes += self.sources.all[source].text.len().max(1 << 10);
        if *repeated_bytes > MAX_REPEATED_BYTES || *repeated_tokens > MAX_REPEATED_TOKENS {
            let limit = format!("{} MiB or {MAX_REPEATED_TOKENS} tokens", MAX_REPEATED_BYTES >> 20);
            return self.lose(span, format!("files are included again past the limit of {limit}"));
        }
        seen.insert(source, self.macros.version);
        let before = self.text.size;
        let repeated = *repeated_tokens;
        self.read(source);
        self.includes.repeated_tokens = repeated + self.text.size.saturating_sub(before);
    }

    fn check_cycle(&mut self, source: usize, span: Option<Span>) {
        let Includes { open, once, .. } = &self.includes;
        let unguarded = |guard: &Option<Rc<str>>| {
            !guard.as_ref().is_some_and(|name| self.macros.is_defined(name))
        };
        if !once.contains(&source)
            && open.iter().any(|(open, guard)| *open == source && unguarded(guard))
        {
            let cycle = open.iter().map(|(open, _)| *open).skip_while(|&open| open != source);
            let names: Vec<&str> =
                cycle.chain([source]).map(|open| &*self.sources.all[open].name).collect();
            self.errors.error(span, format!("include cycle: {}", names.join(" includes ")));
        }
    }
}
