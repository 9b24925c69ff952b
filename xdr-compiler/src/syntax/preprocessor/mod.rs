//! The part of C's preprocessor that specifications use.

mod conditions;
mod macros;

use std::path::Path;
use std::rc::Rc;

use self::conditions::Conditions;
use self::macros::Macros;
use super::MAX_NESTING;
use super::comments::Comments;
use super::lexer::{Kind, Lexeme, Lexer, Token};
use super::tree::Name;
use crate::diagnostic::Diagnostics;
use crate::source::{Sources, Span};

/// Names that may be constants, with their tokens.
#[derive(Default)]
pub struct Found {
    pub outside: Vec<(Name, Vec<Token>)>,
    pub passed_through: Vec<(Name, Vec<Token>)>,
}

pub struct Preprocessor<'a, 'files> {
    sources: &'a mut Sources<'files>,
    errors: &'a mut Diagnostics,
    macros: Macros,
    tokens: Vec<Token>,
    found: Found,
    /// The sources being read, each with the macro that guards it against a second inclusion.
    open: Vec<(usize, Option<Rc<str>>)>,
    text_is_missing: bool,
}

impl<'a, 'files> Preprocessor<'a, 'files> {
    pub fn new(sources: &'a mut Sources<'files>, errors: &'a mut Diagnostics) -> Self {
        let (macros, tokens, found, open) = Default::default();
        Self { sources, errors, macros, tokens, found, open, text_is_missing: false }
    }

    /// Defines `name` from outside. A number becomes a constant, and anything else a macro.
    pub fn define(&mut self, name: &str, value: &str) {
        let text = format!("{name} {value}");
        let source = self.sources.add("<define>", &text);
        let line = Lexer::new(&text, Span { source, start: 0, end: text.len() }).line();
        match definition(&line) {
            Some((own, body)) if *own.text == *name && !text.contains('\n') => {
                let is_number = matches!(body, [.., Token { kind: Kind::Number(_), .. }, _] if body.len() == 2 || (body.len() == 3 && body[0].is("-")));
                self.macros.define(&own, body, !is_number);
                self.found.outside.extend(is_number.then(|| (own, body.to_vec())));
            }
            _ => self.lose(
                None,
                format!("cannot define `{name}` as `{value}`: expected a name and a value"),
            ),
        }
    }

    pub fn root(&mut self, path: &Path) -> Vec<Token> {
        self.include(path, None);
        self.take_tokens()
    }

    /// The tokens of a text to which the specification's macros do not apply.
    pub fn text(&mut self, name: &str, text: &str) -> Vec<Token> {
        self.text_is_missing |= std::mem::take(&mut self.macros).has_overflowed();
        let source = self.sources.add(name, text);
        self.read(source);
        self.take_tokens()
    }

    pub fn finish(self) -> Option<Found> {
        (!self.text_is_missing).then_some(self.found)
    }

    fn take_tokens(&mut self) -> Vec<Token> {
        let mut tokens = std::mem::take(&mut self.tokens);
        let end = tokens.last().map_or(Span { source: 0, start: 0, end: 0 }, |last| last.span);
        tokens.push(Token::new(Kind::End, Span { start: end.end, ..end }));
        tokens
    }

    fn lose(&mut self, span: Option<Span>, message: String) {
        self.errors.error(span, message);
        self.text_is_missing = true;
    }

    /// Reads the file at `path`, unless it has been read before.
    fn include(&mut self, path: &Path, span: Option<Span>) {
        if let Some(source) = self.sources.find(path) {
            let unguarded = |guard: &Option<Rc<str>>| {
                !guard.as_ref().is_some_and(|name| self.macros.is_defined(name))
            };
            if self.open.iter().any(|(open, guard)| *open == source && unguarded(guard)) {
                let cycle =
                    self.open.iter().map(|(open, _)| *open).skip_while(|&open| open != source);
                let names: Vec<&str> =
                    cycle.chain([source]).map(|open| &*self.sources.all[open].name).collect();
                self.errors.error(span, format!("include cycle: {}", names.join(" includes ")));
            }
        } else if self.open.len() >= MAX_NESTING {
            self.lose(span, format!("includes nest deeper than the limit of {MAX_NESTING}"));
        } else {
            match self.sources.load(path) {
                Ok(source) => self.read(source),
                Err(message) => self.lose(span, message),
            }
        }
    }

    fn read(&mut self, source: usize) {
        let text = Rc::clone(&self.sources.all[source].text);
        let mut lexer = Lexer::new(&text, Span { source, start: 0, end: text.len() });
        let (mut conditions, mut comments) = (Conditions::default(), Comments::default());
        self.open.push((source, None));
        while !self.errors.is_full() {
            match lexer.next() {
                Lexeme::Token(token) if token.is_end() => break,
                Lexeme::Directive(hash) => {
                    comments.interrupt();
                    self.directive(hash, &lexer.line(), &text, &mut conditions);
                }
                Lexeme::PassedThrough(span) => {
                    comments.interrupt();
                    if conditions.is_active_in_header() {
                        self.passed_through(Lexer::new(&text, span));
                    }
                }
                _ if !conditions.is_active() => {}
                Lexeme::LineEnd => comments.line_end(),
                Lexeme::Comment(comment, span) => {
                    comments.comment(comment, &text[..span.start], self.tokens.last_mut())
                }
                Lexeme::Token(token) => {
                    self.macros.expand(
                        Token { above: comments.take(), ..token },
                        &mut self.tokens,
                        self.errors,
                    );
                }
            }
        }
        self.text_is_missing |= !conditions.finish(self.errors) || self.errors.is_full();
        self.open.pop();
    }

    /// Notes a `%#define`, which C's compiler would see.
    fn passed_through(&mut self, mut lexer: Lexer) {
        let Lexeme::Directive(_) = lexer.next() else { return };
        let line = lexer.line();
        let Some((name, body)) = line[0].is("define").then(|| definition(&line[1..])).flatten()
        else {
            return;
        };
        let (mut tokens, mut ignored) = (Vec::new(), Diagnostics::default());
        body.iter().for_each(|token| self.macros.expand(token.clone(), &mut tokens, &mut ignored));
        self.found.passed_through.push((name, tokens));
    }

    fn directive(&mut self, hash: Span, line: &[Token], text: &str, conditions: &mut Conditions) {
        let [first, rest @ ..] = line else { return };
        let Some(word) = first.word() else { return };
        let span = hash.to(first.span);
        if let (Some((_, guard @ None)), "ifndef") = (self.open.last_mut(), &**word) {
            *guard = rest[0].word().cloned();
        }
        if conditions.directive(word, span, rest, &mut self.macros, self.errors)
            || !conditions.is_active()
        {
            return;
        }
        let argument = rest[0].span.to(line[line.len().max(3) - 2].span);
        let written = text[argument.start..argument.end].trim();
        match (&**word, definition(rest)) {
            ("define", Some((name, body)))
                if body[0].is("(") && body[0].span.start == name.span.end =>
            {
                self.macros.define_function(&name);
            }
            ("define", Some((name, body))) => self.macros.define(&name, body, true),
            ("undef", Some((name, _))) => self.macros.undefine(&name),
            ("define" | "undef", None) => {
                _ = self.errors.error(span, format!("`#{word}` needs a name"))
            }
            ("include", _) => self.include_named(written, argument),
            ("error", _) => _ = self.errors.error(span, format!("#error {written}")),
            ("pragma" | "ident" | "line" | "warning", _) => {}
            _ => _ = self.errors.error(span, format!("unknown directive `#{word}`")),
        }
    }

    /// Includes `"name"` or `<name>`, which lies beside the file that names it.
    fn include_named(&mut self, written: &str, span: Span) {
        let between = |open: char, close: char| written.strip_prefix(open)?.strip_suffix(close);
        let Some(name) = between('"', '"').or_else(|| between('<', '>')) else {
            return self.lose(Some(span), "`#include` needs a file name in quotes".to_owned());
        };
        let folder =
            self.sources.all[span.source].path.as_ref().and_then(|(path, _)| path.parent());
        self.include(&folder.unwrap_or(Path::new("")).join(name), Some(span));
    }
}

/// The name that starts `line`, and the tokens after it with their `End`.
fn definition(line: &[Token]) -> Option<(Name, &[Token])> {
    let (first, body) = line.split_first()?;
    Some((Name { text: first.word()?.clone(), span: first.span }, body))
}
