//! Finds the procedures that a finding affects, which are those whose arguments or result hold its
//! node.

use super::graph::{Graph, NodeId, Structure};

/// How many procedures are named.
const MAX_NAMED: usize = 3;

/// The procedures that hold a node in their arguments, or those that hold it in their result.
#[derive(Clone, Default)]
pub struct Procedures<'a> {
    /// The paths of the first few.
    pub first: Vec<&'a str>,
    pub count: usize,
}

#[derive(Clone, Default)]
pub struct Users<'a> {
    pub by_arguments: Procedures<'a>,
    pub by_result: Procedures<'a>,
}

impl<'a> Procedures<'a> {
    fn add(&mut self, path: &'a str) {
        self.first.extend((self.count < MAX_NAMED).then_some(path));
        self.count += 1;
    }
}

/// The users of each node.
pub fn of<'a>(graph: &'a Graph) -> Vec<Users<'a>> {
    let mut users = vec![Users::default(); graph.nodes.len()];
    for node in &graph.nodes {
        let Structure::Procedure { arguments, result } = node.structure else { continue };
        let reached = |start: NodeId| graph.reached([start]).into_iter();
        reached(arguments).for_each(|id| users[id].by_arguments.add(&node.path));
        reached(result).for_each(|id| users[id].by_result.add(&node.path));
    }
    users
}
