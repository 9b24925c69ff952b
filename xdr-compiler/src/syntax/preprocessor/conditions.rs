//! The conditional directives, from `#if` to `#endif`.

use super::macros::Macros;
use crate::diagnostic::Diagnostics;
use crate::model::Number;
use crate::source::Span;
use crate::syntax::cursor::Cursor;
use crate::syntax::integer::{Arithmetic, Literal};
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Name;
use crate::syntax::{Expression, Fault, HEADER};

struct Condition {
    span: Span,
    /// Whether the current branch is read.
    active: bool,
    /// Whether it is read, or its condition asks for `RPC_HDR`. The `%#define` lines of such a
    /// branch are collected in either case.
    active_in_header: bool,
    /// A name that the condition tests and that is undefined here, although C may define it.
    doubt: Option<Name>,
    /// Whether all later branches are skipped, because one has been taken or the enclosing one is
    /// skipped.
    settled: bool,
    seen_else: bool,
}

/// The open conditionals of one file.
pub struct Conditions {
    open: Vec<Condition>,
    arithmetic: Arithmetic,
}

impl Conditions {
    pub fn new(arithmetic: Arithmetic) -> Self {
        Self { open: Vec::new(), arithmetic }
    }

    pub fn doubt(&self) -> Option<&Name> {
        self.open.last()?.doubt.as_ref()
    }

    /// Makes the current branch doubtful because of the name `doubt`, unless it is doubtful
    /// already.
    pub fn distrust(&mut self, doubt: Option<Name>) {
        if let Some(last) = self.open.last_mut() {
            last.doubt = last.doubt.take().or(doubt);
        }
    }

    /// Forgets a doubt about `guard`. The branch defines that name itself, so it is an include
    /// guard and no name from C's headers.
    pub fn trust(&mut self, guard: &Name) {
        if let Some(last) = self.open.last_mut() {
            last.doubt.take_if(|doubt| doubt.text == guard.text);
        }
    }

    pub fn is_active(&self) -> bool {
        self.open.last().is_none_or(|last| last.active)
    }

    pub fn is_active_in_header(&self) -> bool {
        self.open.last().is_none_or(|last| last.active_in_header)
    }

    /// Handles the directive `word`, and says whether it was a conditional one. `is_doubtful` says
    /// which undefined names C may know.
    pub fn directive(
        &mut self,
        word: &str,
        span: Span,
        rest: &[Token],
        macros: &mut Macros,
        is_doubtful: &dyn Fn(&str) -> bool,
        errors: &mut Diagnostics,
    ) -> bool {
        let (settled, seen_else, doubt) = match word {
            "if" | "ifdef" | "ifndef" => (!self.is_active(), false, self.doubt().cloned()),
            "elif" | "else" | "endif" => match self.open.pop() {
                Some(_) if word == "endif" => return true,
                Some(last) => (last.settled, last.seen_else, last.doubt),
                None => {
                    errors.error(span, format!("`#{word}` has no `#if` before it"));
                    return true;
                }
            },
            _ => return false,
        };
        if seen_else {
            errors.error(span, format!("`#{word}` cannot follow `#else`"));
        }
        let active = !settled && holds(word, span, rest, macros, self.arithmetic, errors);
        let mut tested =
            rest.iter().filter_map(Token::name).filter(|name| !settled && &*name.text != "defined");
        let doubt = doubt.or_else(|| {
            tested.find(|name| !macros.is_defined(&name.text) && is_doubtful(&name.text))
        });
        let for_header = word != "ifndef" && rest.iter().any(|token| token.is(HEADER));
        let active_in_header = active || (for_header && self.is_active_in_header());
        self.open.push(Condition {
            span,
            active,
            active_in_header,
            doubt,
            settled: settled || active,
            seen_else: word == "else",
        });
        true
    }

    /// Reports a conditional that is still open, and says whether all were closed.
    pub fn finish(self, errors: &mut Diagnostics) -> bool {
        if let Some(open) = self.open.last() {
            errors.error(open.span, "this conditional has no `#endif`");
        }
        self.open.is_empty()
    }
}

fn holds(
    word: &str,
    span: Span,
    rest: &[Token],
    macros: &mut Macros,
    arithmetic: Arithmetic,
    errors: &mut Diagnostics,
) -> bool {
    match (word, rest[0].word()) {
        ("else", _) => true,
        ("ifdef", Some(name)) => macros.is_defined(name),
        ("ifndef", Some(name)) => !macros.is_defined(name),
        ("ifdef" | "ifndef", None) => {
            errors.error(span, format!("`#{word}` needs a name"));
            false
        }
        _ => evaluate(rest, macros, arithmetic, errors).is_some_and(|value| value != 0),
    }
}

fn evaluate(
    mut line: &[Token],
    macros: &mut Macros,
    arithmetic: Arithmetic,
    errors: &mut Diagnostics,
) -> Option<i128> {
    let mut tokens = Vec::new();
    while let [first, rest @ ..] = line {
        let tested = match rest {
            [open, name, close, rest @ ..] if open.is("(") && close.is(")") => {
                name.word().zip(Some(rest))
            }
            [name, rest @ ..] => name.word().zip(Some(rest)),
            [] => None,
        };
        line = rest;
        match tested.filter(|_| first.is("defined")) {
            Some((name, rest)) => {
                tokens.push(Token::new(
                    Kind::Number(Literal::of(macros.is_defined(name))),
                    first.span,
                ));
                line = rest;
            }
            None => macros.expand_condition(first.clone(), &mut tokens, errors),
        }
    }
    let mut cursor = Cursor::new(&tokens, errors);
    let condition = Expression::parse(&mut cursor).ok()?;
    if !cursor.peek().is_end() {
        cursor.unexpected("an operator");
    }
    // As in C, a name that is no macro counts as 0.
    let value = condition.evaluate(arithmetic, |_| Some(Number::default()));
    if let Some(why) = value.err().and_then(Fault::message) {
        errors.error(condition.span, why);
    }
    value.ok().map(|number| number.value)
}
