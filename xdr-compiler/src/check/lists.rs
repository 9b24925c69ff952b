//! Finds linked lists, so that they can be read in a loop and held in a `Vec`.
//!
//! A struct is a list's node if its last field is optional data of the struct's own type. The
//! standard's section 4.19 spells that three ways: with `*`, as an array of at most one, and as a
//! union on a `bool`. Any of them may hide behind typedefs.

use crate::model::{Definition, Item, Kind, Model, Shape, Type, TypeId, Union};

/// Splits each node into its link and an *item*, a new struct of its other fields. Each optional
/// node then becomes a [`Shape::List`] of that item.
pub fn find(model: &mut Model) {
    let count = model.types.len();
    // This has the item of each node.
    let mut items: Vec<Option<TypeId>> = vec![None; count];
    let nodes: Vec<TypeId> = (0..count).filter(|&id| is_node(model, id)).collect();
    for node in nodes {
        let item = model.types.len();
        let Definition { name, span, docs, kind, origin, .. } = &mut model.types[node];
        let Kind::Struct(fields) = kind else { continue };
        let Some(link) = fields.pop() else { continue };
        let kind = std::mem::replace(kind, Kind::Linked { item, link });
        let definition = Definition {
            name: format!("{name}_item"),
            span: *span,
            anonymous: true,
            docs: docs.clone(),
            kind,
            origin: *origin,
        };
        model.types.push(definition);
        items[node] = Some(item);
    }
    let with_item = |entry: &Item| match *entry {
        Item::Type(id) => [Some(*entry), items[id].map(Item::Type)],
        Item::Constant(_) => [Some(*entry), None],
    };
    model.order = model.order.iter().flat_map(with_item).flatten().collect();

    let list = |model: &Model, target: Option<Type>| match model.resolve(target?) {
        Type::Named(node) => (*items.get(node)?).map(Shape::List),
        Type::Primitive(_) => None,
    };
    for id in 0..model.types.len() {
        let kind = &model.types[id].kind;
        let whole =
            if let Kind::Union(union) = kind { list(model, optional_arm(union)) } else { None };
        let shapes: Vec<Shape> = kind
            .shapes()
            .into_iter()
            .map(|shape| list(model, optional(shape)).unwrap_or(shape))
            .collect();
        match (&mut model.types[id].kind, whole) {
            (kind, Some(list)) => *kind = Kind::Typedef(list),
            (Kind::Struct(fields), _) => {
                fields.iter_mut().zip(shapes).for_each(|(field, shape)| field.shape = shape)
            }
            (Kind::Union(union), _) => {
                union.arms.iter_mut().zip(shapes).for_each(|(arm, shape)| arm.field.shape = shape)
            }
            (Kind::Typedef(shape), _) => *shape = shapes[0],
            (Kind::Linked { link, .. }, _) => link.shape = shapes[1],
            (Kind::Enum(_) | Kind::Extern(_), _) => {}
        }
    }
}

fn is_node(model: &Model, id: TypeId) -> bool {
    let Kind::Struct(fields) = &model.types[id].kind else { return false };
    let next = match fields.last().map(|last| last.shape) {
        Some(Shape::Single(ty)) => match model.resolve(ty) {
            Type::Named(link) => match &model.types[link].kind {
                Kind::Typedef(shape) => optional(*shape),
                Kind::Union(union) => optional_arm(union),
                _ => None,
            },
            Type::Primitive(_) => None,
        },
        last => last.and_then(optional),
    };
    next.is_some_and(|next| model.resolve(next) == Type::Named(id))
}

/// The `T` of `T *x` or `T x<1>`.
fn optional(shape: Shape) -> Option<Type> {
    match shape {
        Shape::Optional(ty) => Some(ty),
        Shape::Vector(ty, Some(max)) if max.value == 1 => Some(ty),
        _ => None,
    }
}

/// The `T` of a union that has a `T` for `TRUE` and nothing for `FALSE`.
fn optional_arm(union: &Union) -> Option<Type> {
    match union.arms[union.optional_arm()?].field.shape {
        Shape::Single(ty) => Some(ty),
        _ => None,
    }
}
