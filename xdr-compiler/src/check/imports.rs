//! Finds the built-in types that an imported module has generated already.

use crate::graph::{self, Graph};
use crate::model::{Kind, Model, Shape, Type, TypeId};

/// Marks each built-in type that an imported module uses as belonging to that module. Otherwise
/// this module would print a second Rust type for it.
pub fn share_built_in_types(model: &mut Model) {
    let uses: Vec<Vec<TypeId>> = model
        .types
        .iter()
        .map(|definition| definition.kind.shapes().iter().filter_map(Shape::target).collect())
        .collect();
    // For each imported module, these are the types that it uses. They also show which other
    // modules it imports.
    let mut named: Vec<Vec<TypeId>> = vec![Vec::new(); model.imports.len()];
    for (definition, used) in model.types.iter().zip(&uses) {
        definition.origin.import.into_iter().for_each(|import| named[import].extend(used));
    }
    for (ty, origin) in &model.messages {
        if let (Type::Named(id), Some(import)) = (ty, origin.import) {
            named[import].push(*id);
        }
    }
    let imports: Graph = named
        .iter()
        .map(|ids| ids.iter().filter_map(|&id| model.types[id].origin.import).collect())
        .collect();

    // If two modules use a type and one imports the other, the imported one has generated it. So
    // that one gets its turn first.
    for import in graph::post_order(&imports) {
        while let Some(id) = named[import].pop() {
            let definition = &mut model.types[id];
            if definition.origin == Default::default()
                && !matches!(definition.kind, Kind::Extern(_))
            {
                definition.origin.import = Some(import);
                named[import].extend(&uses[id]);
            }
        }
    }
}
