//! Compares structs, whose fields the wire knows only by their order.
//!
//! Gathering fields into a struct changes no byte. So where the two versions group them differently, the
//! larger group is replaced by its fields, until the two sides line up.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::comparison::{Comparison, NameKind, Pair, Route, Verdict};
use super::graph::{Graph, NodeId, Structure};
use super::{layers, words};

/// How many groups may be replaced for one struct, and how deeply they may lie. A struct can hold
/// exponentially many fields, and past these limits it is called changed.
const MAX_EXPANSIONS: usize = 10_000;
const MAX_DEPTH: usize = 100;

/// A field of the struct that is being compared, or of a group within it.
#[derive(Clone)]
struct Part<'a> {
    /// The field's name, which may be empty.
    name: &'a str,
    node: NodeId,
    route: Route,
}

/// All parts that one side has shown while it was lined up, with the groups that were replaced.
/// Each comes with its *place*, which is how many pairs come before it.
type Seen<'a> = Vec<(Part<'a>, usize)>;

/// Two structs whose parts have been paired by their order.
#[derive(Default)]
struct Alignment<'a> {
    pairs: Vec<(Part<'a>, Part<'a>)>,
    old: Seen<'a>,
    new: Seen<'a>,
    /// The trailing fields that one side has after its last pair, each with whether that side is the new one.
    extra: Vec<(Part<'a>, bool)>,
    /// The user's functions, such as `validate`, on the groups that were replaced. For each place
    /// there are those of the old side and those of the new.
    functions: BTreeMap<usize, [Vec<&'a str>; 2]>,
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

/// The size of `part`, which decides the side whose group is replaced next. It is how many values
/// the part holds. If those are equal, a group counts as larger than a plain value, and a group of
/// one field as larger still.
fn size(graph: &Graph, counts: &[u64], part: &Part) -> (u64, u8) {
    let rank = match graph.structure(part.node) {
        Structure::Fields(fields) if fields.len() == 1 => 2,
        Structure::Fields(_) => 1,
        _ => 0,
    };
    (counts[part.node], rank)
}

/// What a part is known by: the name of its field, or that of its type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name<'a> {
    Field(&'a str),
    Type(&'a str),
}

/// A name that one side has in this place, and the other has not.
struct Unmatched<'s, 'a> {
    name: Name<'a>,
    part: &'s Part<'a>,
    place: usize,
}

/// The names of `part`, with that of its field first.
fn names<'a>(graph: &'a Graph, part: &Part<'a>) -> impl Iterator<Item = Name<'a>> + use<'a> {
    let field = (!part.name.is_empty()).then_some(Name::Field(part.name));
    let ty = graph.type_name(part.node);
    field.into_iter().chain(ty.map(Name::Type))
}

/// The names in `side` that the `other` side does not have in the same place. If a field has kept its name and
/// place, the name of its type does not matter.
fn unmatched<'s, 'a>(
    side: (&'a Graph, &'s Seen<'a>),
    other: (&Graph, &Seen),
) -> Vec<Unmatched<'s, 'a>> {
    let others: HashSet<(Name, usize)> = other
        .1
        .iter()
        .flat_map(|(part, place)| names(other.0, part).map(|name| (name, *place)))
        .collect();
    let of_part = |&(ref part, place): &'s (Part<'a>, usize)| {
        let lacking = names(side.0, part).take_while(|&name| !others.contains(&(name, place)));
        Vec::from_iter(lacking.map(|name| Unmatched { name, part, place }))
    };
    side.1.iter().flat_map(of_part).collect()
}

impl<'a> Alignment<'a> {
    /// Each name that one place has `lost` and another has `gained`. A field that has become a group around its old
    /// place has not moved, and neither has such a group that has become a field.
    fn moves<'u, 's>(
        &self,
        lost: &'u [Unmatched<'s, 'a>],
        gained: &'u [Unmatched<'s, 'a>],
    ) -> Vec<[&'u Unmatched<'s, 'a>; 2]> {
        let mut arrivals: HashMap<Name, Vec<&Unmatched>> = HashMap::new();
        gained.iter().for_each(|is| arrivals.entry(is.name).or_default().push(is));
        let has_moved = |was: &Unmatched, is: &Unmatched| {
            let lie_within = |place: usize| {
                self.pairs.get(place).is_some_and(|(old, new)| {
                    (old.route == was.part.route && new.route.starts_with(&is.part.route))
                        || (new.route == is.part.route && old.route.starts_with(&was.part.route))
                })
            };
            !lie_within(was.place) && !lie_within(is.place)
        };
        let arrival = |was: &'u Unmatched<'s, 'a>| {
            arrivals.get(&was.name)?.iter().find(|is| has_moved(was, is)).map(|&is| [was, is])
        };
        lost.iter().filter_map(arrival).collect()
    }
}

/// The innermost field of each place.
fn fields_by_place<'s, 'a>(all: &[Unmatched<'s, 'a>]) -> BTreeMap<usize, &'s Part<'a>> {
    let fields = all.iter().filter(|entry| matches!(entry.name, Name::Field(_)));
    fields.map(|entry| (entry.place, entry.part)).collect()
}

fn have_names(parts: &[Part]) -> bool {
    !parts.is_empty() && parts.iter().all(|part| !part.name.is_empty())
}

/// Whether the names that both have are in another order.
fn are_reordered(old: &[Part], new: &[Part]) -> bool {
    let places: HashMap<&str, usize> = new.iter().map(|part| part.name).zip(0..).collect();
    have_names(old)
        && have_names(new)
        && !old.iter().filter_map(|part| places.get(part.name)).is_sorted()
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
        if are_reordered(&old, &new) {
            return self.fields_by_name(pair, &old, &new);
        }
        let Some(alignment) = self.align(old.clone(), new.clone()) else {
            return self.misaligned(pair, old, new);
        };
        // If a trailing field is left over although both sides have it, another field has been put
        // in before it. Comparing by name reports that one.
        let is_shared = |(extra, _): &(Part, bool)| {
            [&old, &new]
                .iter()
                .all(|all| have_names(all) && all.iter().any(|part| part.name == extra.name))
        };
        if alignment.extra.iter().any(is_shared) && old.len() != new.len() {
            return self.fields_by_name(pair, &old, &new);
        }
        for (part, _) in &alignment.old {
            self.old.aliases(part.node).for_each(|id| self.covered[id] = true);
        }
        self.beside_pairs(pair, &alignment);
        let lost = unmatched((self.old, &alignment.old), (self.new, &alignment.new));
        let gained = unmatched((self.new, &alignment.new), (self.old, &alignment.old));
        let moves = alignment.moves(&lost, &gained);

        // A field that has moved also makes its old and new places differ. Those are not reported
        // again.
        let mut explained: HashSet<usize> = HashSet::new();
        for [was, is] in moves {
            if !explained.contains(&was.place) {
                let noun = self.noun(was.part);
                let message = match was.name {
                    Name::Field(name) => format!("The {noun} `{name}` has moved."),
                    Name::Type(name) => format!("The {noun} of type `{name}` has moved."),
                };
                self.report_at(nodes(was.part, is.part), Verdict::Changed, message);
            }
            explained.extend([was.place, is.place]);
            self.push(nodes(was.part, is.part), was.part.route.clone());
        }
        let new_names = fields_by_place(&gained);
        for (place, was) in fields_by_place(&lost) {
            if let Some(is) = new_names.get(&place).filter(|_| !explained.contains(&place)) {
                let subject = format!("The {} `{}`", self.noun(was), was.name);
                self.note_rename(NameKind::Field, nodes(was, is), subject, (was.name, is.name));
            }
        }
        for (_, (was, is)) in
            alignment.pairs.iter().enumerate().filter(|(place, _)| !explained.contains(place))
        {
            self.push(nodes(was, is), was.route.clone());
        }
    }

    /// Reports what only snapshots can have: functions on groups, extra trailing fields, and
    /// expressions after a regrouping.
    fn beside_pairs(&mut self, pair: Pair, alignment: &Alignment) {
        for [was, is] in alignment.functions.values() {
            self.functions(pair, was, is);
        }
        for (part, is_new) in &alignment.extra {
            self.extra_field(pair, part.name, part.node, *is_new);
        }
        // An expression names the fields of its own struct, so the same text may mean others after a regrouping.
        let regrouped = alignment.pairs.iter().skip_while(|(was, is)| was.route == is.route);
        for (was, is) in regrouped.filter(|(was, _)| self.old.has_expression(was.node)) {
            let message = "The fields before it are grouped in another way, so its expression may name others.";
            self.report_at(nodes(was, is), Verdict::Changed, message.to_owned());
        }
    }

    /// What a finding calls the old `part`.
    fn noun(&self, part: &Part) -> &'static str {
        if self.old.nodes[part.node].argument.is_some() { "argument" } else { "field" }
    }

    /// Pairs the parts by their order, or returns `None` if one side has more that are not trailing fields.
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
                // One side has ended. If the other's next part is a group, its fields may all be trailing.
                (None, Some((_, 0))) | (Some((_, 0)), None) => {
                    let is_new = was.is_none();
                    let (graph, part, seen) = match is_new {
                        true => (self.new, new.pop()?, &mut alignment.new),
                        false => (self.old, old.pop()?, &mut alignment.old),
                    };
                    graph.as_trailing(part.node)?;
                    seen.push((part.clone(), place));
                    alignment.extra.push((part, is_new));
                    continue;
                }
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
            let functions = layers::functions(graph, graph.aliases(group.node));
            alignment.functions.entry(place).or_default()[usize::from(!expands_old)]
                .extend(functions);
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

    /// Says how two structs differ that do not line up.
    fn misaligned(&mut self, pair: Pair, mut old: Vec<Part<'a>>, mut new: Vec<Part<'a>>) {
        // If a procedure has one argument, and that is a struct, its fields are compared with the
        // other side's arguments.
        if old.len() != new.len() {
            for (graph, parts) in [(self.old, &mut old), (self.new, &mut new)] {
                if let [only @ Part { name: "", .. }] = &parts[..] {
                    *parts = expand(graph, only);
                }
            }
        }
        if have_names(&old) && have_names(&new) {
            self.fields_by_name(pair, &old, &new);
        } else if old.len() == new.len() {
            old.iter().zip(&new).for_each(|(was, is)| self.push(nodes(was, is), was.route.clone()));
        } else {
            self.report(Verdict::Changed, self.contrast(pair));
        }
    }

    /// Reports the fields that are new, gone or in another order, and compares those that both structs have.
    fn fields_by_name(&mut self, pair: Pair, old: &[Part], new: &[Part]) {
        let noun = self.noun(&old[0]);
        let old_names: HashSet<&str> = old.iter().map(|part| part.name).collect();
        for (index, is) in new.iter().enumerate().filter(|(_, is)| !old_names.contains(is.name)) {
            // The message gives the field's place and type. Otherwise a line that `--accept` has
            // for it would also cover a later change to those.
            let place = new[..index]
                .last()
                .map_or("first".to_owned(), |before| format!("after `{}`", before.name));
            let ty = words::describe(self.new, is.node);
            let message =
                format!("The {noun} `{}` is new. It is {ty}, and comes {place}.", is.name);
            self.report_at(Pair { new: is.node, ..pair }, Verdict::Changed, message);
        }
        let places: HashMap<&str, usize> = new.iter().map(|part| part.name).zip(0..).collect();
        let mut previous: Option<usize> = None;
        for was in old {
            let Some(&place) = places.get(was.name) else {
                let message = format!("The {noun} `{}` is gone.", was.name);
                self.report_at(Pair { old: was.node, ..pair }, Verdict::Changed, message);
                continue;
            };
            if let Some(previous) = previous.filter(|&previous| previous > place) {
                let message =
                    format!("The {noun} `{}` now comes before `{}`.", was.name, new[previous].name);
                self.report_at(nodes(was, &new[place]), Verdict::Changed, message);
            }
            previous = Some(place);
            self.push(nodes(was, &new[place]), was.route.clone());
        }
    }
}
