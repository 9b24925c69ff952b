//! Object-like macros.

use std::collections::HashMap;
use std::rc::Rc;

use crate::diagnostic::Diagnostics;
use crate::syntax::MAX_NESTING;
use crate::syntax::lexer::{Kind, Token};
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
}

impl Macros {
    pub fn define(&mut self, name: &Name, body: &[Token], in_text: bool) {
        let body = body.iter().filter(|token| !token.is_end()).cloned().collect();
        self.all.insert(name.text.clone(), Macro { body, in_text });
    }

    /// Defines a macro with parameters, which is an error only where it is used.
    pub fn define_function(&mut self, name: &Name) {
        let why =
            format!("`{}` is a macro with parameters, and those are not supported", name.text);
        self.define(name, &[Token::new(Kind::Invalid(why.into()), name.span)], true);
    }

    pub fn undefine(&mut self, name: &Name) {
        self.all.remove(&name.text);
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
        let (name, body) = (name.clone(), body.clone());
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
        self.open.push(name);
        for part in body.iter() {
            let (above, starts_line) =
                (std::mem::take(&mut token.above), std::mem::take(&mut token.starts_line));
            self.replace(
                Token { above, starts_line, ..Token::new(part.kind.clone(), token.span) },
                in_condition,
                out,
                errors,
            );
        }
        self.open.pop();
    }
}
