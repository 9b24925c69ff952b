//! Which types get `XdrMaxLen`, under the option `max_len`.
//!
//! The specification says whether its own types are bounded. Of an extern or imported type, only Rust's
//! compiler knows that. So a type that holds one gets an impl that applies if that one has the trait.

use std::collections::BTreeSet;

use super::Printer;
use crate::graph::{self, Graph};
use crate::model::{Definition, Field, Kind, Model, Shape, TypeId};

#[derive(Clone)]
pub enum Size {
    /// It has a greatest size if each of these extern or imported types has.
    Bounded(BTreeSet<TypeId>),
    /// The reason, as it continues "It has no greatest size, because".
    Unbounded(String),
}

/// The size of each type.
pub fn sizes(model: &Model) -> Vec<Size> {
    let uses = |id: TypeId| {
        let shapes = model.types[id].kind.shapes().into_iter().chain(bounded_original(model, id));
        shapes.filter_map(|shape| shape.target()).collect()
    };
    let uses: Graph = (0..model.types.len()).map(uses).collect();
    // A type that is used before its own turn has come lies on a cycle.
    let recursive = |own: &Definition| Size::Unbounded(format!("`{}` holds itself", own.name));
    let mut sizes: Vec<Size> = model.types.iter().map(recursive).collect();
    for id in graph::post_order(&uses) {
        sizes[id] = of_type(model, id, &sizes);
    }
    sizes
}

/// The declaration that the extern type `id` has replaced, if its field keeps a `max` or `list` from that.
fn bounded_original(model: &Model, id: TypeId) -> Option<Shape> {
    let keeps_attribute = |shape: &Shape| matches!(shape.form(), ("<>", Some(_)) | ("list", _));
    model.replaced.get(&id).copied().filter(keeps_attribute)
}

fn of_type(model: &Model, id: TypeId, sizes: &[Size]) -> Size {
    let definition = &model.types[id];
    let name = &definition.name;
    let named = |field: &Field| (format!("{name}.{}", field.name), field.shape);
    let parts: Vec<(String, Shape)> = match &definition.kind {
        Kind::Extern(_) => match bounded_original(model, id) {
            Some(shape) => vec![(name.clone(), shape)],
            None => return Size::Bounded(BTreeSet::from([id])),
        },
        Kind::Struct(fields) => fields.iter().map(named).collect(),
        Kind::Union(union) => union.arms.iter().map(|arm| named(&arm.field)).collect(),
        Kind::Linked { link, .. } => {
            return Size::Unbounded(format!("`{name}.{}` is a linked list", link.name));
        }
        Kind::Typedef(shape) => vec![(name.clone(), *shape)],
        Kind::Enum(_) => Vec::new(),
    };
    match of_parts(parts, sizes) {
        Size::Bounded(_) if definition.origin.import.is_some() => {
            Size::Bounded(BTreeSet::from([id]))
        }
        size => size,
    }
}

/// The size of a type with these `parts`, each of which has a name for the reason.
pub fn of_parts(parts: impl IntoIterator<Item = (String, Shape)>, sizes: &[Size]) -> Size {
    let mut needed = BTreeSet::new();
    for (name, shape) in parts {
        match (shape.form(), shape.target().map(|id| &sizes[id])) {
            (("list", _), _) => return Size::Unbounded(format!("`{name}` is a linked list")),
            (("<>", None), _) => return Size::Unbounded(format!("`{name}` has no bound")),
            (_, Some(Size::Unbounded(reason))) => return Size::Unbounded(reason.clone()),
            (_, Some(Size::Bounded(others))) => needed.extend(others),
            (_, None) => {}
        }
    }
    Size::Bounded(needed)
}

impl Printer<'_> {
    /// The attribute that makes the impl depend on the `needed` types. Without its `for`, a bound that
    /// fails would be an error.
    pub(super) fn max_len_bound(&self, needed: &BTreeSet<TypeId>) -> Option<String> {
        let bound = |&id: &TypeId| {
            format!("for<'any> {}: {}", self.names.types[id], self.core("XdrMaxLen"))
        };
        let bounds: Vec<String> = needed.iter().map(bound).collect();
        (!bounds.is_empty()).then(|| format!("#[xdr(bound(max_len = {:?}))]\n", bounds.join(", ")))
    }
}

impl Size {
    /// The paragraph for the docs of a type of this size, if it lacks the trait.
    pub fn note(&self) -> Option<String> {
        match self {
            Self::Bounded(_) => None,
            Self::Unbounded(reason) => Some(format!("It has no greatest size, because {reason}.")),
        }
    }
}
