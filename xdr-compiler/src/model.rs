//! A checked specification: every name resolved, every number known, every type finite.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;

pub use crate::outline::Outline;
pub use crate::source::Span;
pub use crate::user_text::RustType;

/// An index into [`Model::types`].
pub type TypeId = usize;
/// An index into [`Model::constants`].
pub type ConstantId = usize;
/// The name by which an option chooses the one field of a newtype.
pub const INNER: &str = "0";
/// The lines of a comment.
pub type Docs = Vec<String>;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub types: Vec<Definition>,
    pub constants: Vec<Constant>,
    /// The definitions in the order of the specification.
    pub order: Vec<Item>,
    /// The types that procedures name, each with the origin of its program.
    pub messages: Vec<(Type, Origin)>,
    /// The versions of the specification's own programs, if their procedures were asked for.
    pub versions: Vec<Version>,
    /// The enums that keep values which they do not name.
    pub open: BTreeSet<TypeId>,
    /// The structs that travel as a bitmap, each with the bit of each field. The fields of such a
    /// struct are sorted by their bits. Each is a [`Shape::Optional`], although it has no flag on
    /// the wire.
    pub bitmaps: BTreeMap<TypeId, Vec<Number>>,
    /// The extern types that `extern(type.field = ...)` has put into one field, each with the
    /// declaration whose bound that field keeps.
    pub replaced: BTreeMap<TypeId, Shape>,
    /// Those of [`Self::replaced`] that this module prints, each with the field's declaration as it
    /// was written.
    pub originals: BTreeMap<TypeId, Shape>,
    /// The extern types that replace a declaration of this module, each with an outline of that.
    pub outlines: BTreeMap<TypeId, Outline>,
    /// The typedefs that stand in one field's `Option`, and are spelled out there. They have no name in
    /// Rust, and no place in [`Self::order`].
    pub in_place: BTreeSet<TypeId>,
    pub imports: Vec<Import>,
    /// The name of each [`Origin::file`], without its folder.
    pub file_names: BTreeMap<u64, String>,
    /// For each source of a [`Span`], its name and the offsets of its line ends.
    pub lines: Vec<(String, Vec<usize>)>,
    /// Whether the readings of format version 1 hold.
    pub format_1: bool,
}

/// A file whose definitions have been generated elsewhere.
#[derive(Clone, Debug)]
pub struct Import {
    pub file: PathBuf,
    /// The path of the Rust module that has them.
    pub module: String,
}

/// Where a definition comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Origin {
    /// A hash of its file's text, unless it is built in, made up or from outside.
    pub file: Option<u64>,
    /// Which of [`Model::imports`] has generated it, or `None` if it is generated here. If several
    /// imports name one module, this is the first of them.
    pub import: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Version {
    pub name: String,
    pub docs: Docs,
    pub span: Option<Span>,
    pub program_name: String,
    pub program: u32,
    pub number: u32,
    pub procedures: Vec<Procedure>,
}

/// A procedure of an RPC program. Each of its shapes is `void`, a single type, or a string with no
/// bound.
#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: String,
    pub span: Option<Span>,
    pub docs: Docs,
    pub number: u32,
    pub arguments: Vec<Shape>,
    /// The name of each argument that has one.
    pub argument_names: Vec<Option<String>>,
    pub result: Shape,
}

#[derive(Clone, Copy, Debug)]
pub enum Item {
    Type(TypeId),
    Constant(ConstantId),
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub name: String,
    pub docs: Docs,
    pub value: Value,
    pub origin: Origin,
    /// Whether it is the number of a program, a version or a procedure.
    pub is_of_a_program: bool,
}

#[derive(Clone, Debug)]
pub enum Value {
    Number(Number),
    Text(String),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Number {
    pub value: i128,
    pub notation: Notation,
}

/// How a number was written.
#[derive(Clone, Copy, Debug, Default)]
pub enum Notation {
    #[default]
    Decimal,
    Hexadecimal,
    Octal,
    Constant(ConstantId),
    /// The enum, and the index of its member.
    Member(TypeId, usize),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub span: Option<Span>,
    /// Whether the name is made up, from those of the enclosing type and field.
    pub anonymous: bool,
    pub docs: Docs,
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Enum(Vec<Member>),
    Struct(Vec<Field>),
    Union(Union),
    Typedef(Shape),
    /// The node of a linked list, which is a struct whose last field is optional data of its own
    /// type. `link` is that field, and `item` is a struct of all the others.
    Linked {
        item: TypeId,
        link: Field,
    },
    /// A Rust type that the user supplies.
    Extern(RustType),
}

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    pub span: Option<Span>,
    pub docs: Docs,
    pub number: Number,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub span: Option<Span>,
    pub docs: Docs,
    pub shape: Shape,
}

#[derive(Clone, Debug)]
pub struct Union {
    /// The discriminant's name, and its type with typedefs seen through.
    pub tag: String,
    pub switch: Type,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    /// Each case's value and comment. Under an enum switch the notation is that enum's member.
    pub cases: Vec<(Number, Docs)>,
    pub is_default: bool,
    pub field: Field,
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Void,
    Single(Type),
    Optional(Type),
    Array(Type, Number),
    Vector(Type, Option<Number>),
    FixedOpaque(Number),
    Opaque(Option<Number>),
    String(Option<Number>),
    /// A linked list of this item. On the wire each item follows a `TRUE`, and a `FALSE` ends the
    /// list.
    List(TypeId),
}

/// How many elements a [`Shape`] has, whatever their type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One, or none at all for `void`.
    Plain,
    Optional,
    List,
    Fixed(i128),
    /// A count, which may have a bound, and then that many.
    Counted(Option<i128>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Primitive(Primitive),
    Named(TypeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Bool,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
    Quadruple,
}

impl Primitive {
    /// How many bytes a value takes on the wire, where nothing is narrower than a word.
    pub fn encoded_len(self) -> u32 {
        match self {
            Self::I64 | Self::U64 | Self::F64 => 8,
            Self::Quadruple => 16,
            _ => 4,
        }
    }
}

impl Shape {
    /// The type of the shape's elements. Strings, opaque data and `void` have none.
    pub fn element(&self) -> Option<Type> {
        match *self {
            Self::Single(ty) | Self::Optional(ty) | Self::Array(ty, _) | Self::Vector(ty, _) => {
                Some(ty)
            }
            Self::List(item) => Some(Type::Named(item)),
            Self::Void | Self::FixedOpaque(_) | Self::Opaque(_) | Self::String(_) => None,
        }
    }

    pub fn form(&self) -> Form {
        match *self {
            Self::Void | Self::Single(_) => Form::Plain,
            Self::Optional(_) => Form::Optional,
            Self::List(_) => Form::List,
            Self::Array(_, len) | Self::FixedOpaque(len) => Form::Fixed(len.value),
            Self::Vector(_, max) | Self::Opaque(max) | Self::String(max) => {
                Form::Counted(max.map(|max| max.value))
            }
        }
    }

    /// Whether Rust keeps it in a `Vec` or the like.
    pub fn is_on_heap(&self) -> bool {
        matches!(self.form(), Form::Counted(_) | Form::List)
    }

    /// Whether its field has `max` or `list`.
    pub fn has_attribute(&self) -> bool {
        matches!(self.form(), Form::Counted(Some(_)) | Form::List)
    }

    /// The type that every value of the shape holds.
    pub fn required(&self) -> Option<TypeId> {
        match self {
            Self::Single(_) => self.target(),
            Self::Array(_, len) if len.value > 0 => self.target(),
            _ => None,
        }
    }

    /// The element, if it is a defined type.
    pub fn target(&self) -> Option<TypeId> {
        match self.element()? {
            Type::Named(id) => Some(id),
            Type::Primitive(_) => None,
        }
    }
}

impl Union {
    /// The index of the arm that `value` selects.
    pub fn arm_for(&self, value: i128) -> Option<usize> {
        let listed =
            self.arms.iter().position(|arm| arm.cases.iter().any(|(case, _)| case.value == value));
        listed.or_else(|| self.arms.iter().position(|arm| arm.is_default))
    }

    /// The index of the arm for `TRUE`, if the union has data for that and none for `FALSE`.
    pub fn optional_arm(&self) -> Option<usize> {
        let absent = self.arm_for(0)?;
        let present = self.arm_for(1)?;
        let is_void = |index: usize| matches!(self.arms[index].field.shape, Shape::Void);
        (self.switch == Type::Primitive(Primitive::Bool) && is_void(absent) && !is_void(present))
            .then_some(present)
    }
}

impl Kind {
    /// Whether it is Rust's `u8`, whose arrays would be opaque data.
    pub fn is_extern_byte(&self) -> bool {
        matches!(self, Self::Extern(ty) if ty.is_byte())
    }

    /// The shapes of the fields or arms, in order.
    pub fn shapes(&self) -> Vec<Shape> {
        match self {
            Self::Enum(_) | Self::Extern(_) => Vec::new(),
            Self::Struct(fields) => fields.iter().map(|field| field.shape).collect(),
            Self::Union(union) => union.arms.iter().map(|arm| arm.field.shape).collect(),
            Self::Typedef(shape) => vec![*shape],
            Self::Linked { item, link } => vec![Shape::Single(Type::Named(*item)), link.shape],
        }
    }
}

impl Model {
    /// Where `span` starts, as `file:line`.
    pub fn place(&self, span: Span) -> String {
        let (file, ends) = &self.lines[span.source];
        format!("{file}:{}", ends.partition_point(|&end| end < span.start) + 1)
    }

    /// The type that `ty` names, once all aliases have been followed. A checked model has no chain
    /// of aliases that is longer than this follows.
    pub fn resolve(&self, mut ty: Type) -> Type {
        for _ in 0..MAX_ALIASES {
            let Type::Named(id) = ty else { break };
            let Some(target) = self.alias(&self.types[id].kind) else { break };
            ty = target;
        }
        ty
    }

    /// The target of `kind`, if it is a typedef that Rust spells as an alias. Any other typedef is
    /// a newtype, and stays one when an extern replaces its contents.
    pub fn alias(&self, kind: &Kind) -> Option<Type> {
        match *kind {
            Kind::Typedef(Shape::Single(Type::Named(id))) if self.replaced.contains_key(&id) => {
                None
            }
            Kind::Typedef(Shape::Single(target)) => Some(target),
            _ => None,
        }
    }

    /// The shape of `ty`, if it is one of [`Self::in_place`].
    pub fn spelled_out(&self, ty: Type) -> Option<(TypeId, Shape)> {
        let Type::Named(id) = ty else { return None };
        let Kind::Typedef(shape) = self.types[id].kind else { return None };
        self.in_place.contains(&id).then_some((id, shape))
    }

    /// `shape`, and then each shape that is spelled out within it.
    pub fn layers(&self, shape: Shape) -> impl Iterator<Item = Shape> {
        std::iter::successors(Some(shape), |outer| Some(self.spelled_out(outer.element()?)?.1))
    }

    /// The declaration whose bound a field of this `shape` has. That is the one which an extern type has
    /// replaced, or which is spelled out within the field's `Option`.
    pub fn declared(&self, shape: Shape) -> Shape {
        let shape = self.layers(shape).last().unwrap_or(shape);
        *shape.target().and_then(|id| self.replaced.get(&id)).unwrap_or(&shape)
    }

    /// The node of each item of a linked list.
    pub fn nodes(&self) -> HashMap<TypeId, TypeId> {
        let node = |(id, definition): (TypeId, &Definition)| {
            if let Kind::Linked { item, .. } = definition.kind { Some((item, id)) } else { None }
        };
        self.types.iter().enumerate().filter_map(node).collect()
    }

    /// The members of `ty`, if it is an enum.
    pub fn members(&self, ty: Type) -> Option<&[Member]> {
        match ty {
            Type::Named(id) => match &self.types[id].kind {
                Kind::Enum(members) => Some(members),
                _ => None,
            },
            Type::Primitive(_) => None,
        }
    }
}

/// The longest chain of typedefs that only rename each other.
pub(crate) const MAX_ALIASES: usize = 100;
