//! The state of a comparison: the pairs of nodes that wait to be compared, and the findings so far.
//!
//! Each pair is compared once, which ends the walk on recursive types and reports each change once. The
//! pairs wait in a list, so that no specification can overflow the stack.
//!
//! If a field is given another type, neither of the two types has changed. What differs between them is then
//! reported at that field, which is called their *holder*.

use std::collections::{HashMap, HashSet};

use super::graph::{Choice, Graph, NodeId};
use super::measure::{followed, least_lengths, value_counts};
use super::words;

/// How serious a finding is. The order is from the mildest to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Something that the comparison cannot judge.
    Doubt,
    Renamed,
    Wider,
    Narrower,
    Changed,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pair {
    pub old: NodeId,
    pub new: NodeId,
}

/// The way from a value of the old version to one within it, from which an example is built. Each
/// step is the index of a field, the word of a case, or the count of an array whose first element
/// is meant. An alias takes no step.
pub type Route = Vec<u32>;

/// A pair that is to be compared.
pub struct Task {
    pub pair: Pair,
    /// The index of the task that has led to this one. `route` leads from that task's value to this
    /// one's.
    pub parent: Option<usize>,
    pub route: Route,
    pub holder: Option<Pair>,
}

pub struct Finding {
    pub verdict: Verdict,
    pub message: String,
    /// Where it is, in each version.
    pub site: Pair,
    /// For `narrower`, the task that has found it, and the last step to a value that the new version refuses.
    pub refused: Option<(usize, u32)>,
}

/// A place that has lost one name and gained another. `names.rs` judges these once all are known.
pub struct Rename<'a> {
    pub kind: NameKind,
    pub was: &'a str,
    pub is: &'a str,
    /// What had the old name, as the start of a sentence.
    pub subject: String,
    pub site: Pair,
    pub task: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NameKind {
    /// A member, a constant or a procedure.
    Label,
    Field,
    Arm,
}

pub struct Comparison<'a> {
    pub old: &'a Graph<'a>,
    pub new: &'a Graph<'a>,
    pub tasks: Vec<Task>,
    /// The index of the present task.
    pub present: usize,
    pub findings: Vec<Finding>,
    pub renames: Vec<Rename<'a>>,
    /// The enums that unions switch on, each with those unions. They are compared last, when it is known
    /// whether anything else holds them.
    pub switches: Vec<(Task, &'a Choice)>,
    /// The old nodes that have been compared with something.
    pub covered: Vec<bool>,
    /// The [`value_counts`] of each version.
    pub old_counts: Vec<u64>,
    pub new_counts: Vec<u64>,
    /// The [`least_lengths`] of each version.
    pub old_least: Vec<u64>,
    pub new_least: Vec<u64>,
    /// Which old nodes are [`followed`].
    pub is_followed: Vec<bool>,
    roots: HashSet<Pair>,
    seen: HashSet<(Pair, Option<Pair>)>,
    /// The pairs that are compared again for each holder.
    repeated: HashSet<Pair>,
    /// The pairs with a holder that have findings of their own.
    differing: Vec<Pair>,
    /// For each pair with a holder, the pairs that have led to it.
    sources: HashMap<Pair, Vec<Pair>>,
    said: HashSet<(Pair, String)>,
}

impl<'a> Comparison<'a> {
    /// A comparison that starts from `roots`, and repeats the pairs in `repeated` for each of their holders.
    pub fn new(
        old: &'a Graph<'a>,
        new: &'a Graph<'a>,
        roots: &[Pair],
        repeated: HashSet<Pair>,
    ) -> Self {
        let old_counts = value_counts(old);
        let mut comparison = Self {
            old,
            new,
            tasks: Vec::new(),
            present: 0,
            findings: Vec::new(),
            renames: Vec::new(),
            switches: Vec::new(),
            covered: vec![false; old.nodes.len()],
            is_followed: followed(old, &old_counts),
            old_least: least_lengths(old),
            new_least: least_lengths(new),
            old_counts,
            new_counts: value_counts(new),
            roots: roots.iter().copied().collect(),
            seen: HashSet::new(),
            repeated,
            differing: Vec::new(),
            sources: HashMap::new(),
            said: HashSet::new(),
        };
        for &pair in roots {
            comparison.add(Task { pair, parent: None, route: Route::new(), holder: None });
        }
        comparison
    }

    /// The pairs with a holder that have findings, or lead to any that have.
    pub fn differing_under_holders(&self) -> HashSet<Pair> {
        let mut pending = self.differing.clone();
        let mut all = HashSet::new();
        while let Some(pair) = pending.pop() {
            if all.insert(pair) {
                pending.extend(self.sources.get(&pair).into_iter().flatten());
            }
        }
        all
    }

    pub fn has_one_name(&self, pair: Pair) -> bool {
        let name = &self.old.nodes[pair.old].name;
        name.is_some() && *name == self.new.nodes[pair.new].name
    }

    /// Whether the two nodes have names that the other version lacks.
    pub fn is_renamed(&self, pair: Pair) -> bool {
        let lacks = |graph: &Graph, name: &Option<String>| {
            name.as_deref().is_some_and(|name| !graph.by_name.contains_key(name))
        };
        lacks(self.new, &self.old.nodes[pair.old].name)
            && lacks(self.old, &self.new.nodes[pair.new].name)
    }

    /// Whether the two nodes are two versions of one named type.
    pub fn is_one_type(&self, pair: Pair) -> bool {
        self.has_one_name(pair) || self.is_renamed(pair) || self.roots.contains(&pair)
    }

    /// Adds a task for `pair`, which lies along `route` from the present one.
    pub fn push(&mut self, pair: Pair, route: Route) {
        let task = self.task_for(pair, route);
        self.add(task);
    }

    /// The same task, without adding it.
    pub fn task_for(&mut self, pair: Pair, route: Route) -> Task {
        let present = &self.tasks[self.present];
        let holder = match self.old.nodes[pair.old].name {
            None => present.holder,
            Some(_) if self.is_one_type(pair) => None,
            Some(_) => present.holder.or(Some(present.pair)),
        };
        if holder.is_some() {
            self.sources.entry(pair).or_default().push(present.pair);
        }
        Task { pair, parent: Some(self.present), route, holder }
    }

    /// Adds `task`, unless it has been added before.
    pub fn add(&mut self, task: Task) {
        if self.seen.insert(self.identity(&task)) {
            self.tasks.push(task);
        }
    }

    /// The key by which a task counts as done already. It is the task's pair, together with its
    /// holder if that pair is repeated for each holder.
    pub fn identity(&self, task: &Task) -> (Pair, Option<Pair>) {
        let is_repeated = self.repeated.contains(&task.pair);
        (task.pair, task.holder.map(|holder| if is_repeated { holder } else { task.pair }))
    }

    /// Adds a finding about the present pair.
    pub fn report(&mut self, verdict: Verdict, message: String) {
        self.report_at(self.tasks[self.present].pair, verdict, message);
    }

    pub fn report_at(&mut self, site: Pair, verdict: Verdict, message: String) {
        self.add_finding(Finding { verdict, message, site, refused: None });
    }

    /// Reports that the new version refuses the value to which `step` leads from the present pair.
    pub fn report_narrower(&mut self, site: Pair, message: String, step: u32) {
        let refused = Some((self.present, step));
        self.add_finding(Finding { verdict: Verdict::Narrower, message, site, refused });
    }

    fn add_finding(&mut self, mut finding: Finding) {
        let Task { pair, holder, .. } = self.tasks[self.present];
        self.differing.extend(holder.map(|_| pair));
        finding.site = holder.unwrap_or(finding.site);
        // All arguments have the path of their procedure, so the message has to say which one it is about.
        if let Some(number) = self.old.nodes[holder.unwrap_or(pair).old].argument {
            finding.message = format!("Argument {number}: {}", finding.message);
        }
        // Several cases can lead to one place, as those of a default arm do.
        if self.said.insert((finding.site, finding.message.clone())) {
            self.findings.push(finding);
        }
    }

    pub fn note_rename(
        &mut self,
        kind: NameKind,
        site: Pair,
        subject: String,
        (was, is): (&'a str, &'a str),
    ) {
        self.renames.push(Rename { kind, was, is, subject, site, task: self.present });
    }

    /// Says what each of the two nodes is.
    pub fn contrast(&self, pair: Pair) -> String {
        let was = words::describe(self.old, pair.old);
        let is = words::describe(self.new, pair.new);
        format!("It was {was} and is now {is}.")
    }
}
