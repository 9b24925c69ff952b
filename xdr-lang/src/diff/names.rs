//! Tells a new name from a new meaning.
//!
//! A place that has lost one name and gained another is only renamed, unless one of the two names is now used
//! elsewhere in its stead. Then the same bytes stand for another thing. Where "elsewhere" is depends on the name.
//! That of a member, a constant or a procedure holds in the whole specification, and that of a field or an arm
//! only within a message.

use std::collections::{HashMap, HashSet};

use super::comparison::{Comparison, NameKind, Rename, Verdict};
use super::graph::{Graph, NodeId, Structure, Switch};

impl Comparison<'_> {
    pub(super) fn judge_renames(&mut self) {
        let renames = std::mem::take(&mut self.renames);
        let are_trades = self.are_trades(&renames);
        for (Rename { was, is, subject, site, task, .. }, is_trade) in
            renames.into_iter().zip(are_trades)
        {
            self.present = task;
            if is_trade {
                let message = format!(
                    "{subject} has given its place to `{is}`, and `{was}` or `{is}` means something elsewhere too."
                );
                self.report_at(site, Verdict::Changed, message);
            } else {
                self.report_at(site, Verdict::Renamed, format!("{subject} is now called `{is}`."));
            }
        }
    }

    /// For each of `renames`, whether one of its names is used elsewhere in its stead.
    fn are_trades(&self, renames: &[Rename]) -> Vec<bool> {
        let old_uses = definitions(self.old);
        let new_uses = definitions(self.new);
        // After a plain rename, the old name has fewer definitions than before and the new name
        // more. If a name has not lost a definition, it has gone somewhere else.
        let has_stayed =
            |before: &HashMap<&str, usize>, after: &HashMap<&str, usize>, name: &str| {
                after.get(name).is_some_and(|count| Some(count) >= before.get(name))
            };
        let local = || renames.iter().filter(|rename| rename.kind != NameKind::Label);
        let lost: HashSet<&str> = local().map(|rename| rename.was).collect();
        let gained: HashSet<&str> = local().map(|rename| rename.is).collect();
        let contested =
            local().filter(|rename| gained.contains(rename.was) || lost.contains(rename.is));
        let node = |rename: &Rename| self.tasks[rename.task].holder.unwrap_or(rename.site).old;
        let messages = messages(self.old, contested.map(node));
        let message_of = |rename: &Rename| messages.get(&node(rename));
        let arrivals: HashSet<(Option<&NodeId>, &str)> =
            local().map(|rename| (message_of(rename), rename.is)).collect();
        let arms = local().filter(|rename| rename.kind == NameKind::Arm);
        let arms: HashSet<(&str, &str)> = arms.map(|rename| (rename.was, rename.is)).collect();

        let is_trade = |rename: &Rename| match rename.kind {
            NameKind::Label => {
                has_stayed(&old_uses, &new_uses, rename.was)
                    || has_stayed(&new_uses, &old_uses, rename.is)
            }
            // An arm's name says what its case means. So two arms that swap names have traded
            // meanings, even if no message holds both.
            NameKind::Arm if arms.contains(&(rename.is, rename.was)) => true,
            NameKind::Arm | NameKind::Field => arrivals.contains(&(message_of(rename), rename.was)),
        };
        renames.iter().map(is_trade).collect()
    }
}

/// How often each name is defined as a constant, or as a member or the like.
fn definitions<'g>(graph: &'g Graph) -> HashMap<&'g str, usize> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let mut count = |name: &'g String| *counts.entry(name).or_default() += 1;
    graph.constants.iter().for_each(|constant| count(&graph.nodes[constant.node].path));
    for node in &graph.nodes {
        let Structure::Choice(choice) = &node.structure else { continue };
        let defines_labels = match choice.switch {
            Switch::Members(_) | Switch::Bitmap | Switch::Rpc(_) => true,
            // These are constants in a `.x` file, and variants in Rust.
            Switch::Integer(_) => graph.is_snapshot(),
            Switch::Bool | Switch::Enum(_) => false,
        };
        if defines_labels {
            choice.cases.values().flat_map(|case| &case.labels).for_each(&mut count);
        }
    }
    counts
}

/// Puts `nodes` into groups, so that any two which one message holds are in the same. Returns for each of
/// them one node that stands for its group.
fn messages(graph: &Graph, nodes: impl Iterator<Item = NodeId>) -> HashMap<NodeId, NodeId> {
    let mut holders: Vec<Vec<NodeId>> = vec![Vec::new(); graph.nodes.len()];
    for (id, node) in graph.nodes.iter().enumerate() {
        // A procedure's arguments and its result are two messages.
        if !matches!(node.structure, Structure::Procedure { .. }) {
            node.structure.parts().into_iter().for_each(|part| holders[part].push(id));
        }
    }
    let nodes: Vec<NodeId> = nodes.collect();
    let mut above: HashSet<NodeId> = HashSet::new();
    let mut pending = nodes.clone();
    while let Some(id) = pending.pop() {
        if above.insert(id) {
            pending.extend(&holders[id]);
        }
    }
    // `above` now has the given nodes and all that hold one of them. Each connected part of that
    // set is a group.
    let mut groups: HashMap<NodeId, NodeId> = HashMap::new();
    for first in nodes {
        pending.push(first);
        while let Some(id) = pending.pop() {
            if above.remove(&id) {
                groups.insert(id, first);
                pending
                    .extend(holders[id].iter().copied().chain(graph.nodes[id].structure.parts()));
            }
        }
    }
    groups
}
