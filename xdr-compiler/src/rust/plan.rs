//! What Rust needs to know about each type that XDR does not say.

use std::collections::HashSet;

use crate::graph::{self, Graph};
use crate::model::{Definition, Kind, Model, Primitive, Shape, Type, TypeId};

/// How many edges may be followed in all to find boxes that are not needed. Past that they stay.
const MAX_SEARCH: usize = 10_000_000;

pub struct Plan {
    /// Each type that is boxed within another: the holder, and the index among its shapes.
    pub boxed: HashSet<(TypeId, usize)>,
    /// The nodes of lists that are used only through links. Their items take their names.
    pub omitted: Vec<bool>,
    pub is_copy: Vec<bool>,
    /// `Eq`, `Ord` and `Hash`.
    pub is_ordered: Vec<bool>,
    /// No less than each type's size in memory.
    pub size: Vec<usize>,
}

/// The type that `shape` holds in place, if it does.
fn inline(shape: &Shape) -> Option<TypeId> {
    shape
        .target()
        .filter(|_| matches!(shape, Shape::Single(_) | Shape::Optional(_) | Shape::Array(..)))
}

impl Plan {
    pub fn new(model: &Model) -> Self {
        let shapes: Vec<Vec<Shape>> =
            model.types.iter().map(|definition| definition.kind.shapes()).collect();
        let (boxed, holds) = boxes(model, &shapes);
        let users = graph::reversed(
            &shapes.iter().map(|own| own.iter().filter_map(Shape::target).collect()).collect(),
        );
        // A type lacks a trait if any of its own shapes does, or any type that it uses.
        let has = |lacks: &dyn Fn(TypeId, usize, &Shape) -> bool| {
            let lacking = (0..shapes.len()).filter(|&id| {
                matches!(model.types[id].kind, Kind::Extern(_))
                    || shapes[id].iter().enumerate().any(|(index, shape)| lacks(id, index, shape))
            });
            let mut marked = vec![false; shapes.len()];
            graph::flood(&users, lacking, &mut marked);
            marked.into_iter().map(|lacks| !lacks).collect()
        };
        let is_copy = has(&|id, index, shape| {
            boxed.contains(&(id, index))
                || matches!(
                    shape,
                    Shape::Vector(..) | Shape::List(_) | Shape::Opaque(_) | Shape::String(_)
                )
        });
        let is_ordered = has(&|_, _, shape| {
            matches!(
                shape.element(),
                Some(Type::Primitive(Primitive::F32 | Primitive::F64 | Primitive::Quadruple))
            )
        });

        let mut plan = Self {
            boxed,
            omitted: omitted(model, &shapes),
            is_copy,
            is_ordered,
            size: vec![0; shapes.len()],
        };
        for id in graph::post_order(&holds) {
            let sizes =
                shapes[id].iter().enumerate().map(|(index, shape)| plan.size_of(id, index, shape));
            plan.size[id] = match model.types[id].kind {
                Kind::Enum(_) | Kind::Union(_) => sizes.max().unwrap_or(0).saturating_add(8),
                _ => sizes.fold(0, usize::saturating_add),
            };
        }
        plan
    }

    /// No less than the size of shape number `index` of the type `id`.
    pub fn size_of(&self, id: TypeId, index: usize, shape: &Shape) -> usize {
        let element = shape.target().map_or(16, |target| self.size[target]);
        match shape {
            Shape::Void => 0,
            _ if self.boxed.contains(&(id, index)) => 8,
            Shape::Single(_) => element,
            Shape::Optional(_) => element.saturating_add(8),
            Shape::Array(_, len) => element.saturating_mul(len.value as usize),
            Shape::FixedOpaque(len) => (len.value as usize).saturating_add(8),
            Shape::Vector(..) | Shape::List(_) | Shape::Opaque(_) | Shape::String(_) => 32,
        }
    }
}

/// Chooses boxes so that no type holds itself in place and none could be left out. Returns them,
/// and what each type then holds in place.
fn boxes(model: &Model, shapes: &[Vec<Shape>]) -> (HashSet<(TypeId, usize)>, Graph) {
    let component = graph::components(
        &shapes.iter().map(|own| own.iter().filter_map(inline).collect()).collect(),
    );
    let (mut holds, mut candidates): (Graph, _) = (vec![Vec::new(); shapes.len()], Vec::new());
    for (id, own) in shapes.iter().enumerate() {
        for (index, shape) in own.iter().enumerate() {
            let Some(target) = inline(shape) else { continue };
            // Every cycle has a step that a value need not take, or its size would be infinite.
            let is_optional = matches!(shape, Shape::Optional(_))
                || matches!(shape, Shape::Array(_, len) if len.value == 0);
            if component[id] == component[target]
                && (is_optional || matches!(model.types[id].kind, Kind::Union(_)))
            {
                candidates.push((is_optional, id, index, target));
            } else {
                holds[id].push(target);
            }
        }
    }

    // Arms are tried without a box first, since a `*` is where a reader expects one.
    candidates.sort_unstable();
    let (mut boxed, mut marked, mut searched) = (HashSet::new(), vec![false; shapes.len()], 0);
    for (_, id, index, target) in candidates {
        let reached = if searched < MAX_SEARCH {
            graph::flood(&holds, [target], &mut marked)
        } else {
            vec![id]
        };
        if reached.contains(&id) {
            boxed.insert((id, index));
        } else {
            holds[id].push(target);
        }
        for node in reached {
            marked[node] = false;
            searched += 1 + holds[node].len();
        }
    }
    (boxed, holds)
}

/// A node keeps its own form if it is used by value, or by nothing else and so perhaps by the user.
fn omitted(model: &Model, shapes: &[Vec<Shape>]) -> Vec<bool> {
    let (mut by_value, mut listed) = (vec![false; shapes.len()], vec![false; shapes.len()]);
    let messages = model.messages.iter().map(|&ty| (None, Shape::Single(ty)));
    let all = shapes
        .iter()
        .enumerate()
        .flat_map(|(id, own)| own.iter().map(move |&shape| (Some(id), shape)));
    for (holder, shape) in all.chain(messages) {
        let Some(target) = shape.target() else { continue };
        match shape {
            _ if holder.is_some_and(|id| matches!(model.types[id].kind, Kind::Linked { .. })) => {}
            Shape::List(_) => listed[target] = true,
            _ => by_value[target] = true,
        }
    }
    let is_omitted = |(id, definition): (TypeId, &Definition)| matches!(definition.kind, Kind::Linked { item, .. } if listed[item] && !by_value[id]);
    model.types.iter().enumerate().map(is_omitted).collect()
}
