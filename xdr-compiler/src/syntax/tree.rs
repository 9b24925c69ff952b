//! The syntax tree.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::Expression;
use crate::model::{Docs, Origin, Primitive};
use crate::source::Span;

#[derive(Default)]
pub struct Tree {
    pub definitions: Vec<Definition>,
    /// The constants that the user has defined from outside.
    pub outside: Vec<Definition>,
    /// The names of the types that the user has defined from outside. Their meanings are in
    /// `passed_types`.
    pub outside_types: Vec<Name>,
    /// What C's RPC headers supply for a name that nothing else defines.
    pub built_in: Vec<Definition>,
    /// Every `%#define` of a number, whether or not C's compiler would use it.
    pub written: Vec<Definition>,
    /// The macros and types that `%` lines have given to C's compiler by their end.
    pub macros: HashMap<Rc<str>, Rc<Passed>>,
    pub passed_types: HashMap<Rc<str>, PassedType>,
    /// The types that rpcgen only declares, each with the function that `%` lines have for it.
    pub coded_by_hand: Vec<(Rc<str>, Span)>,
    /// Words in text that was skipped after an error. They may have been defined there.
    pub skipped: HashSet<Rc<str>>,
}

#[derive(Clone)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
    pub passed: Option<Rc<Passed>>,
}

/// The expansion of a macro that a `%#define` has defined. rpcgen passes such lines through to C,
/// hence the name.
pub struct Passed {
    /// `None` if it is not an integer expression.
    pub value: Option<Expression>,
    /// The `%#define` lines that had a part in it, its own first.
    pub parts: Vec<Name>,
    /// A name that a condition around one of those lines tests, and that C's own headers may
    /// define.
    pub doubt: Option<Name>,
}

/// A type that a `%` line defines.
pub struct PassedType {
    pub span: Span,
    /// `None` for `void`.
    pub target: Option<Type>,
    /// Whether the line names the function that codes it, as `%#define xdr_a xdr_b` does.
    pub names_function: bool,
}

pub struct Definition {
    pub name: Name,
    pub docs: Docs,
    pub body: Body,
    pub origin: Origin,
}

impl Definition {
    pub fn new(name: Name, docs: Docs, body: Body) -> Self {
        Self { name, docs, body, origin: Origin::default() }
    }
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

/// A procedure. Its contents are the shape of its result and then those of its arguments, each with
/// its name if it has one.
pub type Procedure = Numbered<Vec<(Shape, Option<Name>)>>;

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
