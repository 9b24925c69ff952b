//! Macros without parameters, which are the only ones that are expanded.

use std::collections::HashMap;
use std::rc::Rc;

use super::Outside;
use crate::diagnostic::Diagnostics;
use crate::syntax::MAX_NESTING;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Name;

/// The most tokens that all expansions together may handle. A few lines can otherwise make billions.
const MAX_EXPANDED: usize = 1_000_000;

struct Macro {
    body: Rc<[Token]>,
    /// Whether it is replaced in the text. If not, only `#if` sees it.
    in_text: bool,
}

#[derive(Default)]
pub struct Macros {
    all: HashMap<Rc<str>, Macro>,
    expanded: usize,
    /// The macros being expanded, which are not expanded again within themselves.
    open: Vec<Rc<str>>,
    /// Grows whenever a macro is defined or removed. While it stays the same, so does every
    /// expansion.
    pub version: usize,
    /// The macros that have been expanded, in order, if somebody has asked for that.
    pub trace: Option<Vec<Rc<str>>>,
}

impl Macros {
    pub fn with(outside: &[Outside]) -> Self {
        let mut macros = Self::default();
        for Outside { name, body, is_number, .. } in outside {
            macros.define(name, body, !is_number);
        }
        macros
    }

    pub fn define(&mut self, name: &Name, body: &[Token], in_text: bool) {
        let body = body.iter().filter(|token| !token.is_end()).cloned().collect();
        self.all.insert(name.text.clone(), Macro { body, in_text });
        self.version += 1;
    }

    /// Defines `name` by the rest of its `#define` line.
    pub fn define_by_line(&mut self, name: &Name, body: &[Token]) {
        if body[0].is("(") && body[0].span.start == name.span.end {
            self.define_function(name);
        } else {
            self.define(name, body, true);
        }
    }

    /// Defines a macro with parameters, which is an error only where it is used.
    fn define_function(&mut self, name: &Name) {
        let why =
            format!("`{}` is a macro with parameters, and those are not supported", name.text);
        self.define(name, &[Token::new(Kind::Invalid(why.into()), name.span)], true);
    }

    pub fn undefine(&mut self, name: &Name) {
        self.all.remove(&name.text);
        self.version += 1;
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.all.contains_key(name)
    }

    pub fn has_overflowed(&self) -> bool {
        self.expanded > MAX_EXPANDED
    }

    /// Appends `token` to `out`, or what it stands for.
    pub fn expand(&mut self, token: Token, out: &mut Vec<Token>, errors: &mut Diagnostics) {
        self.replace(token, false, out, errors);
    }

    /// Expands `tokens` without reporting errors. They come from a `%` line, whose mistakes are for
    /// C's compiler to report.
    pub fn expand_quietly(&mut self, tokens: &[Token]) -> Vec<Token> {
        let mut out = Vec::new();
        let mut ignored = Diagnostics::default();
        tokens.iter().for_each(|token| self.expand(token.clone(), &mut out, &mut ignored));
        out
    }

    /// Like `expand`, within an `#if`.
    pub fn expand_condition(
        &mut self,
        token: Token,
        out: &mut Vec<Token>,
        errors: &mut Diagnostics,
    ) {
        self.replace(token, true, out, errors);
    }

    fn replace(
        &mut self,
        mut token: Token,
        in_condition: bool,
        out: &mut Vec<Token>,
        errors: &mut Diagnostics,
    ) {
        let found = token.word().and_then(|word| self.all.get_key_value(word));
        let found = found
            .filter(|(name, found)| (found.in_text || in_condition) && !self.open.contains(name));
        let Some((name, Macro { body, .. })) = found.filter(|_| !self.has_overflowed()) else {
            return out.push(token);
        };
        let name = name.clone();
        let body = body.clone();
        self.expanded +=
            if self.open.len() < MAX_NESTING { body.len() + 1 } else { MAX_EXPANDED + 1 };
        if self.has_overflowed() {
            errors.error(
                token.span,
                format!(
                    "macros expand past the limit of {MAX_NESTING} levels or {MAX_EXPANDED} tokens"
                ),
            );
            return;
        }
        if let Some(trace) = &mut self.trace {
            trace.push(name.clone());
        }
        self.open.push(name);
        for part in body.iter() {
            let notes = token.notes.take();
            let starts_line = std::mem::take(&mut token.starts_line);
            self.replace(
                Token { notes, starts_line, ..Token::new(part.kind.clone(), token.span) },
                in_condition,
                out,
                errors,
            );
        }
        self.open.pop();
    }
}
