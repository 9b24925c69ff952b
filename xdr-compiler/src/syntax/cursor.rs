//! A place in the tokens, and the errors of expecting something there.

use std::collections::HashSet;
use std::rc::Rc;

use super::MAX_NESTING;
use super::token::{Kind, Token};
use super::tree::Name;
use crate::diagnostic::Diagnostics;
use crate::model::Docs;
use crate::source::Span;

const KEYWORDS: [&str; 18] = [
    "bool",
    "case",
    "const",
    "default",
    "double",
    "enum",
    "float",
    "hyper",
    "int",
    "opaque",
    "quadruple",
    "string",
    "struct",
    "switch",
    "typedef",
    "union",
    "unsigned",
    "void",
];

/// An error that has been reported.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

pub struct Cursor<'a> {
    /// The last token is an `End`, and the cursor never moves past it.
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    pub errors: &'a mut Diagnostics,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token], errors: &'a mut Diagnostics) -> Self {
        Self { tokens, at: 0, depth: 0, errors }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn peek(&self) -> &'a Token {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> &'a Token {
        &self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    pub fn last(&self) -> &'a Token {
        &self.tokens[self.at.saturating_sub(1)]
    }

    pub fn next(&mut self) -> &'a Token {
        let token = self.peek();
        self.at += usize::from(!token.is_end());
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        self.at += usize::from(found);
        found
    }

    pub fn fail(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.errors.error(span, message);
        Reported
    }

    pub fn unexpected(&mut self, expected: &str) -> Reported {
        let token = self.peek();
        match &token.kind {
            Kind::Invalid(why) => self.fail(token.span, &**why),
            _ => self.fail(token.span, format!("expected {expected}, found {token}")),
        }
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// Expects a separator. One that is missing at the end of a line is reported there, and parsing
    /// goes on as if it were not.
    pub fn separator(&mut self, text: &str) -> Parsed<()> {
        let last = self.last();
        let next = self.peek();
        let looks_complete =
            (next.starts_line && next.word().is_some()) || next.is("}") || next.is_end();
        if !looks_complete {
            return self.expect(text);
        }
        self.fail(
            Span { start: last.span.end, ..last.span },
            format!("expected `{text}` after {last}, found {next}"),
        );
        Ok(())
    }

    /// Takes a name. A keyword in its place is reported. It is still taken as the name unless
    /// another word follows, since that may be the start of the next definition.
    pub fn name(&mut self) -> Parsed<Name> {
        let token = self.peek();
        let Some(name) = token.name() else { return Err(self.unexpected("a name")) };
        let text = &name.text;
        if is_keyword(text) {
            let reported = self
                .fail(token.span, format!("`{text}` is a keyword, and cannot be used as a name"));
            if self.ahead(1).word().is_some() {
                return Err(reported);
            }
        }
        self.next();
        Ok(name)
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_NESTING {
            return Err(self.fail(
                self.peek().span,
                format!("this nests deeper than the limit of {MAX_NESTING} levels"),
            ));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// The comments of the item that started at `start` and has just ended. Those are the comments
    /// above it, beside its tokens up to the opening brace, and beside its last token. Comments
    /// within the braces belong to its parts.
    pub fn docs(&self, start: usize) -> Docs {
        let tokens = &self.tokens[start..self.at];
        let head =
            tokens.iter().position(|token| token.is("{")).map_or(tokens.len(), |brace| brace + 1);
        let beside = tokens[..head]
            .iter()
            .chain(tokens[head..].last())
            .filter_map(|token| Some(&token.notes.as_ref()?.beside));
        let above = self.tokens[start].notes.iter().map(|notes| &notes.above);
        let parts = above.chain(beside).filter(|part| !part.is_empty());
        parts.cloned().collect::<Vec<Docs>>().join(&String::new())
    }

    /// Skips the rest of what started at `start`: through its `;`, or up to the `}` that closes what
    /// encloses it. Its words go into `skipped`.
    pub fn recover(&mut self, start: usize, skipped: &mut HashSet<Rc<str>>) {
        if self.peek().is_end() {
            // At the end of the file every enclosing level fails in turn, and scanning the rest for
            // each would be slow. The item's name is among its first words, so those are enough.
            return skipped
                .extend(self.tokens[start..].iter().take(4).filter_map(Token::word).cloned());
        }
        let failed = self.at;
        let mut depth = 0_usize;
        self.at = start;
        while !self.peek().is_end() {
            if depth == 0 && self.at > start && self.peek().is("}") {
                break;
            }
            let token = self.next();
            skipped.extend(token.word().cloned());
            depth = (depth + usize::from(token.is("{"))).saturating_sub(token.is("}").into());
            if depth == 0
                && self.at > failed
                && (token.is(";") || self.at == start + 1 && token.is("}"))
            {
                break;
            }
        }
        self.at = self.at.max(failed);
    }
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}
