//! Splits one text into lexemes. It never fails, because text that an `#if` leaves out may be
//! anything. A mistake becomes an invalid token, which the parser reports if it gets there.

use super::integer::Literal;
use super::token::{Kind, Token};
use crate::source::Span;

/// The longer marks come first, so that `<<` is not read as two of `<`.
const PUNCTUATION: [&str; 31] = [
    "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "{", "}", "(", ")", "[", "]", "<", ">", ";",
    ":", ",", "=", "*", "+", "-", "/", "%", "&", "|", "^", "~", "!", "?",
];

pub enum Lexeme<'a> {
    Token(Token),
    Comment(&'a str, Span),
    LineEnd,
    /// The `#` that starts a directive.
    Directive(Span),
    /// A line that starts with `%`, which rpcgen passes through to C. The span is what follows.
    PassedThrough(Span),
}

pub struct Lexer<'a> {
    text: &'a str,
    source: usize,
    at: usize,
    line_is_blank: bool,
}

impl<'a> Lexer<'a> {
    /// Reads the part of `text` that `span` covers.
    pub fn new(text: &'a str, span: Span) -> Self {
        Self { text: &text[..span.end], source: span.source, at: span.start, line_is_blank: true }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, len: usize) -> (&'a str, Span) {
        let start = self.at;
        self.at += len;
        (&self.text[start..self.at], Span { source: self.source, start, end: self.at })
    }

    /// The tokens up to the end of the line, and then an `End`.
    pub fn line(&mut self) -> Vec<Token> {
        let mut tokens = Vec::new();
        loop {
            let (_, here) = self.take(0);
            match self.next() {
                Lexeme::Token(token) if !token.is_end() => tokens.push(token),
                Lexeme::Comment(..) => {}
                _ => {
                    tokens.push(Token::new(Kind::End, here));
                    return tokens;
                }
            }
        }
    }

    pub fn next(&mut self) -> Lexeme<'a> {
        self.skip_blanks();
        let rest = self.rest();
        if rest.starts_with('\n') {
            self.take(1);
            self.line_is_blank = true;
            return Lexeme::LineEnd;
        }
        if let Some(len) = comment_len(rest) {
            let (comment, span) = self.take(len);
            return Lexeme::Comment(comment, span);
        }
        let starts_line = std::mem::take(&mut self.line_is_blank);
        if starts_line && rest.starts_with('#') {
            return Lexeme::Directive(self.take(1).1);
        }
        if starts_line && rest.starts_with('%') {
            self.take(1);
            return Lexeme::PassedThrough(self.take(passed_through_len(self.rest())).1);
        }
        let (kind, len) = token(rest);
        Lexeme::Token(Token { starts_line, ..Token::new(kind, self.take(len).1) })
    }

    /// Skips white space, continued lines, and the invisible marks that editors leave.
    fn skip_blanks(&mut self) {
        let is_blank = |char: char| {
            char != '\n'
                && (char.is_whitespace() || matches!(char, '\u{feff}' | '\u{200b}' | '\x1a'))
        };
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            let continued = rest
                .strip_prefix('\\')
                .and_then(|rest| rest.trim_start_matches(is_blank).strip_prefix('\n'));
            self.at = self.text.len() - continued.unwrap_or(rest).len();
            if continued.is_none() {
                return;
            }
        }
    }
}

fn line_len(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(line_len(text));
    }
    Some(text.strip_prefix("/*")?.find("*/")? + 4)
}

/// A `%` line goes on past a final backslash, and past the end of a comment that it opens.
fn passed_through_len(text: &str) -> usize {
    let mut len = 0;
    let mut quoted = false;
    while let Some(char) = text[len..].chars().next() {
        let rest = &text[len..];
        len += match char {
            '\n' if !text[..len].trim_end_matches([' ', '\t']).ends_with('\\') => break,
            '/' if !quoted && rest.starts_with("/*") => comment_len(rest).unwrap_or(rest.len()),
            '/' if !quoted && rest.starts_with("//") => line_len(rest),
            _ => char.len_utf8(),
        };
        quoted ^= char == '"';
    }
    len
}

/// The token that starts `text`, and its length.
fn token(text: &str) -> (Kind, usize) {
    let invalid = |why: String, len: usize| (Kind::Invalid(why.into()), len);
    let word = &text[..text
        .find(|char: char| !char.is_ascii_alphanumeric() && char != '_')
        .unwrap_or(text.len())];
    match text.chars().next() {
        None => (Kind::End, 0),
        Some('0'..='9') => match Literal::parse(word) {
            Ok(literal) => (Kind::Number(literal), word.len()),
            Err(why) => invalid(why.to_owned(), word.len()),
        },
        Some(_) if !word.is_empty() => (Kind::Word(word.into()), word.len()),
        Some('"') => string(text).unwrap_or_else(|| {
            invalid("this string does not end on its line".to_owned(), line_len(text))
        }),
        Some('/') if text.starts_with("/*") => {
            invalid("this comment has no `*/`".to_owned(), text.len())
        }
        Some(other) => {
            match PUNCTUATION.iter().find(|&punctuation| text.starts_with(punctuation)) {
                Some(punctuation) => (Kind::Punctuation(punctuation), punctuation.len()),
                None => invalid(format!("unexpected character {other:?}"), other.len_utf8()),
            }
        }
    }
}

fn string(text: &str) -> Option<(Kind, usize)> {
    let mut value = String::new();
    let mut chars = text.char_indices().skip(1).take_while(|&(_, char)| char != '\n');
    loop {
        match chars.next()? {
            (at, '"') => return Some((Kind::Text(value.into()), at + 1)),
            (_, '\\') => match chars.next()?.1 {
                'n' => value.push('\n'),
                'r' => value.push('\r'),
                't' => value.push('\t'),
                char @ ('"' | '\'' | '\\') => value.push(char),
                char => value.extend(['\\', char]),
            },
            (_, char) => value.push(char),
        }
    }
}
