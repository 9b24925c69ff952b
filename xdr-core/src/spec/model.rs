//! Definitions in the terms of the XDR language.

use alloc::string::String;
use alloc::vec::Vec;

use super::layer::Layer;

/// An index among the definitions.
pub(crate) type Id = usize;
pub(super) type Docs = &'static [&'static str];
/// The attributes of a type that run the user's code, each with the path that it names.
pub(super) type Calls = &'static [(&'static str, &'static str)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Element {
    /// Its spelling in XDR, and a word for it in made-up names.
    Primitive(&'static str, &'static str),
    Named(Id),
    /// A named type behind a pointer that is not on the wire.
    Boxed(Id),
}

/// The type in one declaration. XDR cannot nest these, so an inner type needs a definition of its
/// own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Void,
    Single(Element),
    Optional(Element),
    Array(Element, usize),
    Vector(Element, Option<u32>),
    FixedOpaque(usize),
    Opaque(Option<u32>),
    String(Option<u32>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub(super) name: String,
    pub(super) docs: Docs,
    pub(crate) shape: Shape,
    pub(crate) notes: Notes,
}

/// What XDR can only mention in a comment: sentences, in which `{}` stands for the name of the element.
pub(crate) type Notes = Vec<(String, Option<Element>)>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Member {
    pub(super) name: String,
    pub(super) docs: Docs,
    pub(super) value: i128,
    /// Whether the user has chosen the name for the specification.
    pub(super) is_chosen: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Arm {
    /// Empty for the default.
    pub(super) cases: Vec<i128>,
    pub(super) field: Declaration,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Body {
    /// Still being described, or void and so not needed.
    None,
    Typedef(Declaration),
    Struct(Vec<Declaration>),
    Enum(Vec<Member>),
    /// An enum with a catch-all variant. It allows every value of its switch type, and names some
    /// of them.
    Open(Element, Vec<Member>),
    Union(Element, Vec<Arm>),
    Exact(Exact),
}

/// What only a snapshot has.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Exact {
    Layer(Layer, Shape),
    /// Each field with its bit.
    Bitmap(Vec<(u32, Declaration)>),
    /// Any enum, with its switch. The field of each arm has the name of its variant.
    Cases(Element, Vec<Arm>),
}

#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub(super) name: String,
    /// Its name in Rust without any arguments, or empty for a tuple or a helper.
    pub(super) declared: &'static str,
    pub(super) docs: Docs,
    pub(super) calls: Calls,
    pub(super) body: Body,
}

impl Declaration {
    pub(crate) fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self { name: name.into(), docs: &[], shape, notes: Notes::default() }
    }
}

impl Element {
    pub(super) fn id(self) -> Option<Id> {
        match self {
            Self::Named(id) | Self::Boxed(id) => Some(id),
            Self::Primitive(..) => None,
        }
    }
}

impl Shape {
    /// The definition that this uses, and whether C could hold it through a pointer.
    pub(super) fn uses(self) -> Option<(Id, bool)> {
        match self {
            Self::Single(element) | Self::Array(element, _) => {
                Some((element.id()?, matches!(element, Element::Boxed(_))))
            }
            Self::Optional(element) | Self::Vector(element, _) => Some((element.id()?, true)),
            Self::Void | Self::FixedOpaque(_) | Self::Opaque(_) | Self::String(_) => None,
        }
    }
}

impl Body {
    /// As for [`Shape::uses`], for all of its parts.
    pub(super) fn uses(&self) -> Vec<(Id, bool)> {
        let shapes: Vec<Shape> = match self {
            Self::None | Self::Enum(_) | Self::Exact(_) => Vec::new(),
            Self::Typedef(field) => [field.shape].into(),
            Self::Struct(fields) => fields.iter().map(|field| field.shape).collect(),
            Self::Open(switch, _) => [Shape::Single(*switch)].into(),
            Self::Union(switch, arms) => [Shape::Single(*switch)]
                .into_iter()
                .chain(arms.iter().map(|arm| arm.field.shape))
                .collect(),
        };
        shapes.into_iter().filter_map(Shape::uses).collect()
    }
}
