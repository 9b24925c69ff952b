//! `#if` and its kin.

use super::macros::Macros;
use crate::diagnostic::Diagnostics;
use crate::model::Number;
use crate::source::Span;
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::{Expression, Fault};

/// What rpcgen defines while it writes the C header, where `%#define` lines usually go.
const HEADER: &str = "RPC_HDR";

struct Condition {
    span: Span,
    /// Whether the current branch is read, and whether it would be for the C header.
    active: bool,
    active_in_header: bool,
    /// Whether no later branch can be.
    settled: bool,
    seen_else: bool,
}

/// The open conditionals of one file.
#[derive(Default)]
pub struct Conditions(Vec<Condition>);

impl Conditions {
    pub fn is_active(&self) -> bool {
        self.0.last().is_none_or(|last| last.active)
    }

    pub fn is_active_in_header(&self) -> bool {
        self.0.last().is_none_or(|last| last.active_in_header)
    }

    /// Handles the directive `word`, and says whether it was a conditional one.
    pub fn directive(
        &mut self,
        word: &str,
        span: Span,
        rest: &[Token],
        macros: &mut Macros,
        errors: &mut Diagnostics,
    ) -> bool {
        let (settled, seen_else) = match word {
            "if" | "ifdef" | "ifndef" => (!self.is_active(), false),
            "elif" | "else" | "endif" => match self.0.pop() {
                Some(_) if word == "endif" => return true,
                Some(last) => (last.settled, last.seen_else),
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
        let active = !settled && holds(word, span, rest, macros, errors);
        let for_header = word != "ifndef" && rest.iter().any(|token| token.is(HEADER));
        let active_in_header = active || (for_header && self.is_active_in_header());
        self.0.push(Condition {
            span,
            active,
            active_in_header,
            settled: settled || active,
            seen_else: word == "else",
        });
        true
    }

    /// Reports a conditional that is still open, and says whether all were closed.
    pub fn finish(self, errors: &mut Diagnostics) -> bool {
        if let Some(open) = self.0.last() {
            errors.error(open.span, "this conditional has no `#endif`");
        }
        self.0.is_empty()
    }
}

fn holds(
    word: &str,
    span: Span,
    rest: &[Token],
    macros: &mut Macros,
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
        _ => evaluate(rest, macros, errors).is_some_and(|value| value != 0),
    }
}

fn evaluate(mut line: &[Token], macros: &mut Macros, errors: &mut Diagnostics) -> Option<i128> {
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
                let value = macros.is_defined(name).into();
                tokens.push(Token::new(
                    Kind::Number(Number { value, ..Number::default() }),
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
    let value = condition.evaluate(|_| Some(Number::default()));
    if let Err(Fault::Arithmetic(why)) = value {
        errors.error(condition.span, why);
    }
    value.ok().map(|number| number.value)
}
