//! Compares structs, whose fields the wire knows only by their order.
//!
//! Gathering fields into a struct changes no byte. So where the two versions group them differently, the
//! larger group is replaced by its fields, until the two sides line up.

use std::collections::{BTreeMap, HashMap, HashSet};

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

/// The parts that one side has had, groups included, each with its place: how many pairs come before it.
type Seen<'a> = Vec<(Part<'a>, usize)>;

/// Two structs whose parts have been paired by their order.
#[derive(Default)]
struct Alignment<'a> {
    pairs: Vec<(Part<'a>, Part<'a>)>,
    old: Seen<'a>,
    new: Seen<'a>,
}

/// The fields of `part`, or `part` itself if it has none.
fn expand<'a>(graph: &'a Graph, part: &Part<'a>) -> Vec<Part<'a>> {
    let Structure::Fields(fields) = graph.structure(part.node) else { return vec![part.clone()] };
    let inner = |((name, node), index): (&'a (String, NodeId), u32)| Part {
        name,
        node: *node,
        route: [&part.route[..], &[index]].concat(),
    };
    fields.iter().zip(0..).map(inner).collect()
}

/// The size of `part`, by which two sides are lined up. That is how many values it has. Among equals, a group
/// counts as larger than a value, and a group of one field as larger still.
fn size(graph: &Graph, counts: &[u64], part: &Part) -> (u64, u8) {
    let rank = match graph.structure(part.node) {
        Structure::Fields(fields) if fields.len() == 1 => 2,
        Structure::Fields(_) => 1,
        _ => 0,
    };
    (counts[part.node], rank)
}

/// The parts in `own` whose names the `other` side does not have in the same place.
fn unmatched<'s, 'a>(own: &'s Seen<'a>, other: &Seen) -> Vec<&'s (Part<'a>, usize)> {
    let others: HashSet<(&str, usize)> =
        other.iter().map(|(part, place)| (part.name, *place)).collect();
    own.iter()
        .filter(|(part, place)| !part.name.is_empty() && !others.contains(&(part.name, *place)))
        .collect()
}

fn nodes(was: &Part, is: &Part) -> Pair {
    Pair { old: was.node, new: is.node }
}

impl<'a> Comparison<'a> {
    /// Compares two nodes of which at least one is a struct or `void`.
    pub(super) fn fields(&mut self, pair: Pair) {
        let whole = |node: NodeId| Part { name: "", node, route: Route::new() };
        let old = expand(self.old, &whole(pair.old));
        let new = expand(self.new, &whole(pair.new));
        let Some(alignment) = self.align(old.clone(), new.clone()) else {
            return self.fields_by_name(pair, &old, &new);
        };
        let lost = unmatched(&alignment.old, &alignment.new);
        let gained = unmatched(&alignment.new, &alignment.old);

        // A name that one place has lost and another has gained belongs to a field that has moved.
        let arrivals: HashMap<&str, &Part> = gained.iter().map(|(is, _)| (is.name, is)).collect();
        if let Some((was, is)) =
            lost.iter().find_map(|(was, _)| Some((was, *arrivals.get(was.name)?)))
        {
            let before = self.findings.len();
            if was.route.len() == 1 && is.route.len() == 1 {
                self.fields_by_name(pair, &old, &new);
            }
            // If the struct's own fields do not show the move, it leads into or out of a group.
            if self.findings.len() == before {
                let message = format!("The field `{}` has moved.", was.name);
                self.report_at(nodes(was, is), Verdict::Changed, message);
            }
            return;
        }

        // Otherwise, a place that has lost one name and gained another has been renamed.
        let new_names: HashMap<usize, &Part> =
            gained.iter().map(|(is, place)| (*place, is)).collect();
        let old_names: BTreeMap<usize, &Part> =
            lost.iter().map(|(was, place)| (*place, was)).collect();
        for (place, was) in old_names {
            let Some(is) = new_names.get(&place) else { continue };
            let finding = self.findings.len();
            self.renamed_fields.push(RenamedField { finding, was: was.name, is: is.name });
            let message = format!("The field `{}` is now called `{}`.", was.name, is.name);
            self.report_at(nodes(was, is), Verdict::Renamed, message);
        }
        for (was, is) in alignment.pairs {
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
    fn align(&self, mut old: Vec<Part<'a>>, mut new: Vec<Part<'a>>) -> Option<Alignment<'a>> {
        // Each side is a stack, with its next part on top.
        old.reverse();
        new.reverse();
        let mut alignment = Alignment::default();
        let mut expansions = 0;
        while !old.is_empty() || !new.is_empty() {
            let place = alignment.pairs.len();
            let was = old.last().map(|part| size(self.old, &self.old_counts, part));
            let is = new.last().map(|part| size(self.new, &self.new_counts, part));
            let expands_old = match (was, is) {
                (Some(_), Some(_)) if was == is || self.share_a_name(old.last()?, new.last()?) => {
                    alignment.old.push((old.last()?.clone(), place));
                    alignment.new.push((new.last()?.clone(), place));
                    alignment.pairs.push((old.pop()?, new.pop()?));
                    continue;
                }
                // An empty group is expanded first, to nothing.
                (Some((0, _)), _) => true,
                (_, Some((0, _))) => false,
                (None, _) | (_, None) => return None,
                _ => was > is,
            };
            let (graph, parts, seen) = match expands_old {
                true => (self.old, &mut old, &mut alignment.old),
                false => (self.new, &mut new, &mut alignment.new),
            };
            let group = parts.pop()?;
            expansions += 1;
            if expansions > MAX_EXPANSIONS || group.route.len() > MAX_DEPTH {
                return None;
            }
            parts.extend(expand(graph, &group).into_iter().rev());
            seen.push((group, place));
        }
        Some(alignment)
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
