//! Comments as doc comments. They are plain text, so whatever Markdown would read is escaped:
//! nothing becomes a doctest, a link or an HTML tag.

use crate::diagnostic::is_bidirectional;

/// The `///` lines for `comment`, each after `indent`.
pub fn doc_comment(comment: &[String], indent: &str) -> String {
    let (mut text, mut after_gap) = (String::new(), false);
    for line in comment {
        // Rules and boxes of punctuation are gaps too.
        if !line.contains(char::is_alphanumeric) {
            after_gap = !text.is_empty();
            continue;
        }
        if std::mem::take(&mut after_gap) {
            text += &format!("{indent}///\n");
        }
        text += indent;
        text += "///";
        let words = line.split(|char: char| {
            char.is_whitespace() || char.is_control() || is_bidirectional(char)
        });
        for (index, word) in words.filter(|word| !word.is_empty()).enumerate() {
            text.push(' ');
            escape(word, index == 0, &mut text);
        }
        text.push('\n');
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
