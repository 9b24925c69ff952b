//! What is certain about the lengths of a declaration's values.
//!
//! An `extern` replaces a declaration with a Rust type of which this crate knows only the name. So the
//! model keeps an outline of the declaration, and the printed code has Rust's compiler compare the type
//! with that. `xdr-core/src/outline.rs` has the comparison.

use std::fmt;

use crate::graph::{self, Graph};
use crate::model::{Definition, Form, Kind, Model, Shape, Type, TypeId};

#[derive(Clone, Debug, PartialEq)]
pub enum Outline {
    /// Every value has this many bytes.
    Fixed(u32),
    /// The shortest value has this many bytes, and others have more.
    Varying(u32),
    /// A count or flag, and then that many of this element.
    Counted(Box<Self>),
    /// A linked list of this element, in a field that has `#[xdr(list)]`.
    Listed(Box<Self>),
    Unknown,
}

impl Outline {
    /// The length of the shortest value.
    fn least(&self) -> Option<u32> {
        match self {
            Self::Fixed(len) | Self::Varying(len) => Some(*len),
            Self::Counted(_) | Self::Listed(_) => Some(4),
            Self::Unknown => None,
        }
    }

    fn is_fixed(&self) -> bool {
        matches!(self, Self::Fixed(_))
    }

    fn new(least: Option<u32>, is_fixed: bool) -> Self {
        least.map_or(Self::Unknown, if is_fixed { Self::Fixed } else { Self::Varying })
    }

    /// The outline of `parts`, one after the other.
    fn all(parts: &[Self]) -> Self {
        let least = parts.iter().try_fold(0_u32, |sum, part| sum.checked_add(part.least()?));
        Self::new(least, parts.iter().all(Self::is_fixed))
    }

    /// The outline of one of `arms`.
    fn any(arms: &[Self]) -> Self {
        // `None` is less than any length, so one unknown arm makes the whole unknown.
        let least = arms.iter().map(Self::least).min().flatten();
        Self::new(least, arms.iter().all(|arm| arm.is_fixed() && arm.least() == least))
    }

    /// The outline of a count or flag that is followed by elements with this outline. Arrays within
    /// arrays are kept only two deep, so that a long chain of typedefs cannot make an outline deep.
    fn counted(self) -> Self {
        match self {
            Self::Counted(inner) if matches!(*inner, Self::Counted(_)) => {
                Self::Varying(4).counted()
            }
            element => Self::Counted(Box::new(element)),
        }
    }
}

/// The expression for `check_bytes!`.
impl fmt::Display for Outline {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(len) => write!(out, "Fixed({len})"),
            Self::Varying(len) => write!(out, "Varying({len})"),
            Self::Counted(element) => write!(out, "Counted(&{element})"),
            Self::Listed(item) => write!(out, "Listed(&{item})"),
            Self::Unknown => write!(out, "AtLeast(0)"),
        }
    }
}

/// Gives `model` the outlines of the fields that externs have replaced. Call this once the model
/// has the outlines of whole types, since a field may hold one of those.
pub fn outline_fields(model: &mut Model) {
    if model.originals.is_empty() {
        return;
    }
    let outlines = Outlines::new(model);
    for (&id, &shape) in &model.originals {
        let outline = match model.replaced.get(&id) {
            Some(&Shape::List(item)) => Outline::Listed(Box::new(outlines.0[item].clone())),
            _ => outlines.of(shape),
        };
        model.outlines.insert(id, outline);
    }
}

/// The outline of each type of a model.
pub struct Outlines(Vec<Outline>);

impl Outlines {
    pub fn new(model: &Model) -> Self {
        let uses = |(id, definition): (TypeId, &Definition)| {
            let shapes =
                definition.kind.shapes().into_iter().chain(model.originals.get(&id).copied());
            shapes.filter_map(|shape| shape.target()).collect()
        };
        let uses: Graph = model.types.iter().enumerate().map(uses).collect();
        // A recursive type finds its own outline still `Unknown`. That is safe, because nothing is
        // checked against an unknown outline.
        let mut outlines = Self(vec![Outline::Unknown; model.types.len()]);
        for id in graph::post_order(&uses) {
            outlines.0[id] = outlines.of_definition(model, id);
        }
        outlines
    }

    fn of_definition(&self, model: &Model, id: TypeId) -> Outline {
        let kind = &model.types[id].kind;
        let parts: Vec<Outline> = kind.shapes().into_iter().map(|shape| self.of(shape)).collect();
        match kind {
            // The shortest bitmap is the length of an empty mask and the length of empty data.
            _ if model.bitmaps.contains_key(&id) => Outline::Varying(8),
            Kind::Enum(_) => Outline::Fixed(4),
            Kind::Struct(_) | Kind::Linked { .. } => Outline::all(&parts),
            Kind::Union(_) => Outline::all(&[Outline::Fixed(4), Outline::any(&parts)]),
            Kind::Typedef(shape) => self.of(*shape),
            Kind::Extern(_) => match model.originals.get(&id) {
                Some(&shape) => self.of(shape),
                None => model.outlines.get(&id).cloned().unwrap_or(Outline::Unknown),
            },
        }
    }

    pub fn of(&self, shape: Shape) -> Outline {
        match shape {
            Shape::Void => Outline::Fixed(0),
            Shape::Single(ty) => self.of_type(ty),
            Shape::Array(_, len) if len.value == 0 => Outline::Fixed(0),
            Shape::Array(ty, len) => {
                let element = self.of_type(ty);
                let least = element.least().and_then(|least| least.checked_mul(len.value as u32));
                Outline::new(least, element.is_fixed())
            }
            Shape::FixedOpaque(len) => {
                Outline::new((len.value as u32).checked_next_multiple_of(4), true)
            }
            // An array with a bound of 0 is always one word of zeros. Both an array and a number
            // could stand for it, so neither is refused.
            _ if shape.form() == Form::Counted(Some(0)) => Outline::Unknown,
            Shape::Optional(ty) | Shape::Vector(ty, _) => self.of_type(ty).counted(),
            Shape::Opaque(_) | Shape::String(_) => Outline::Fixed(1).counted(),
            // A list is a flag. If that is set, an item follows, and then the rest of the list.
            Shape::List(item) => {
                Outline::all(&[self.of_type(Type::Named(item)), Outline::Varying(4)]).counted()
            }
        }
    }

    fn of_type(&self, ty: Type) -> Outline {
        match ty {
            Type::Named(id) => self.0[id].clone(),
            Type::Primitive(primitive) => Outline::Fixed(primitive.encoded_len()),
        }
    }
}
