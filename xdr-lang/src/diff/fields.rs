//! Compares structs, whose fields the wire knows only by their order.
//!
//! Gathering fields into a struct changes no byte. So where the two versions group them differently, the
//! larger group is replaced by its fields, until the two sides line up.

use std::collections::{HashMap, HashSet};

use super::Verdict;
use super::compare::{Comparison, Pair, Route};
use super::wire::{Form, Graph, NodeId};

/// How many groups may be replaced for one struct, and how deeply they may lie. A struct can hold
/// exponentially many fields, and past these limits it is called changed.
const MAX_EXPANSIONS: usize = 10_000;
const MAX_DEPTH: usize = 100;

#[derive(Clone)]
struct Part<'a> {
    /// The field's name, which may be empty.
    name: &'a str,
    node: NodeId,
    route: Route,
}

/// The fields of `part`, or `part` itself if it has none.
///
/// A struct of one field may only wrap a field of the other version, whose names are `known`. It then keeps
/// its own name.
fn expand<'a>(graph: &'a Graph, part: Part<'a>, known: &HashSet<&str>) -> Vec<Part<'a>> {
    let Form::Fields(fields) = graph.form(part.node) else { return vec![part] };
    let is_wrapper = fields.len() == 1 && !part.name.is_empty() && known.contains(part.name);
    let inner = |((name, node), index): (&'a (String, NodeId), u32)| Part {
        name: if is_wrapper { part.name } else { name },
        node: *node,
        route: [&part.route[..], &[index]].concat(),
    };
    fields.iter().zip(0..).map(inner).collect()
}

/// How many values that are not structs the node `id` holds, at any depth of structs.
fn count(graph: &Graph, id: NodeId, known: &mut HashMap<NodeId, u64>) -> u64 {
    let id = graph.aliases(id).last().unwrap_or(id);
    let Form::Fields(fields) = &graph.nodes[id].form else { return 1 };
    if let Some(&count) = known.get(&id) {
        return count;
    }
    let total =
        fields.iter().fold(0_u64, |sum, field| sum.saturating_add(count(graph, field.1, known)));
    known.insert(id, total);
    total
}

impl<'a> Comparison<'a> {
    /// Compares two nodes of which at least one is a struct or `void`.
    pub(super) fn fields(&mut self, pair: Pair) {
        let whole = |node: NodeId| Part { name: "", node, route: Route::new() };
        let old = expand(self.old, whole(pair.0), &HashSet::new());
        let new = expand(self.new, whole(pair.1), &HashSet::new());
        let Some(aligned) = self.align(old.clone(), new.clone()) else {
            return self.fields_by_name(pair, &old, &new);
        };
        let renamed = aligned
            .iter()
            .filter(|(was, is)| was.name != is.name && !was.name.is_empty() && !is.name.is_empty());
        let renamed: Vec<&(Part, Part)> = renamed.collect();
        let new_names: HashSet<&str> = renamed.iter().map(|(_, is)| is.name).collect();
        if let Some((was, is)) = renamed.iter().find(|(was, _)| new_names.contains(was.name)) {
            let is_own = |parts: &[Part]| parts.iter().any(|part| part.name == was.name);
            let before = self.findings.len();
            if is_own(&old) && is_own(&new) {
                self.fields_by_name(pair, &old, &new);
            }
            // If the struct's own fields do not show the move, it leads into or out of a group.
            if self.findings.len() == before {
                let message = format!("The field `{}` has moved.", was.name);
                self.report_at((was.node, is.node), Verdict::Changed, message, None);
            }
            return;
        }
        for (was, is) in renamed {
            let message = format!("The field `{}` is now called `{}`.", was.name, is.name);
            self.renamed_fields.push((self.findings.len(), was.name, is.name));
            self.report_at((was.node, is.node), Verdict::Renamed, message, None);
        }
        for (was, is) in aligned {
            self.push((was.node, is.node), was.route);
        }
    }

    /// A field may trade places with one in another struct. Each of the two then seems only to be renamed,
    /// but one has the name that the other has lost.
    pub(super) fn find_trades(&mut self) {
        let gained: HashSet<&str> = self.renamed_fields.iter().map(|&(.., is)| is).collect();
        for &(index, was, is) in
            self.renamed_fields.iter().filter(|(_, was, _)| gained.contains(was))
        {
            let finding = &mut self.findings[index];
            finding.verdict = Verdict::Changed;
            finding.message =
                format!("The field `{is}` has taken the place of `{was}`, which is now elsewhere.");
        }
    }

    /// Pairs the parts by their order, or returns `None` if one side has more.
    fn align(
        &mut self,
        mut old: Vec<Part<'a>>,
        mut new: Vec<Part<'a>>,
    ) -> Option<Vec<(Part<'a>, Part<'a>)>> {
        let old_names: HashSet<&str> = old.iter().map(|part| part.name).collect();
        let shared: HashSet<&str> =
            new.iter().map(|part| part.name).filter(|name| old_names.contains(name)).collect();
        old.reverse();
        new.reverse();
        let mut aligned = Vec::new();
        let mut expansions = 0;
        while !old.is_empty() || !new.is_empty() {
            let [old_counts, new_counts] = &mut self.counts;
            let size = |graph: &Graph, part: &Part, known: &mut HashMap<NodeId, u64>| {
                (count(graph, part.node, known), matches!(graph.form(part.node), Form::Fields(_)))
            };
            let was = old.last().map(|part| size(self.old, part, old_counts));
            let is = new.last().map(|part| size(self.new, part, new_counts));
            let (graph, parts) = match (was, is) {
                (Some(_), Some(_))
                    if was == is || self.share_a_name(old.last()?.node, new.last()?.node) =>
                {
                    aligned.push((old.pop()?, new.pop()?));
                    continue;
                }
                (Some((0, _)), _) => (self.old, &mut old),
                (_, Some((0, _))) => (self.new, &mut new),
                (None, _) | (_, None) => return None,
                _ if was > is => (self.old, &mut old),
                _ => (self.new, &mut new),
            };
            let group = parts.pop()?;
            expansions += 1;
            if expansions > MAX_EXPANSIONS || group.route.len() > MAX_DEPTH {
                return None;
            }
            parts.extend(expand(graph, group, &shared).into_iter().rev());
        }
        Some(aligned)
    }

    /// Whether the two nodes are, or are aliases of, types of one name.
    fn share_a_name(&self, old: NodeId, new: NodeId) -> bool {
        self.old
            .aliases(old)
            .any(|old| self.new.aliases(new).any(|new| self.has_one_name((old, new))))
    }

    /// Says how two structs differ that do not line up, and compares the fields that both have.
    fn fields_by_name(&mut self, pair: Pair, old: &[Part], new: &[Part]) {
        if old.is_empty()
            || new.is_empty()
            || old.iter().chain(new).any(|part| part.name.is_empty())
        {
            return self.report_forms(Verdict::Changed, pair);
        }
        let places: HashMap<&str, usize> = new.iter().map(|part| part.name).zip(0..).collect();
        let old_names: HashSet<&str> = old.iter().map(|part| part.name).collect();
        for is in new.iter().filter(|part| !old_names.contains(part.name)) {
            self.report_at(
                (pair.0, is.node),
                Verdict::Changed,
                format!("The field `{}` is new.", is.name),
                None,
            );
        }
        let mut previous: Option<usize> = None;
        for was in old {
            let Some(&place) = places.get(was.name) else {
                self.report_at(
                    (was.node, pair.1),
                    Verdict::Changed,
                    format!("The field `{}` is gone.", was.name),
                    None,
                );
                continue;
            };
            let both = (was.node, new[place].node);
            if let Some(previous) = previous.filter(|&previous| previous > place) {
                let message =
                    format!("The field `{}` now comes before `{}`.", was.name, new[previous].name);
                self.report_at(both, Verdict::Changed, message, None);
            }
            previous = Some(place);
            self.push(both, was.route.clone());
        }
    }
}
