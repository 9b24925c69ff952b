//! Doc comments: the specification's comments, and what rustdoc would not show otherwise.
//!
//! The comments are plain text, so whatever Markdown would read is escaped:
//! nothing becomes a doctest, a link or an HTML tag. Lists and tables are fenced as text instead.

use super::Printer;
use super::comment_blocks::{block_len, fenced, has_words};
use crate::diagnostic::is_bidirectional;
use crate::model::{Definition, Kind, Notation, Number, Shape, Type, TypeId};

impl Printer<'_> {
    /// Whether notes of ours are added to the specification's comments. A plain `xdr gen` adds
    /// none, because people compare what it prints with the copy that they keep.
    fn has_notes(&self) -> bool {
        self.options.expansion || self.options.idiomatic || self.options.max_len
    }

    /// The `///` lines for `comment`, and then a paragraph for each of `notes`, which are Markdown.
    pub(super) fn docs(
        &self,
        comment: &[String],
        notes: impl IntoIterator<Item = String>,
        indent: &str,
    ) -> String {
        let mut text = doc_comment(comment, indent);
        for note in notes.into_iter().filter(|_| self.has_notes()) {
            text.extend((!text.is_empty()).then(|| format!("{indent}///\n")));
            text += &format!("{indent}/// {note}\n");
        }
        text
    }

    /// The docs of the item `rust_name`, which the specification calls `name`.
    pub(super) fn named_docs(
        &self,
        comment: &[String],
        name: &str,
        rust_name: &str,
        indent: &str,
    ) -> String {
        self.docs(comment, [name_note(name)], indent) + &self.doc_alias(name, rust_name, indent)
    }

    /// The attribute by which rustdoc's search finds the item `rust_name` as `name`.
    pub(super) fn doc_alias(&self, name: &str, rust_name: &str, indent: &str) -> String {
        // Rust refuses an alias that is the item's own name.
        if !self.has_notes() || name == rust_name.trim_start_matches("r#") {
            return String::new();
        }
        format!("{indent}#[doc(alias = {name:?})]\n")
    }

    /// The `#[doc(alias)]` of the type `id`, if the specification gives it a name.
    pub(super) fn type_alias(&self, id: TypeId) -> String {
        let Definition { name, anonymous, .. } = self.source_of(id);
        if *anonymous { String::new() } else { self.doc_alias(name, &self.names.types[id], "") }
    }

    /// The definition that the type `id` comes from. For the item of a list, that is its node.
    fn source_of(&self, id: TypeId) -> &Definition {
        &self.model.types[self.plan.nodes.get(&id).copied().unwrap_or(id)]
    }

    /// The specification's name for `number`, if it is written as one.
    pub(super) fn name_of(&self, number: Number) -> Option<&str> {
        match number.notation {
            Notation::Constant(id) => Some(&self.model.constants[id].name),
            Notation::Member(id, index) => Some(&self.model.members(Type::Named(id))?[index].name),
            _ => None,
        }
    }

    /// A sentence that gives the bound of a field. Rustdoc does not show the attribute `max`.
    pub(super) fn bound_note(&self, shape: Shape) -> Option<String> {
        let (max, unit) = match self.model.declared(shape) {
            Shape::Vector(_, max) => (max?, "element"),
            Shape::Opaque(max) | Shape::String(max) => (max?, "byte"),
            _ => return None,
        };
        let name = self.constant_name(max).map_or(String::new(), |name| format!(" (`{name}`)"));
        Some(format!(
            "At most {} {unit}{}{name}.",
            max.value,
            if max.value == 1 { "" } else { "s" }
        ))
    }

    /// What the specification calls the type `id`, and in which file.
    pub(super) fn origin_note(&self, id: TypeId) -> String {
        let Definition { name, anonymous, kind, origin, .. } = self.source_of(id);
        let is_safe = |char: char| char.is_alphanumeric() || "._-+ ".contains(char);
        let place = match origin.file.and_then(|file| self.model.file_names.get(&file)) {
            Some(file) => format!("`{}`", file.replace(|char: char| !is_safe(char), "?")),
            None if matches!(kind, Kind::Extern(_)) => return name_note(name),
            None => "C's RPC headers".to_owned(),
        };
        if *anonymous {
            format!("From an unnamed type in {place}.")
        } else {
            format!("From `{name}` in {place}.")
        }
    }
}

pub fn name_note(name: &str) -> String {
    format!("`{name}` in the specification.")
}

/// Rewrites each `///` line of `text` as a `#[doc]` attribute. When a macro parses such a comment,
/// rust-analyzer leaves one of its slashes in the text.
pub fn as_attributes(text: &str) -> String {
    let line = |line: &str| match line.trim_start().strip_prefix("///") {
        Some(comment) => format!("#[doc = {comment:?}]\n"),
        None => format!("{line}\n"),
    };
    text.lines().map(line).collect()
}

/// The `///` lines for `comment`, each after `indent`.
pub fn doc_comment(comment: &[String], indent: &str) -> String {
    let is_unseen =
        |char: char| char.is_whitespace() || char.is_control() || is_bidirectional(char);
    let comment: Vec<String> = comment.iter().map(|line| line.replace(is_unseen, " ")).collect();
    let mut lines: Vec<String> = Vec::new();
    let mut after_gap = false;
    let mut rest = &comment[..];
    while let Some(line) = rest.first() {
        let block = block_len(rest);
        if has_words(line) {
            lines.extend((after_gap && !lines.is_empty()).then(String::new));
            match block {
                Some(len) => lines.extend(fenced(&rest[..len])),
                None => lines.push(prose(line)),
            }
        }
        after_gap = !has_words(line);
        rest = &rest[block.unwrap_or(1)..];
    }
    lines.iter().map(|line| format!("{indent}/// {line}").trim_end().to_owned() + "\n").collect()
}

/// The words of `line`, escaped.
fn prose(line: &str) -> String {
    let mut text = String::new();
    for (index, word) in line.split_whitespace().enumerate() {
        text.extend((index > 0).then_some(' '));
        escape(word, index == 0, &mut text);
    }
    text
}

fn escape(word: &str, starts_line: bool, out: &mut String) {
    if let Some((before, url, after)) = split_url(word) {
        escape(before, starts_line, out);
        *out += &format!("<{url}>");
        // A second URL in the same word is broken up, since rustdoc would warn of a bare one.
        return escape(&after.replace("://", ":/ /"), false, out);
    }
    let is_numbered =
        starts_line && word.trim_start_matches(|char: char| char.is_ascii_digit()).len() == 1;
    let inner = word.trim_matches(|char: char| !char.is_alphanumeric());
    let is_identifier =
        !inner.is_empty() && inner.chars().all(|char| char.is_alphanumeric() || char == '_');
    let has_only_inner_underscores =
        is_identifier && word.matches('_').count() == inner.matches('_').count();
    for (at, char) in word.char_indices() {
        let is_markup = match char {
            '\\' | '`' | '*' | '[' | ']' | '<' | '~' | '|' | '&' => true,
            '_' => !has_only_inner_underscores,
            '#' | '>' | '-' | '+' | '=' => starts_line && at == 0,
            '.' | ')' => is_numbered,
            _ => false,
        };
        out.extend(is_markup.then_some('\\'));
        out.push(char);
    }
}

/// The text before a URL in `word`, the URL, and the text after it.
fn split_url(word: &str) -> Option<(&str, &str, &str)> {
    let start = ["http://", "https://"].iter().filter_map(|scheme| word.find(scheme)).min()?;
    let (before, rest) = word.split_at(start);
    let url = rest[..rest.find(['<', '>', '"', '`', '\\']).unwrap_or(rest.len())]
        .trim_end_matches(['.', ',', ';', ')', ']']);
    Some((
        before.strip_suffix('<').unwrap_or(before),
        url,
        rest[url.len()..].trim_start_matches('>'),
    ))
}
