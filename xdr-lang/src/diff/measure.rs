//! The size of each node's values, also in a graph with cycles.

use std::collections::VecDeque;

use super::graph::{Choice, Graph, NodeId, Structure, Switch};

/// How many values that are not structs each node holds, at any depth of structs.
pub fn value_counts(graph: &Graph) -> Vec<u64> {
    settle(graph, |structure, counts| match structure {
        Structure::Alias(_) | Structure::Fields(_) => sum(structure, counts),
        _ => 1,
    })
}

/// How deeply structs, aliases and switches lie within each node. That is infinite if they form a cycle.
pub fn depths_in_place(graph: &Graph) -> Vec<u64> {
    settle(graph, |structure, depths| {
        let deepest = match structure {
            Structure::Alias(_) | Structure::Fields(_) => {
                structure.parts().iter().map(|&id| depths[id]).max()
            }
            &Structure::Choice(Choice { switch: Switch::Enum(id), .. }) => Some(depths[id]),
            _ => None,
        };
        deepest.map_or(0, |depth| depth.saturating_add(1))
    })
}

/// For each node, whether other bytes may follow it in some message. If not, it always stands at
/// the end of a message or of opaque data, where a trailing field can be added.
pub fn followed(graph: &Graph, counts: &[u64]) -> Vec<bool> {
    let mut pending: Vec<NodeId> = Vec::new();
    for node in &graph.nodes {
        let parts = node.structure.parts();
        match &node.structure {
            Structure::Fields(_) => {
                pending.extend(&parts[..parts.iter().rposition(|&id| counts[id] > 0).unwrap_or(0)])
            }
            Structure::Array { .. } | Structure::Vector { .. } => pending.extend(parts),
            Structure::Choice(choice) if choice.switch == Switch::Bitmap => pending.extend(parts),
            _ => {}
        }
    }
    let mut is_followed = vec![false; graph.nodes.len()];
    while let Some(id) = pending.pop() {
        let structure = &graph.nodes[id].structure;
        if !std::mem::replace(&mut is_followed[id], true)
            && !matches!(structure, Structure::Enclosed { .. })
        {
            pending.extend(structure.parts());
        }
    }
    is_followed
}

/// The length of each node's shortest value.
pub fn least_lengths(graph: &Graph) -> Vec<u64> {
    settle(graph, |structure, least| match structure {
        Structure::Number(number) => number.encoded_len().into(),
        Structure::Bytes { .. } | Structure::Vector { .. } | Structure::Enclosed { .. } => 4,
        Structure::Dependent { .. } => 0,
        &Structure::FixedBytes(len) => u64::from(len).next_multiple_of(4),
        &Structure::Array { element, len } => least[element].saturating_mul(len.into()),
        // The shortest bitmap is the length of an empty mask and the length of empty data.
        Structure::Choice(choice) if choice.switch == Switch::Bitmap => 8,
        Structure::Choice(choice) => {
            shortest_case(graph, choice, least).map_or(u64::MAX, |(len, _)| len.saturating_add(4))
        }
        _ => sum(structure, least),
    })
}

/// The length of the shortest data in `choice`, and a word that selects it.
pub fn shortest_case(graph: &Graph, choice: &Choice, least: &[u64]) -> Option<(u64, u32)> {
    let words = choice.cases.keys().copied().chain(graph.default_words(choice).next());
    words.filter_map(|word| Some((least[graph.case(choice, word)?.body], word))).min()
}

fn sum(structure: &Structure, sizes: &[u64]) -> u64 {
    structure.parts().into_iter().map(|part| sizes[part]).fold(0, u64::saturating_add)
}

/// The size of each node, which `size_of` works out from the sizes of its parts.
///
/// Each size starts as infinite, and whenever one falls, those that use it are worked out again. That ends on
/// recursive types too, and needs no recursion of its own.
fn settle(graph: &Graph, size_of: impl Fn(&Structure, &[u64]) -> u64) -> Vec<u64> {
    let mut users: Vec<Vec<NodeId>> = vec![Vec::new(); graph.nodes.len()];
    for (id, node) in graph.nodes.iter().enumerate() {
        node.structure.parts().into_iter().for_each(|part| users[part].push(id));
    }
    let mut sizes = vec![u64::MAX; graph.nodes.len()];
    let mut waiting: VecDeque<NodeId> = (0..graph.nodes.len()).collect();
    let mut is_waiting = vec![true; graph.nodes.len()];
    while let Some(id) = waiting.pop_front() {
        is_waiting[id] = false;
        let size = size_of(&graph.nodes[id].structure, &sizes);
        if size >= sizes[id] {
            continue;
        }
        sizes[id] = size;
        for &user in &users[id] {
            if !std::mem::replace(&mut is_waiting[user], true) {
                waiting.push_back(user);
            }
        }
    }
    sizes
}
