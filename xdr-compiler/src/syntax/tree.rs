//! The syntax tree.

use std::collections::HashSet;
use std::rc::Rc;

use super::Expression;
use crate::model::{Docs, Primitive};
use crate::source::Span;

#[derive(Default)]
pub struct Tree {
    pub definitions: Vec<Definition>,
    /// The constants that the user has defined from outside.
    pub outside: Vec<Definition>,
    /// What serves for a name that nothing else defines: `%#define` lines, then C's headers.
    pub fallbacks: Vec<Definition>,
    /// Words in text that was skipped after an error. They may have been defined there.
    pub skipped: HashSet<Rc<str>>,
}

#[derive(Clone)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

pub struct Definition {
    pub name: Name,
    pub docs: Docs,
    pub body: Body,
}

pub enum Body {
    Constant(Expression),
    Text(Rc<str>),
    /// A typedef. `struct name {...}` is one too, of a single anonymous type.
    Type(Shape),
    Program(Numbered<Vec<Numbered<Vec<Procedure>>>>),
}

/// A program, version or procedure.
pub struct Numbered<T> {
    pub name: Name,
    pub docs: Docs,
    pub contents: T,
    pub number: Expression,
}

/// With the types of its result and arguments.
pub type Procedure = Numbered<Vec<Type>>;

pub enum Type {
    Primitive(Primitive),
    Named(Name),
    Enum(Vec<Member>),
    Struct(Vec<Declaration>),
    Union(Box<Union>),
}

pub struct Member {
    pub name: Name,
    pub docs: Docs,
    pub value: Option<Expression>,
}

pub struct Union {
    pub switch: Declaration,
    pub arms: Vec<Arm>,
}

pub struct Arm {
    pub cases: Vec<(Expression, Docs)>,
    pub default: Option<Span>,
    pub declaration: Declaration,
}

pub struct Declaration {
    /// The word `void` for a void declaration.
    pub name: Name,
    pub docs: Docs,
    pub shape: Shape,
    pub span: Span,
}

pub enum Shape {
    Void,
    Single(Type),
    Optional(Type),
    Array(Type, Expression),
    Vector(Type, Option<Expression>),
    FixedOpaque(Expression),
    Opaque(Option<Expression>),
    String(Option<Expression>),
}

impl Shape {
    pub fn element(&self) -> Option<&Type> {
        match self {
            Self::Single(ty) | Self::Optional(ty) | Self::Array(ty, _) | Self::Vector(ty, _) => {
                Some(ty)
            }
            _ => None,
        }
    }
}

impl Type {
    /// Whether the type is defined in place.
    pub fn is_body(&self) -> bool {
        !matches!(self, Self::Primitive(_) | Self::Named(_))
    }
}
