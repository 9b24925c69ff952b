//! Tokens. A specification can have millions of them, so their rarely used parts are kept in a box.

use std::fmt;
use std::rc::Rc;

use super::integer::Literal;
use super::tree::{Name, Passed};
use crate::model::Docs;
use crate::source::Span;

#[derive(Clone)]
pub enum Kind {
    Word(Rc<str>),
    Number(Literal),
    Text(Rc<str>),
    Punctuation(&'static str),
    /// Text that is no valid token, with the error for it.
    Invalid(Rc<str>),
    End,
}

#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
    pub notes: Option<Box<Notes>>,
}

#[derive(Clone, Default)]
pub struct Notes {
    /// The comments above the token, and beside it at the end of its line.
    pub above: Docs,
    pub beside: Docs,
    /// What the word means to C's compiler here, if a `%#define` has a say in that.
    pub passed: Option<Rc<Passed>>,
}

impl Token {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, starts_line: false, notes: None }
    }

    pub fn notes_mut(&mut self) -> &mut Notes {
        self.notes.get_or_insert_default()
    }

    pub fn name(&self) -> Option<Name> {
        let passed = self.notes.as_ref().and_then(|notes| notes.passed.clone());
        Some(Name { text: self.word()?.clone(), span: self.span, passed })
    }

    pub fn word(&self) -> Option<&Rc<str>> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    /// Whether this is the word or punctuation `text`.
    pub fn is(&self, text: &str) -> bool {
        match &self.kind {
            Kind::Word(word) => **word == *text,
            Kind::Punctuation(punctuation) => *punctuation == text,
            _ => false,
        }
    }

    pub fn is_end(&self) -> bool {
        matches!(self.kind, Kind::End)
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Word(word) => write!(f, "`{word}`"),
            Kind::Number(Literal { value: Some(value), .. }) => write!(f, "`{value}`"),
            Kind::Number(_) => f.write_str("a number"),
            Kind::Punctuation(punctuation) => write!(f, "`{punctuation}`"),
            Kind::Text(_) => f.write_str("a string"),
            Kind::Invalid(_) => f.write_str("something else"),
            Kind::End => f.write_str("the end"),
        }
    }
}
