//! Compares structs, whose fields the wire knows only by their order.
//!
//! Gathering fields into a struct changes no byte. So where the two versions group them differently, the
//! larger group is replaced by its fields, until the two sides line up.

use std::collections::{HashMap, HashSet};

use super::Verdict;
use super::compare::{Comparison, Pair, Route};
use super::graph::{Graph, NodeId, Structure};

/// How many groups may be replaced for one struct, and how deeply they may lie. A struct can hold
/// exponentially many fields, and past these limits it is called changed.
const MAX_EXPANSIONS: usize = 10_000;
const MAX_DEPTH: usize = 100;

/// A field that seems to have a new name.
pub struct RenamedField<'a> {
    /// The index of the finding that says so.
    finding: usize,
    was: &'a str,
    is: &'a str,
}

/// A field of the struct that is being compared, or of a group within it.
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
    let Structure::Fields(fields) = graph.structure(part.node) else { return vec![part] };
    let is_wrapper = fields.len() == 1 && !part.name.is_empty() && known.contains(part.name);
    let inner = |((name, node), index): (&'a (String, NodeId), u32)| Part {
        name: if is_wrapper { part.name } else { name },
        node: *node,
        route: [&part.route[..], &[index]].concat(),
    };
    fields.iter().zip(0..).map(inner).collect()
}

/// The size of `part`, by which two sides are lined up: how many values it has, and whether it is a group.
fn size(graph: &Graph, counts: &[u64], part: &Part) -> (u64, bool) {
    (counts[part.node], matches!(graph.structure(part.node), Structure::Fields(_)))
}

fn nodes(was: &Part, is: &Part) -> Pair {
    Pair { old: was.node, new: is.node }
}

impl<'a> Comparison<'a> {
    /// Compares two nodes of which at least one is a struct or `void`.
    pub(super) fn fields(&mut self, pair: Pair) {
        let whole = |node: NodeId| Part { name: "", node, route: Route::new() };
        let old = expand(self.old, whole(pair.old), &HashSet::new());
        let new = expand(self.new, whole(pair.new), &HashSet::new());
        let Some(aligned) = self.align(old.clone(), new.clone()) else {
            return self.fields_by_name(pair, &old, &new);
        };
        let is_renamed = |(was, is): &&(Part, Part)| {
            was.name != is.name && !was.name.is_empty() && !is.name.is_empty()
        };
        let renamed: Vec<&(Part, Part)> = aligned.iter().filter(is_renamed).collect();
        // A name that one place has lost and another has gained belongs to a field that has moved.
        let gained: HashSet<&str> = renamed.iter().map(|(_, is)| is.name).collect();
        if let Some((was, is)) = renamed.iter().find(|(was, _)| gained.contains(was.name)) {
            let is_own = |parts: &[Part]| parts.iter().any(|part| part.name == was.name);
            let before = self.findings.len();
            if is_own(&old) && is_own(&new) {
                self.fields_by_name(pair, &old, &new);
            }
            // If the struct's own fields do not show the move, it leads into or out of a group.
            if self.findings.len() == before {
                let message = format!("The field `{}` has moved.", was.name);
                self.report_at(nodes(was, is), Verdict::Changed, message);
            }
            return;
        }
        for (was, is) in renamed {
            let finding = self.findings.len();
            self.renamed_fields.push(RenamedField { finding, was: was.name, is: is.name });
            let message = format!("The field `{}` is now called `{}`.", was.name, is.name);
            self.report_at(nodes(was, is), Verdict::Renamed, message);
        }
        for (was, is) in aligned {
            self.push(nodes(&was, &is), was.route);
        }
    }

    /// A field may trade places with one in another struct. Each of the two then seems only to be renamed,
    /// but one has the name that the other has lost. That shows only once all structs are compared.
    pub(super) fn find_trades(&mut self) {
        let gained: HashSet<&str> = self.renamed_fields.iter().map(|field| field.is).collect();
        for &RenamedField { finding, was, is } in &self.renamed_fields {
            if gained.contains(was) {
                self.findings[finding].verdict = Verdict::Changed;
                self.findings[finding].message = format!(
                    "The field `{is}` has taken the place of `{was}`, which is now elsewhere."
                );
            }
        }
    }

    /// Pairs the parts by their order, or returns `None` if one side has more.
    fn align(
        &self,
        mut old: Vec<Part<'a>>,
        mut new: Vec<Part<'a>>,
    ) -> Option<Vec<(Part<'a>, Part<'a>)>> {
        let old_names: HashSet<&str> = old.iter().map(|part| part.name).collect();
        let shared: HashSet<&str> =
            new.iter().map(|part| part.name).filter(|name| old_names.contains(name)).collect();
        // Each side is a stack, with its next part on top.
        old.reverse();
        new.reverse();
        let mut aligned = Vec::new();
        let mut expansions = 0;
        while !old.is_empty() || !new.is_empty() {
            let was = old.last().map(|part| size(self.old, &self.old_counts, part));
            let is = new.last().map(|part| size(self.new, &self.new_counts, part));
            // The side whose next part is to be replaced by its fields. An empty one goes first.
            let (graph, parts) = match (was, is) {
                (Some(_), Some(_)) if was == is || self.share_a_name(old.last()?, new.last()?) => {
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

    /// Whether the two parts are, or are aliases of, types of one name.
    fn share_a_name(&self, was: &Part, is: &Part) -> bool {
        let mut aliases = self.old.aliases(was.node);
        aliases.any(|old| self.new.aliases(is.node).any(|new| self.has_one_name(Pair { old, new })))
    }

    /// Says how two structs differ that do not line up, and compares the fields that both have.
    fn fields_by_name(&mut self, pair: Pair, old: &[Part], new: &[Part]) {
        let has_names =
            |parts: &[Part]| !parts.is_empty() && parts.iter().all(|part| !part.name.is_empty());
        if !has_names(old) || !has_names(new) {
            return self.report(Verdict::Changed, self.contrast(pair));
        }
        let old_names: HashSet<&str> = old.iter().map(|part| part.name).collect();
        for is in new.iter().filter(|part| !old_names.contains(part.name)) {
            let message = format!("The field `{}` is new.", is.name);
            self.report_at(Pair { new: is.node, ..pair }, Verdict::Changed, message);
        }
        let places: HashMap<&str, usize> = new.iter().map(|part| part.name).zip(0..).collect();
        let mut previous: Option<usize> = None;
        for was in old {
            let Some(&place) = places.get(was.name) else {
                let message = format!("The field `{}` is gone.", was.name);
                self.report_at(Pair { old: was.node, ..pair }, Verdict::Changed, message);
                continue;
            };
            if let Some(previous) = previous.filter(|&previous| previous > place) {
                let message =
                    format!("The field `{}` now comes before `{}`.", was.name, new[previous].name);
                self.report_at(nodes(was, &new[place]), Verdict::Changed, message);
            }
            previous = Some(place);
            self.push(nodes(was, &new[place]), was.route.clone());
        }
    }
}
