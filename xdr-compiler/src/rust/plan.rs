//! What Rust needs to know about each type that XDR does not say.

use std::collections::{HashMap, HashSet};

use crate::graph::{self, Graph};
use crate::model::{Definition, Kind, Model, Primitive, Shape, Type, TypeId};

/// How many edges may be followed in all to find out which boxes are not needed. Past this limit,
/// the remaining candidates keep their boxes.
const MAX_SEARCH: usize = 10_000_000;

pub struct Plan {
    /// Each type that is boxed within another: the holder, and the index among its shapes.
    pub boxed: HashSet<(TypeId, usize)>,
    /// For each type, whether it is the node of a list that is not printed, because it is used only
    /// as a list. Its item then takes its name.
    pub omitted: Vec<bool>,
    /// The node of each item of a list.
    pub nodes: HashMap<TypeId, TypeId>,
    /// For each type, whether it is a node that an imported module has omitted, but that this
    /// module uses by value. It is then printed here.
    pub adopted: Vec<bool>,
    /// For each union that is written as an `Option`, the index of its arm with data.
    pub optional: Vec<Option<usize>>,
    /// The names of the types whose fields must not borrow.
    pub owned: HashSet<String>,
    pub is_copy: Vec<bool>,
    /// For each type, whether it can derive `Eq`, `Ord` and `Hash`.
    pub is_ordered: Vec<bool>,
    /// For each type, whether all of its values may have one size on the wire. If this is false,
    /// the derives need not find out.
    pub may_be_fixed: Vec<bool>,
    /// An upper limit on each type's size in memory, which predicts clippy's lint about large
    /// variants.
    pub size: Vec<usize>,
}

/// The type that `shape` holds in place, if it does.
fn inline(shape: &Shape) -> Option<TypeId> {
    shape
        .target()
        .filter(|_| matches!(shape, Shape::Single(_) | Shape::Optional(_) | Shape::Array(..)))
}

impl Plan {
    pub fn new(model: &Model, idiomatic: bool) -> Self {
        let shapes: Vec<Vec<Shape>> =
            model.types.iter().map(|definition| definition.kind.shapes()).collect();
        let (boxed, holds) = boxes(model, &shapes);
        let uses: Graph =
            shapes.iter().map(|parts| parts.iter().filter_map(Shape::target).collect()).collect();
        let users = graph::reversed(&uses);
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
        let is_copy = has(&|id, index, shape| boxed.contains(&(id, index)) || shape.is_on_heap());
        let is_ordered = has(&|_, _, shape| {
            matches!(
                shape.element(),
                Some(Type::Primitive(Primitive::F32 | Primitive::F64 | Primitive::Quadruple))
            )
        });

        let may_be_fixed = has(&|id, _, shape| match shape {
            Shape::Void => false,
            Shape::Single(_) | Shape::Array(..) | Shape::FixedOpaque(_) => {
                matches!(model.types[id].kind, Kind::Union(_))
            }
            _ => true,
        });

        let (omitted, adopted) = omitted(model, &shapes);
        let owned = super::externs::owned_types(model, &uses, idiomatic);
        let mut plan = Self {
            boxed,
            omitted,
            nodes: model.nodes(),
            adopted,
            optional: if idiomatic {
                optional(model, &shapes, &owned)
            } else {
                vec![None; shapes.len()]
            },
            owned,
            is_copy,
            is_ordered,
            may_be_fixed,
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

    /// An upper limit on the size in memory of `shape`, which is number `index` of the type `id`.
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

/// Chooses the fields and arms that get a `Box`. No type may hold itself or a bitmap struct in
/// place, and no other box is added. Returns the boxes, and the graph of what each type then holds
/// in place.
fn boxes(model: &Model, shapes: &[Vec<Shape>]) -> (HashSet<(TypeId, usize)>, Graph) {
    let component = graph::components(
        &shapes.iter().map(|parts| parts.iter().filter_map(inline).collect()).collect(),
    );
    let mut holds: Graph = vec![Vec::new(); shapes.len()];
    let mut candidates = Vec::new();
    let mut boxed: HashSet<(TypeId, usize)> = HashSet::new();
    for (id, parts) in shapes.iter().enumerate() {
        for (index, shape) in parts.iter().enumerate() {
            let Some(target) = inline(shape) else { continue };
            // A bitmap struct has room for every value, and would make all that holds it as large.
            let is_bitmap = matches!(model.resolve(Type::Named(target)), Type::Named(held) if model.bitmaps.contains_key(&held));
            if is_bitmap && model.alias(&model.types[id].kind).is_none() {
                boxed.insert((id, index));
                continue;
            }
            // Every cycle runs through optional data, an empty array or a union's arm, because the
            // checks have refused infinite types. Only those places are candidates for a box.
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

    // A candidate goes without a box unless it would close a cycle, so the last one of a cycle gets
    // the box. Sorting puts arms first, since a reader expects the box where the specification has
    // a `*`.
    candidates.sort_unstable();
    let mut marked = vec![false; shapes.len()];
    let mut searched = 0;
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

/// Works out [`Plan::omitted`] and [`Plan::adopted`]. A node is printed if its module uses it by
/// value. It is also printed if nothing uses it, because then it is there for the user's code.
fn omitted(model: &Model, shapes: &[Vec<Shape>]) -> (Vec<bool>, Vec<bool>) {
    let mut by_value = vec![false; shapes.len()];
    let mut listed = vec![false; shapes.len()];
    let mut wanted_here = vec![false; shapes.len()];
    let messages = model.messages.iter().map(|&(ty, origin)| (origin, Shape::Single(ty)));
    let holders = model
        .types
        .iter()
        .zip(shapes)
        .filter(|(holder, _)| !matches!(holder.kind, Kind::Linked { .. }));
    let all = holders.flat_map(|(holder, parts)| parts.iter().map(|&shape| (holder.origin, shape)));
    for (origin, shape) in all.chain(messages) {
        let Some(target) = shape.target() else { continue };
        match shape {
            _ if origin.import != model.types[target].origin.import => {
                wanted_here[target] |= origin.import.is_none()
            }
            Shape::List(_) => listed[target] = true,
            _ => by_value[target] = true,
        }
    }
    let is_omitted = |(id, definition): (TypeId, &Definition)| matches!(definition.kind, Kind::Linked { item, .. } if listed[item] && !by_value[id]);
    let omitted: Vec<bool> = model.types.iter().enumerate().map(is_omitted).collect();
    let adopted =
        omitted.iter().zip(wanted_here).map(|(omitted, wanted)| *omitted && wanted).collect();
    (omitted, adopted)
}

/// Works out [`Plan::optional`]. Such a union becomes an alias of `Option`, and Rust allows no
/// cycle of aliases. So a union on such a cycle stays an enum. So does one that must be marked
/// `owned`, which an alias cannot be.
fn optional(model: &Model, shapes: &[Vec<Shape>], owned: &HashSet<String>) -> Vec<Option<usize>> {
    let arm = |definition: &Definition| {
        if owned.contains(&definition.name) {
            return None;
        }
        if let Kind::Union(union) = &definition.kind { union.optional_arm() } else { None }
    };
    let is_alias = |definition: &Definition| {
        arm(definition).is_some() || model.alias(&definition.kind).is_some()
    };
    let spelled = model.types.iter().zip(shapes).map(|(definition, parts)| {
        parts.iter().filter_map(Shape::target).filter(|_| is_alias(definition)).collect()
    });
    let spelled: Graph = spelled.collect();
    let component = graph::components(&spelled);
    let is_cyclic =
        |id: TypeId| spelled[id].iter().any(|&target| component[target] == component[id]);
    model
        .types
        .iter()
        .enumerate()
        .map(|(id, definition)| arm(definition).filter(|_| !is_cyclic(id)))
        .collect()
}
