//! Errors and warnings, collected so that all are shown at once.

use std::fmt::Write;

use crate::source::{Sources, Span};

/// After so many errors, more are unlikely to help.
const MAX_ERRORS: usize = 100;
/// How many characters of a source line are shown on each side of the error's start.
const MAX_CONTEXT: usize = 100;

pub struct Diagnostic {
    span: Option<Span>,
    message: String,
    related: Option<(Span, &'static str)>,
    help: Option<String>,
}

impl Diagnostic {
    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    pub fn related(&mut self, span: Span, note: &'static str) -> &mut Self {
        self.related = Some((span, note));
        self
    }
}

#[derive(Default)]
pub struct Diagnostics {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Diagnostics {
    pub fn error(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        push(&mut self.errors, span.into(), message.into())
    }

    /// Notes that the specification may not mean to C what it is taken to mean.
    pub fn warning(
        &mut self,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        push(&mut self.warnings, span.into(), message.into())
    }

    /// Whether there is no error.
    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() > MAX_ERRORS
    }

    /// The errors and the warnings.
    pub fn render(self, sources: &Sources) -> (Vec<String>, Vec<String>) {
        (render_all(self.errors, "errors", sources), render_all(self.warnings, "warnings", sources))
    }
}

fn push(all: &mut Vec<Diagnostic>, span: Option<Span>, message: String) -> &mut Diagnostic {
    // The list keeps one entry more than is shown, which is how `render_all` knows that there are
    // more.
    all.truncate(MAX_ERRORS);
    let index = all.len();
    all.push(Diagnostic { span, message, related: None, help: None });
    &mut all[index]
}

fn render_all(mut all: Vec<Diagnostic>, what: &str, sources: &Sources) -> Vec<String> {
    let more =
        (all.len() > MAX_ERRORS).then(|| format!("there are more {what} than these {MAX_ERRORS}"));
    all.truncate(MAX_ERRORS);
    all.sort_by_key(|diagnostic| diagnostic.span);
    all.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    all.iter().map(|diagnostic| render(diagnostic, sources)).chain(more).collect()
}

/// How to give `name` a value from outside.
pub fn define_option(name: &str, value: &str) -> String {
    format!("`define({name} = {value})`, or `-D {name}={value}` in the command")
}

/// The option that chooses format 1, which ignores most of C's preprocessor.
pub const FORMAT_1_OPTION: &str = "`format = 1`, or `--format 1` in the command";

fn render(error: &Diagnostic, sources: &Sources) -> String {
    let mut text: String = error.message.chars().map(printable).collect();
    if let Some(span) = error.span {
        excerpt(&mut text, span, "", sources);
    }
    if let Some((span, note)) = error.related {
        excerpt(&mut text, span, note, sources);
    }
    if let Some(help) = &error.help {
        let _ = write!(text, "\n  = help: {help}");
    }
    text
}

/// Replaces a character that could control a terminal, or that would shift the marks under a source
/// line.
fn printable(char: char) -> char {
    match char {
        '\t' | '\x0c' => ' ',
        _ if char.is_control() || is_bidirectional(char) => char::REPLACEMENT_CHARACTER,
        _ => char,
    }
}

/// Whether `char` changes the direction of the text around it.
pub fn is_bidirectional(char: char) -> bool {
    matches!(char, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn excerpt(out: &mut String, span: Span, note: &str, sources: &Sources) {
    let source = &sources.all[span.source];
    let (before, after) = source.text.split_at(span.start);
    let line = 1 + before.bytes().filter(|&byte| byte == b'\n').count();
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.split('\n').next().unwrap_or_default();
    let column = before.chars().count();

    let shown = before
        .chars()
        .skip(column.saturating_sub(MAX_CONTEXT))
        .chain(after.chars().take(MAX_CONTEXT));
    let shown: String = shown.map(printable).collect();
    let width = after[..after.len().min(span.end - span.start)].chars().count();
    let marks = if note.is_empty() { "^" } else { "-" }.repeat(width.clamp(1, MAX_CONTEXT));
    let margin = " ".repeat(line.to_string().len());
    let indent = " ".repeat(column.min(MAX_CONTEXT));
    let name: String = source.name.chars().map(printable).collect();
    let _ = write!(out, "\n{margin}--> {name}:{line}:{}\n{margin} |\n", column + 1);
    let _ = write!(
        out,
        "{line} | {}\n{margin} | {indent}{}",
        shown.trim_end(),
        format!("{marks} {note}").trim_end()
    );
}
