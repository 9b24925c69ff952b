//! Which of Rust's own traits the option `derive` cannot give to a type.
//!
//! The user's word is taken for an extern type. It is taken for an imported type too, because its module
//! may have written by hand what cannot be derived.

use std::collections::{BTreeSet, HashSet};

use crate::graph::{self, Graph};
use crate::model::{Model, Primitive, Shape, Type, TypeId};

/// Names of traits.
pub type Traits = BTreeSet<&'static str>;

const ALL: [&str; 5] = ["Copy", "Eq", "Hash", "PartialOrd", "Ord"];

/// The traits that `shape` lacks, whatever the defined type that it holds.
fn of_shape(shape: Shape, is_boxed: bool) -> Traits {
    let number: &[&str] = match shape.element() {
        Some(Type::Primitive(Primitive::F32 | Primitive::F64)) => &["Eq", "Hash", "Ord"],
        Some(Type::Primitive(Primitive::Quadruple)) => &["PartialOrd", "Ord"],
        _ => &[],
    };
    number.iter().copied().chain((is_boxed || shape.is_on_heap()).then_some("Copy")).collect()
}

/// The traits that each type cannot have. `boxed` is [`Plan::boxed`](super::plan::Plan::boxed).
pub fn impossible(model: &Model, boxed: &HashSet<(TypeId, usize)>) -> Vec<Traits> {
    let mut all = vec![Traits::new(); model.types.len()];
    for name in ALL {
        // An imported type is trusted to have impls by hand. `Copy` is the exception, because no
        // impl can give it to a type whose fields lack it.
        let shapes = |id: TypeId| {
            let definition = &model.types[id];
            let is_trusted = name != "Copy"
                && definition.origin.import.is_some()
                && model.alias(&definition.kind).is_none();
            if is_trusted { Vec::new() } else { definition.kind.shapes() }
        };
        let lacks = |&id: &TypeId| {
            let mut parts = shapes(id).into_iter().enumerate();
            parts.any(|(index, shape)| of_shape(shape, boxed.contains(&(id, index))).contains(name))
        };
        let ids = 0..model.types.len();
        let uses: Graph =
            ids.clone().map(|id| shapes(id).iter().filter_map(Shape::target).collect()).collect();
        let mut marked = vec![false; uses.len()];
        for id in graph::flood(&graph::reversed(&uses), ids.filter(lacks), &mut marked) {
            all[id].insert(name);
        }
    }
    all
}

/// The traits that a type cannot have which holds `shapes`, given the result of [`impossible`].
pub fn impossible_for(shapes: impl Iterator<Item = Shape>, types: &[Traits]) -> Traits {
    let held =
        |shape: Shape| shape.target().and_then(|id| types.get(id)).into_iter().flatten().copied();
    shapes.flat_map(|shape| of_shape(shape, false).into_iter().chain(held(shape))).collect()
}

/// Whether the derive at `path` is one of `traits`. Another crate's derive of that name may ask less of a type.
pub fn is_one_of(path: &str, traits: &Traits) -> bool {
    let segments: Vec<&str> = path.split("::").map(str::trim).collect();
    match segments[..] {
        [name] | ["core" | "std", .., name] | ["", "core" | "std", .., name] => {
            traits.contains(name)
        }
        _ => false,
    }
}
