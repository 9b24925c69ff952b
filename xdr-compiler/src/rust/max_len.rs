//! Which types get `XdrMaxLen`, under the option `max_len`.
//!
//! The specification says whether its own types are bounded. Of an extern or imported type, only Rust's
//! compiler knows that. So a type that holds one gets an impl that applies if that one has the trait.

use std::collections::BTreeSet;

use super::Printer;
use super::chosen::Chosen;
use crate::graph::{self, Graph};
use crate::model::{Definition, Field, Form, Kind, Model, Shape, Type, TypeId};

#[derive(Clone)]
pub enum Size {
    Bounded {
        /// It has a greatest size only if each of these extern or imported types has. For an extern that
        /// stands in a field with a bound, it is enough that its elements have.
        needed: BTreeSet<TypeId>,
        /// That size, without the bytes of extern types. It may be a little too large.
        len: u32,
    },
    /// The reason, as it continues "It has no greatest size, because".
    Unbounded(String),
}

/// The size of each type.
pub fn sizes(model: &Model, chosen: &Chosen) -> Vec<Size> {
    let uses = |id: TypeId| {
        let shapes = model.types[id].kind.shapes().into_iter().chain(bounded_original(model, id));
        shapes.filter_map(|shape| shape.target()).collect()
    };
    let uses: Graph = (0..model.types.len()).map(uses).collect();
    // Every type starts as recursive, and is then worked out after the types that it holds. Only a
    // type on a cycle is looked at before that, and so finds the first answer.
    let recursive =
        |definition: &Definition| Size::Unbounded(format!("`{}` holds itself", definition.name));
    let mut sizes: Vec<Size> = model.types.iter().map(recursive).collect();
    for id in graph::post_order(&uses) {
        sizes[id] = of_type(model, id, &sizes);
        if let Size::Bounded { needed, .. } = &mut sizes[id] {
            needed.extend(is_sized_by_its_elements(model, chosen, id).then_some(id));
        }
    }
    sizes
}

/// The declaration that the extern type `id` has replaced, if its field keeps a `max` or `list` from that.
fn bounded_original(model: &Model, id: TypeId) -> Option<Shape> {
    model.replaced.get(&id).copied().filter(Shape::has_attribute)
}

/// Whether `id` is an extern type in a field with a bound, and no attribute of the user's sends it in another way.
fn is_sized_by_its_elements(model: &Model, chosen: &Chosen, id: TypeId) -> bool {
    let field = &model.types[id].name;
    let Some((owner, _)) = field.split_once('.') else { return false };
    let is_overruled = chosen.may_have(owner, &["xdr", "into"])
        || ["with", "opaque", "skip"].iter().any(|key| chosen.may_have(field, &["xdr", key]));
    bounded_original(model, id).is_some() && !is_overruled
}

fn of_type(model: &Model, id: TypeId, sizes: &[Size]) -> Size {
    let definition = &model.types[id];
    let name = &definition.name;
    let named = |field: &Field| (format!("{name}.{}", field.name), field.shape);
    let parts: Vec<(String, Shape)> = match &definition.kind {
        Kind::Extern(_) => match bounded_original(model, id) {
            Some(shape) => vec![(name.clone(), shape)],
            None => return Size::Bounded { needed: BTreeSet::from([id]), len: 0 },
        },
        Kind::Struct(fields) => fields.iter().map(named).collect(),
        Kind::Union(union) => union.arms.iter().map(|arm| named(&arm.field)).collect(),
        Kind::Linked { link, .. } => {
            return Size::Unbounded(format!("`{name}.{}` is a linked list", link.name));
        }
        Kind::Typedef(shape) => vec![(name.clone(), *shape)],
        Kind::Enum(_) => Vec::new(),
    };
    let is_union = matches!(definition.kind, Kind::Union(_));
    match of_parts(name, parts, is_union, sizes) {
        Size::Bounded { len, .. } if definition.origin.import.is_some() => {
            Size::Bounded { needed: BTreeSet::from([id]), len }
        }
        size => size,
    }
}

/// The size of the type `owner` with these `parts`, each of which has a name for the reason. A value has
/// all of them, or if it `is_union` only one.
pub fn of_parts(
    owner: &str,
    parts: impl IntoIterator<Item = (String, Shape)>,
    is_union: bool,
    sizes: &[Size],
) -> Size {
    let mut needed = BTreeSet::new();
    let mut total: u128 = 0;
    for (name, shape) in parts {
        let count: i128 = match shape.form() {
            Form::List => return Size::Unbounded(format!("`{name}` is a linked list")),
            Form::Counted(None) => return Size::Unbounded(format!("`{name}` has no bound")),
            Form::Fixed(count) | Form::Counted(Some(count)) => count,
            Form::Plain | Form::Optional => 1,
        };
        let each = match (shape.element(), shape.target().map(|id| &sizes[id])) {
            (_, Some(Size::Unbounded(reason))) => return Size::Unbounded(reason.clone()),
            (_, Some(Size::Bounded { needed: others, len })) => {
                needed.extend(others);
                *len
            }
            (Some(Type::Primitive(primitive)), None) => primitive.encoded_len(),
            (Some(_), None) => 4,
            (None, None) => 1,
        };
        // Eight bytes cover a length and padding, a flag, or a share of a bitmap's mask.
        let extra = if let Shape::Single(_) = shape { 0 } else { 8 };
        let len = u128::from(each) * count.unsigned_abs() + extra;
        total = if is_union { total.max(len + 4) } else { total + len };
    }
    // `MAX_LEN` is a `usize`, and the same code must build for a 32-bit target too.
    match u32::try_from(total.max(4)) {
        Ok(len) => Size::Bounded { needed, len },
        Err(_) => Size::Unbounded(format!("`{owner}` can pass 4 GiB")),
    }
}

impl Printer<'_> {
    /// The attribute that makes the impl apply only if the `needed` types have the trait. Rust
    /// refuses a false bound on a concrete type, unless the bound has a `for<'any>`.
    pub(super) fn max_len_bound(&self, needed: &BTreeSet<TypeId>) -> Option<String> {
        let bound = |&id: &TypeId| {
            let wanted = match bounded_original(self.model, id) {
                Some(_) => self.helper("HasItems"),
                None => self.core("XdrMaxLen"),
            };
            format!("for<'any> {}: {wanted}", self.names.types[id])
        };
        let bounds: Vec<String> = needed.iter().map(bound).collect();
        (!bounds.is_empty()).then(|| format!("#[xdr(bound(max_len = {:?}))]\n", bounds.join(", ")))
    }
}

impl Size {
    /// The paragraph for the docs of a type of this size, if it lacks the trait.
    pub fn note(&self) -> Option<String> {
        match self {
            Self::Bounded { .. } => None,
            Self::Unbounded(reason) => Some(format!("It has no greatest size, because {reason}.")),
        }
    }
}
