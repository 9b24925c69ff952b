//! Makes one tree of the three readings of a specification: with `RPC_HDR` defined for C's header,
//! with `RPC_XDR` defined for C's functions, and with neither.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::tree::{Body, Definition, Shape, Tree, Type};
use crate::source::Span;

/// Whether C's functions decide the bytes of this definition. That is so for every type but an
/// enum, whose numbers are in the header, like those of the constants.
fn is_coded(definition: &Definition) -> bool {
    matches!(&definition.body, Body::Type(shape) if !matches!(shape, Shape::Single(Type::Enum(_))))
}

/// Lays the readings for the `header` and the `functions` over `first`, the reading with neither
/// name defined. The order of `first` is kept, because it decides which of two colliding Rust names
/// gets a number. `by_hand` has the types for which a `%` line mentions an `xdr_` function.
pub fn merge(
    mut first: Tree,
    header: Tree,
    functions: Tree,
    by_hand: &HashMap<Rc<str>, Span>,
) -> Tree {
    let coded: HashSet<&Rc<str>> =
        functions.definitions.iter().map(|definition| &definition.name.text).collect();
    let declared = header
        .definitions
        .iter()
        .map(|definition| &definition.name.text)
        .filter(|name| !coded.contains(name));
    first.coded_by_hand =
        declared.filter_map(|name| Some((name.clone(), *by_hand.get(name)?))).collect();
    first.skipped.extend(header.skipped.into_iter().chain(functions.skipped));

    let in_header: HashSet<Rc<str>> =
        header.definitions.iter().map(|definition| definition.name.text.clone()).collect();
    let from_functions = functions
        .definitions
        .into_iter()
        .filter(|definition| is_coded(definition) || !in_header.contains(&definition.name.text));
    overlay(&mut first.definitions, header.definitions);
    overlay(&mut first.definitions, from_functions.collect());
    first
}

/// Puts each of `newer` in the place of the definition of its name, or else at the end. Two of one
/// name both stay, to be reported.
fn overlay(all: &mut Vec<Definition>, newer: Vec<Definition>) {
    // A program may have the name of a type or a constant, and must not replace that.
    let key = |definition: &Definition| {
        (definition.name.text.clone(), matches!(definition.body, Body::Program(_)))
    };
    let mut places: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, definition) in all.iter().enumerate().rev() {
        places.entry(key(definition)).or_default().push(index);
    }
    for definition in newer {
        match places.get_mut(&key(&definition)).and_then(Vec::pop) {
            Some(index) => all[index] = definition,
            None => all.push(definition),
        }
    }
}
