//! Seeded Rust types that mix every type and attribute of the manual.
//!
//! A seed gives a [`Family`]: one root type and the definitions that it uses. `invent` makes it up,
//! `source` and `walk` write it as Rust, and `model` makes its values and their bytes without the
//! library. `tests/project/generated.rs` builds that Rust, which hands its [`calls`] to [`promises`].
//! [`edits`] makes a second version of a family, for the test of snapshots.

mod bounded;
pub mod calls;
pub mod edits;
mod invent;
mod model;
pub mod package;
pub mod promises;
mod source;
mod walk;

/// The index of the root among a family's definitions.
const ROOT: usize = 0;
/// How many values of each root are written out.
const SAMPLES: u64 = 4;

pub struct Family {
    seed: u64,
    definitions: Vec<Definition>,
    /// Whether Rust's own types have their full paths, so that a definition may take their names.
    is_qualified: bool,
    /// Whether the definitions have `owned`, so that their only lifetimes are those of `Cow`s.
    is_owned: bool,
    /// The derives of each definition, if they are not to be the usual ones.
    derives: Option<&'static [&'static str]>,
}

#[derive(Clone)]
enum Type {
    /// An index into `model::SCALARS`.
    Scalar(usize),
    /// An index into `model::STRINGS`.
    String(usize),
    /// `[u8; N]`.
    Bytes(usize),
    Array(Box<Self>, usize),
    /// An index into `model::SEQUENCES`, and the element.
    Sequence(usize, Box<Self>),
    Option(Box<Self>),
    /// `Box`, `Rc` or `Arc`, and the target.
    Pointer(&'static str, Box<Self>),
    Tuple(Vec<Self>),
    Named(usize),
}

struct Definition {
    name: String,
    visibility: &'static str,
    /// Attributes that leave the bytes alone.
    attributes: Vec<String>,
    has_view_name: bool,
    is_validated: bool,
    kind: Kind,
}

enum Kind {
    /// A chain has a link after these fields.
    Struct {
        fields: Fields,
        is_chain: bool,
    },
    Enum {
        switch: Switch,
        arms: Vec<Arm>,
    },
    Alias(Type),
    /// Impls by hand, which send the length of this type first if they have `encoded_len`.
    ByHand {
        inner: Type,
        has_length: bool,
    },
    /// It travels as the definition `wire`, which it may keep in an `Rc`.
    Converted {
        wire: usize,
        is_shared: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Switch {
    /// Rust's own numbers.
    Implicit,
    Integer(&'static str),
    Bool,
    /// An enum without data, whose variants the arms are named after.
    Named(usize),
}

struct Arm {
    name: String,
    /// The word that its values have.
    word: u32,
    selection: Selection,
    fields: Fields,
}

#[derive(Clone, Copy, PartialEq)]
enum Selection {
    One,
    /// Its word and the next.
    Several,
    Default,
}

#[derive(Default)]
struct Fields {
    all: Vec<Field>,
    are_named: bool,
}

struct Field {
    name: String,
    visibility: &'static str,
    /// Without the `Option` of a field that may be absent.
    ty: Type,
    form: Form,
    /// Whether it lies in opaque data, and then whether that is extensible.
    opaque: Option<bool>,
    is_trailing: bool,
    /// Whether it has `when`.
    is_conditional: bool,
    /// Its number, in a bitmap struct.
    bit: Option<u32>,
    is_validated: bool,
    /// Whether its type is written as the definition's parameter.
    is_parameter: bool,
    /// Whether an edit has made its `max` smaller, or changed its expression.
    is_tight: bool,
    is_restated: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Bare,
    Max,
    List,
    With,
    Skip,
    Count,
    Rest,
    /// It has no attribute, and ends in the number that each `count` and `when` beside it depends on.
    Driver,
}

impl Type {
    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Array(inner, _)
            | Self::Sequence(_, inner)
            | Self::Option(inner)
            | Self::Pointer(_, inner) => vec![inner],
            Self::Tuple(parts) => parts.iter().collect(),
            _ => Vec::new(),
        }
    }
}

impl Field {
    fn bare(name: String, ty: Type) -> Self {
        Self {
            name,
            visibility: "",
            ty,
            form: Form::Bare,
            opaque: None,
            is_trailing: false,
            is_conditional: false,
            bit: None,
            is_validated: false,
            is_parameter: false,
            is_tight: false,
            is_restated: false,
        }
    }

    fn may_be_absent(&self) -> bool {
        self.is_trailing || self.is_conditional || self.bit.is_some()
    }

    fn is_driven(&self) -> bool {
        self.is_conditional || self.form == Form::Count
    }
}

impl Fields {
    fn is_bitmap(&self) -> bool {
        self.all.iter().any(|field| field.bit.is_some())
    }
}

impl Definition {
    fn fields(&self) -> Vec<&Field> {
        match &self.kind {
            Kind::Struct { fields, .. } => fields.all.iter().collect(),
            Kind::Enum { arms, .. } => arms.iter().flat_map(|arm| &arm.fields.all).collect(),
            _ => Vec::new(),
        }
    }

    fn parts(&self) -> Vec<Type> {
        match &self.kind {
            Kind::Alias(inner) | Kind::ByHand { inner, .. } => vec![inner.clone()],
            Kind::Converted { wire, .. } => vec![Type::Named(*wire)],
            _ => self.fields().iter().map(|field| field.ty.clone()).collect(),
        }
    }
}

impl Family {
    pub fn definitions(&self) -> usize {
        self.definitions.len()
    }

    /// Whether `ty` or any of its parts is `wanted`. The parts of the root are left out.
    fn has(&self, ty: &Type, wanted: &dyn Fn(&Type) -> bool) -> bool {
        wanted(ty)
            || match ty {
                Type::Named(ROOT) => false,
                Type::Named(id) => self.definition_has(*id, wanted),
                _ => ty.parts().iter().any(|part| self.has(part, wanted)),
            }
    }

    fn definition_has(&self, id: usize, wanted: &dyn Fn(&Type) -> bool) -> bool {
        self.definitions[id].parts().iter().any(|part| self.has(part, wanted))
    }

    fn recurses(&self, ty: &Type) -> bool {
        self.has(ty, &|ty| matches!(ty, Type::Named(ROOT)))
    }

    /// `ty` with aliases seen through.
    fn resolve<'a>(&'a self, ty: &'a Type) -> &'a Type {
        match ty {
            Type::Named(id) => match &self.definitions[*id].kind {
                Kind::Alias(target) => self.resolve(target),
                _ => ty,
            },
            _ => ty,
        }
    }
}
