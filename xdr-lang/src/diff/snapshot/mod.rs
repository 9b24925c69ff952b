//! Makes the [`Graph`] of a snapshot, which `xdr_core::spec::snapshot` has written.
//!
//! `docs/architecture.md` has the grammar. This file reads the messages and definitions, and checks that they fit
//! together. `types.rs` reads the type within each.

mod tokens;
mod types;

use std::collections::HashMap;

pub use self::tokens::is_snapshot;
use self::tokens::{Fault, Tokens};
use self::types::Parser;
use super::graph::{Graph, Node, NodeId, Structure, Switch};
use super::measure::depths_in_place;

/// How deeply structs, aliases and switches may lie within each other. Some walks take quadratic time in that.
const MAX_DEPTH: u64 = 1000;

/// The graph of `text`, which [`is_snapshot`] and comes from `file`.
pub fn graph(file: &str, text: &str) -> Result<Graph<'static>, String> {
    read(file, text).map_err(|Fault(line, why)| format!("{file}:{line}: {why}"))
}

fn read(file: &str, text: &str) -> Result<Graph<'static>, Fault> {
    let tokens = Tokens::new(text)?;
    let mut parser = Parser { file, tokens, nodes: Vec::new(), by_name: HashMap::new(), depth: 0 };
    let mut messages = Vec::new();
    parser.tokens.expect("message")?;
    while messages.is_empty() || parser.tokens.eat("message") {
        messages.push(parser.add_type(&format!("message {}", messages.len() + 1))?);
    }
    while parser.tokens.eat("type") {
        define(&mut parser)?;
    }
    if !parser.tokens.eat("end") {
        return Err(parser.tokens.unexpected("`type` or `end`"));
    } else if !parser.tokens.is_at_end() {
        return Err(parser.tokens.unexpected("nothing after `end`"));
    }

    let programs = parser.add(Node::new(Structure::VOID, "", None));
    let Parser { nodes, by_name, .. } = parser;
    let mut graph = Graph {
        model: None,
        nodes,
        by_name,
        programs,
        messages,
        constants: Vec::new(),
        words: HashMap::new(),
    };
    check(&graph)?;
    label_by_members(&mut graph);
    Ok(graph)
}

/// Reads `Name = type`.
fn define(parser: &mut Parser) -> Result<(), Fault> {
    let token = parser.tokens.next()?;
    let id = parser.named(token)?;
    let name = parser.nodes[id].path.clone();
    if parser.nodes[id].name.is_some() {
        return Err(parser.tokens.fault(format!("the type `{name}` is defined twice")));
    }
    parser.tokens.expect("=")?;
    let node = parser.ty(&name)?;
    parser.nodes[id] = Node { name: Some(name), ..node };
    Ok(())
}

fn check(graph: &Graph) -> Result<(), Fault> {
    let depths = depths_in_place(graph);
    let is_enum = |id: NodeId| match &graph.nodes[id].structure {
        Structure::Choice(choice) => {
            choice.switch != Switch::Bitmap
                && choice.all_cases().all(|case| graph.is_void(case.body))
        }
        _ => false,
    };
    let fault = |id: NodeId, why: &str| {
        let Node { path, place, .. } = &graph.nodes[id];
        Err(Fault(place.as_ref().map_or(1, |place| place.order.1), format!("`{path}` {why}")))
    };
    if let Some(&id) = graph.by_name.values().filter(|&&id| graph.nodes[id].name.is_none()).min() {
        return fault(id, "is not defined");
    }
    if let Some(&id) = graph.by_name.values().filter(|&&id| depths[id] > MAX_DEPTH).max() {
        return fault(
            id,
            &format!(
                "holds a type that holds itself in every value, or one more than {MAX_DEPTH} deep"
            ),
        );
    }
    for (id, node) in graph.nodes.iter().enumerate() {
        if let Structure::Choice(choice) = &node.structure {
            if matches!(choice.switch, Switch::Enum(switch) if !is_enum(switch)) {
                return fault(id, "switches on a type that is not an enum without data");
            }
        }
    }
    Ok(())
}

/// As in a `.x` file, a case of a union over an enum goes by that enum's name for it. The variant's own name
/// becomes that of its data.
fn label_by_members(graph: &mut Graph) {
    let mut changes: Vec<(NodeId, u32, Vec<String>)> = Vec::new();
    for (id, node) in graph.nodes.iter().enumerate() {
        let Structure::Choice(choice) = &node.structure else { continue };
        let Some(members) = graph.members(choice) else { continue };
        let labels = |word: &u32| members.get(word).map(|member| member.labels.clone());
        changes
            .extend(choice.cases.keys().map(|word| (id, *word, labels(word).unwrap_or_default())));
    }
    for (id, word, labels) in changes {
        let Structure::Choice(choice) = &mut graph.nodes[id].structure else { continue };
        choice.cases.entry(word).and_modify(|case| {
            case.field = std::mem::replace(&mut case.labels, labels).concat();
        });
    }
}
