//! Walks the two graphs side by side, one pair of nodes at a time.
//!
//! Each pair is compared once, which ends the walk on recursive types and reports each change once. The
//! pairs wait in a list, so that no specification can overflow the stack.

use std::collections::HashSet;

use super::fields::RenamedField;
use super::graph::{Graph, NodeId, Structure, Switch};
use super::measure::value_counts;
use super::{Verdict, words};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pair {
    pub old: NodeId,
    pub new: NodeId,
}

/// The way from an old value to one within it: for each node the index of a field, the word of a case or
/// a count of elements, of which the first is meant. An alias takes no step.
pub type Route = Vec<u32>;

/// A pair that is to be compared.
pub struct Task {
    pub pair: Pair,
    /// The task that has found this one, and the way from that.
    pub parent: Option<usize>,
    pub route: Route,
    /// Where to report, if a field has been given another type. Neither of the two types has changed then.
    field: Option<Pair>,
}

pub struct Finding {
    pub verdict: Verdict,
    pub message: String,
    /// Where it is, in each version.
    pub site: Pair,
    /// The task that has found it.
    pub task: usize,
    /// For `narrower`, the last step to a value that the new version refuses.
    pub refused: Option<u32>,
}

pub struct Comparison<'a> {
    pub old: &'a Graph<'a>,
    pub new: &'a Graph<'a>,
    pub tasks: Vec<Task>,
    pub findings: Vec<Finding>,
    /// The index of the present task.
    present: usize,
    seen: HashSet<Pair>,
    pub(super) renamed_fields: Vec<RenamedField<'a>>,
    /// The [`value_counts`] of each version.
    pub(super) old_counts: Vec<u64>,
    pub(super) new_counts: Vec<u64>,
}

impl<'a> Comparison<'a> {
    pub fn run(old: &'a Graph<'a>, new: &'a Graph<'a>, roots: Vec<Pair>) -> Self {
        let mut seen = HashSet::new();
        let roots = roots.into_iter().filter(|&pair| seen.insert(pair));
        let tasks = roots
            .map(|pair| Task { pair, parent: None, route: Route::new(), field: None })
            .collect();
        let mut comparison = Self {
            old,
            new,
            tasks,
            findings: Vec::new(),
            present: 0,
            seen,
            renamed_fields: Vec::new(),
            old_counts: value_counts(old),
            new_counts: value_counts(new),
        };
        while let Some(task) = comparison.tasks.get(comparison.present) {
            comparison.compare(task.pair);
            comparison.present += 1;
        }
        comparison.find_trades();
        // Several cases can lead to one place, as those of a default arm do.
        let mut said = HashSet::new();
        comparison.findings.retain(|own| said.insert((own.site, own.message.clone())));
        comparison
    }

    pub fn has_one_name(&self, pair: Pair) -> bool {
        let name = &self.old.nodes[pair.old].name;
        name.is_some() && *name == self.new.nodes[pair.new].name
    }

    /// Whether the two nodes have names that the other version lacks.
    fn is_renamed(&self, pair: Pair) -> bool {
        let lacks = |graph: &Graph, name: &Option<String>| {
            name.as_deref().is_some_and(|name| !graph.by_name.contains_key(name))
        };
        lacks(self.new, &self.old.nodes[pair.old].name)
            && lacks(self.old, &self.new.nodes[pair.new].name)
    }

    /// Whether the two nodes are two versions of one named type.
    fn is_one_type(&self, pair: Pair) -> bool {
        self.has_one_name(pair) || self.is_renamed(pair)
    }

    /// Adds a task for `pair`, which lies along `route` from the present one.
    pub(super) fn push(&mut self, pair: Pair, route: Route) {
        if !self.seen.insert(pair) {
            return;
        }
        let present = &self.tasks[self.present];
        let field = match self.old.nodes[pair.old].name {
            None => present.field,
            Some(_) if self.is_one_type(pair) => None,
            Some(_) => present.field.or(Some(present.pair)),
        };
        self.tasks.push(Task { pair, parent: Some(self.present), route, field });
    }

    /// Adds a finding about the present pair.
    pub(super) fn report(&mut self, verdict: Verdict, message: String) {
        self.report_at(self.tasks[self.present].pair, verdict, message);
    }

    pub(super) fn report_at(&mut self, site: Pair, verdict: Verdict, message: String) {
        let site = self.tasks[self.present].field.unwrap_or(site);
        self.findings.push(Finding { verdict, message, site, task: self.present, refused: None });
    }

    pub(super) fn report_narrower(&mut self, site: Pair, message: String, refused: Option<u32>) {
        self.report_at(site, Verdict::Narrower, message);
        if let Some(finding) = self.findings.last_mut() {
            finding.refused = refused;
        }
    }

    /// Says what each of the two nodes is.
    pub(super) fn contrast(&self, pair: Pair) -> String {
        let was = words::describe(self.old, pair.old);
        let is = words::describe(self.new, pair.new);
        format!("It was {was} and is now {is}.")
    }

    fn compare(&mut self, pair: Pair) {
        use Structure::{Alias, Array, Bytes, Choice, Fields, FixedBytes, Number, Procedure};

        let old = &self.old.nodes[pair.old];
        let new = &self.new.nodes[pair.new];
        if self.is_renamed(pair) {
            let message = format!("The type `{}` is now called `{}`.", old.path, new.path);
            self.report(Verdict::Renamed, message);
        }
        match (&old.structure, &new.structure) {
            (Alias(_), _) | (_, Alias(_)) => self.push(self.behind_aliases(pair), Route::new()),
            (Fields(_), _) | (_, Fields(_)) => self.fields(pair),
            (Choice(was), Choice(is))
                if (was.switch == Switch::Bitmap) == (is.switch == Switch::Bitmap) =>
            {
                self.cases(pair, was, is);
            }
            (Number(was), Number(is)) if was == is => {}
            (FixedBytes(was), FixedBytes(is)) if was == is => {}
            (&Array { element: was, len }, &Array { element: is, len: new_len })
                if len == new_len =>
            {
                self.push(Pair { old: was, new: is }, vec![0]);
            }
            (&Bytes { max: was, is_text }, &Bytes { max: is, is_text: is_now_text }) => {
                if is_text != is_now_text {
                    self.report(Verdict::Renamed, self.contrast(pair));
                }
                self.bounds(pair, was, is);
            }
            (
                &Procedure { arguments, result },
                &Procedure { arguments: new_arguments, result: new_result },
            ) => {
                self.arguments(Pair { old: arguments, new: new_arguments });
                self.push(Pair { old: result, new: new_result }, Route::new());
            }
            _ => self.vectors(pair),
        }
    }

    /// The next pair on the way through the aliases of `pair`. The way leads through any type that both
    /// sides have, so that a change to that type is reported there.
    fn behind_aliases(&self, pair: Pair) -> Pair {
        let old: Vec<NodeId> = self.old.aliases(pair.old).collect();
        let new: Vec<NodeId> = self.new.aliases(pair.new).collect();
        let all = old.iter().flat_map(|&old| new.iter().map(move |&new| Pair { old, new }));
        // The present pair has been reached already, so at least one side must move on.
        let is_one_type = self.is_one_type(pair);
        let mut later = all.filter(|next| match is_one_type {
            true => next.old != pair.old && next.new != pair.new,
            false => *next != pair,
        });
        let last = Pair { old: old[old.len() - 1], new: new[new.len() - 1] };
        later.find(|&next| self.is_one_type(next)).unwrap_or(last)
    }

    /// Compares two nodes that can agree only as variable-length arrays.
    fn vectors(&mut self, pair: Pair) {
        let both = self.old.as_vector(pair.old).zip(self.new.as_vector(pair.new));
        let Some(((was, old_max), (is, new_max))) = both else {
            return self.report(Verdict::Changed, self.contrast(pair));
        };
        self.bounds(pair, old_max, new_max);
        if old_max.min(new_max) > 0 {
            self.push(Pair { old: was, new: is }, vec![1]);
        }
    }

    fn bounds(&mut self, pair: Pair, was: u32, is: u32) {
        let message = match (self.old.structure(pair.old), self.new.structure(pair.new)) {
            // Optional data has no bound in the text.
            (Structure::Choice(_), _) | (_, Structure::Choice(_)) => self.contrast(pair),
            _ => format!("The bound was {} and is now {}.", words::bound(was), words::bound(is)),
        };
        if is > was {
            self.report(Verdict::Wider, message);
        } else if is < was {
            self.report_narrower(pair, message, Some(is + 1));
        }
    }

    /// Compares the arguments of a procedure. They have no names, so only their types can show a move.
    fn arguments(&mut self, pair: Pair) {
        let old = type_names(self.old, pair.old);
        let new = type_names(self.new, pair.new);
        let differing = || old.iter().zip(&new).filter(|(was, is)| was != is);
        let arrived: HashSet<&str> = differing().filter_map(|(_, is)| *is).collect();
        if differing().any(|(was, _)| was.is_some_and(|name| arrived.contains(name))) {
            self.report(Verdict::Changed, "Its arguments are in another order.".to_owned());
        } else {
            self.push(pair, Route::new());
        }
    }
}

/// The name of the type of each of these `arguments`.
fn type_names<'a>(graph: &'a Graph, arguments: NodeId) -> Vec<Option<&'a str>> {
    let Structure::Fields(all) = graph.structure(arguments) else { return Vec::new() };
    let name = |id: NodeId| graph.aliases(id).find_map(|id| graph.nodes[id].name.as_deref());
    all.iter().map(|&(_, id)| name(id)).collect()
}
