//! Walks the two graphs side by side, and chooses the rule for each pair of nodes.

use std::collections::{HashMap, HashSet};
use std::iter::once;

use super::comparison::{Comparison, Pair, Route, Verdict};
use super::graph::{Choice, Graph, NodeId, Structure, Switch};
use super::{layers, words};

/// Compares all that `roots` hold.
///
/// Many fields may have gone from one large type to another, and each is to be reported. To walk both types for
/// each field would take quadratic time. So a first walk finds the parts that differ, and a second repeats those.
pub fn run<'a>(old: &'a Graph<'a>, new: &'a Graph<'a>, roots: &[Pair]) -> Comparison<'a> {
    let first = Comparison::new(old, new, roots, HashSet::new()).finish();
    let repeated = first.differing_under_holders();
    if repeated.is_empty() { first } else { Comparison::new(old, new, roots, repeated).finish() }
}

impl<'a> Comparison<'a> {
    fn finish(mut self) -> Self {
        self.work_off(&HashMap::new());
        // The enums that unions switch on have been put off. One that has not been compared by now
        // is used only as a discriminant. Comparing it may put off a further enum, hence the loop.
        while !self.switches.is_empty() {
            let mut unions: HashMap<(Pair, Option<Pair>), Vec<&Choice>> = HashMap::new();
            for (task, union) in std::mem::take(&mut self.switches) {
                unions.entry(self.identity(&task)).or_default().push(union);
                self.add(task);
            }
            self.work_off(&unions);
        }
        self.judge_renames();
        self
    }

    /// Does all waiting tasks. For each enum that is used only as a discriminant, `unions` has the
    /// unions that switch on it.
    fn work_off(&mut self, unions: &HashMap<(Pair, Option<Pair>), Vec<&Choice>>) {
        while let Some(task) = self.tasks.get(self.present) {
            let unions = unions.get(&self.identity(task)).map(Vec::as_slice);
            self.compare(task.pair, unions);
            self.present += 1;
        }
    }

    fn compare(&mut self, pair: Pair, unions: Option<&[&Choice]>) {
        use Structure::{
            Alias, Array, Bytes, Choice, Dependent, Enclosed, Fields, FixedBytes, Number,
            Procedure, Rivals,
        };

        let old: &'a _ = &self.old.nodes[pair.old];
        let new: &'a _ = &self.new.nodes[pair.new];
        self.old.aliases(pair.old).for_each(|id| self.covered[id] = true);
        if self.is_renamed(pair) {
            let message = format!("The type `{}` is now called `{}`.", old.path, new.path);
            self.report(Verdict::Renamed, message);
        }
        if matches!((&old.structure, &new.structure), (Alias(_), _) | (_, Alias(_))) {
            let next = self.behind_aliases(pair);
            let was = layers::functions(
                self.old,
                self.old.aliases(pair.old).take_while(|&id| id != next.old),
            );
            let is = layers::functions(
                self.new,
                self.new.aliases(pair.new).take_while(|&id| id != next.new),
            );
            self.functions(pair, &was, &is);
            return self.push(next, Route::new());
        }
        let was = layers::functions(self.old, once(pair.old));
        let is = layers::functions(self.new, once(pair.new));
        self.functions(pair, &was, &is);
        if self.required_and_trailing(pair) {
            return;
        } else if matches!((&old.structure, &new.structure), (Fields(_), _) | (_, Fields(_))) {
            return self.fields(pair);
        }
        self.refusals(pair);
        match (&old.structure, &new.structure) {
            (&Dependent { rule: ref was, inner: old }, &Dependent { rule: ref is, inner: new }) => {
                self.dependents(pair, was, is, Pair { old, new });
            }
            (Enclosed { .. }, _) | (_, Enclosed { .. }) => self.enclosed(pair),
            (Choice(was), Choice(is))
                if (was.switch == Switch::Bitmap) == (is.switch == Switch::Bitmap) =>
            {
                self.cases(pair, (was, is), unions);
            }
            (Choice(was), &Number(is)) => self.cases_to_number(pair, was, is),
            (&Number(was), Choice(is))
                if is.switch == Switch::Members(was) && is.default.is_some() =>
            {
                self.report(Verdict::Renamed, self.contrast(pair));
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
            (Rivals(was), Rivals(is)) => self.rivals(pair, was, is),
            (
                &Procedure { arguments, result },
                &Procedure { arguments: new_arguments, result: new_result },
            ) => {
                self.push(Pair { old: arguments, new: new_arguments }, Route::new());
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
        let is_one_type = self.has_one_name(pair) || self.is_renamed(pair);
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

    pub(super) fn bounds(&mut self, pair: Pair, was: u32, is: u32) {
        if was == is {
            return;
        }
        let message = match (self.old.structure(pair.old), self.new.structure(pair.new)) {
            // Optional data is an array with a bound of 1, but the user has written no bound. So
            // the message names the two types instead.
            (Structure::Choice(_), _) | (_, Structure::Choice(_)) => self.contrast(pair),
            _ => words::bounds(was, is),
        };
        if is > was {
            self.report(Verdict::Wider, message);
        } else {
            self.report_narrower(pair, message, is + 1);
        }
    }

    /// Compares the procedures that have one number. Each version has only one, unless two
    /// `program` blocks share their numbers.
    fn rivals(&mut self, pair: Pair, old: &[(String, NodeId)], new: &[(String, NodeId)]) {
        for (was, is) in pair_up(old, new) {
            match (was, is) {
                (Some(&(_, old)), Some(&(_, new))) => self.push(Pair { old, new }, Route::new()),
                (Some(&(ref name, old)), None) => {
                    let message = format!("The procedure `{name}` is gone.");
                    self.report_at(Pair { old, ..pair }, Verdict::Narrower, message);
                }
                (None, Some(&(ref name, new))) => {
                    let message = format!("The procedure `{name}` is new.");
                    self.report_at(Pair { new, ..pair }, Verdict::Wider, message);
                }
                (None, None) => {}
            }
        }
    }
}

pub type Named = (String, NodeId);

/// Pairs the items that have one name, and the others in their order. One that is left over has no partner.
pub fn pair_up<'n>(
    old: &'n [Named],
    new: &'n [Named],
) -> Vec<(Option<&'n Named>, Option<&'n Named>)> {
    let mut spare: Vec<&Named> = new.iter().collect();
    let mut take = |name: &str| Some(spare.remove(spare.iter().position(|is| is.0 == name)?));
    let namesakes: Vec<Option<&Named>> = old.iter().map(|was| take(&was.0)).collect();
    let mut spare = spare.into_iter();
    let partners = namesakes.into_iter().map(|is| is.or_else(|| spare.next()));
    let mut pairs = Vec::from_iter(old.iter().map(Some).zip(partners));
    pairs.extend(spare.map(|is| (None, Some(is))));
    pairs
}
