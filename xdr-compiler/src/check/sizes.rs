//! Refuses types that have no value of finite size.

use crate::diagnostic::Diagnostics;
use crate::graph::{self, Graph};
use crate::model::{Kind, MAX_ALIASES, Model, Shape, Type, TypeId};

pub fn check(model: &Model, errors: &mut Diagnostics) {
    let shapes: Vec<Vec<Shape>> =
        model.types.iter().map(|definition| definition.kind.shapes()).collect();
    let mut holds: Graph =
        shapes.iter().map(|shapes| shapes.iter().filter_map(Shape::required).collect()).collect();

    // A union is finite as soon as one of its arms is, and any other type once all of its parts
    // are. `waiting` counts how many more finite parts each type needs.
    let waits = |id: TypeId| match model.types[id].kind {
        Kind::Union(_) => usize::from(!holds[id].is_empty() && holds[id].len() == shapes[id].len()),
        _ => holds[id].len(),
    };
    let mut waiting: Vec<usize> = (0..holds.len()).map(waits).collect();
    let holders = graph::reversed(&holds);
    let mut finite: Vec<TypeId> = (0..holds.len()).filter(|&id| waiting[id] == 0).collect();
    while let Some(id) = finite.pop() {
        holds[id].clear();
        for &holder in &holders[id] {
            finite.extend((waiting[holder] == 1).then_some(holder));
            waiting[holder] = waiting[holder].saturating_sub(1);
        }
    }

    // What is left in `holds` is infinite. Each cycle in it gets one error, and a type that merely
    // holds a cycle gets none.
    let component = graph::components(&holds);
    for (id, definition) in model.types.iter().enumerate() {
        let name = &definition.name;
        if let Some(&next) =
            holds[id].iter().find(|&&next| component[id] == id && component[next] == id)
        {
            let through = if next == id {
                String::new()
            } else {
                format!(" through `{}`", model.types[next].name)
            };
            errors
                .error(
                    definition.span,
                    format!("`{name}` has infinite size: every value of it holds another{through}"),
                )
                .help("make one step optional with `*`, or a variable-length array with `<>`");
        } else if let (0, Type::Named(end)) = (waiting[id], model.resolve(Type::Named(id))) {
            if let Kind::Typedef(Shape::Single(_)) = model.types[end].kind {
                errors.error(
                    definition.span,
                    format!("`{name}` is a chain of typedefs past the limit of {MAX_ALIASES}"),
                );
            }
        }
    }
}
