//! Puts definitions in an order that a C compiler accepts. Each comes after those that it uses. A
//! cycle makes that impossible, so a pointer within a cycle may refer to a later definition.

use alloc::vec;
use alloc::vec::Vec;

use super::model::{Body, Definition, Id};

pub(super) struct Order {
    pub(super) ids: Vec<Id>,
    /// Whether each definition uses itself, directly or through others.
    pub(super) is_recursive: Vec<bool>,
}

pub(super) fn order(definitions: &[Definition]) -> Order {
    let uses: Vec<Vec<(Id, bool)>> =
        definitions.iter().map(|definition| definition.body.uses()).collect();
    let reaches: Vec<Vec<bool>> = (0..uses.len()).map(|id| reached(&uses, id)).collect();
    let needs = |id: Id| -> Vec<Id> {
        let needed =
            uses[id].iter().filter(|&&(used, by_pointer)| !(by_pointer && reaches[used][id]));
        needed.map(|&(used, _)| used).collect()
    };
    let mut ids = Vec::new();
    let mut seen = vec![false; uses.len()];
    for id in 0..uses.len() {
        visit(id, &needs, &mut seen, &mut ids);
    }
    ids.retain(|&id| definitions[id].body != Body::None);
    Order { ids, is_recursive: (0..uses.len()).map(|id| reaches[id][id]).collect() }
}

/// For each definition, whether `start` uses it, directly or through others.
fn reached(uses: &[Vec<(Id, bool)>], start: Id) -> Vec<bool> {
    let mut reached = vec![false; uses.len()];
    let mut pending = vec![start];
    while let Some(id) = pending.pop() {
        pending.extend(
            uses[id]
                .iter()
                .map(|&(used, _)| used)
                .filter(|&used| !core::mem::replace(&mut reached[used], true)),
        );
    }
    reached
}

fn visit(id: Id, needs: &dyn Fn(Id) -> Vec<Id>, seen: &mut [bool], ids: &mut Vec<Id>) {
    if !core::mem::replace(&mut seen[id], true) {
        needs(id).into_iter().for_each(|needed| visit(needed, needs, seen, ids));
        ids.push(id);
    }
}
