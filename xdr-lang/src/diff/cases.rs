//! Compares two choices: enums, unions, bitmaps, or the procedures of a version.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::compare::{Comparison, Pair, Route};
use super::graph::{Case, Choice, Switch};
use super::{Verdict, words};

/// The word of each name in `choice`. An arm whose one case is a bare number goes by its own name.
fn words_by_name(choice: &Choice) -> HashMap<&str, u32> {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    choice.cases.values().for_each(|case| *uses.entry(&case.field).or_default() += 1);
    let mut words = HashMap::new();
    for (&word, case) in &choice.cases {
        words.extend(case.labels.iter().map(|label| (&**label, word)));
        if case.labels.is_empty() && !case.field.is_empty() && uses[&*case.field] == 1 {
            words.insert(&case.field, word);
        }
    }
    words
}

/// Whether both are unions over an enum. What has happened to its members is then reported at that enum, and
/// not again at each union.
fn is_left_to_enum(old: &Choice, new: &Choice) -> bool {
    matches!((old.switch, new.switch), (Switch::Enum(_), Switch::Enum(_)))
}

impl Comparison<'_> {
    pub(super) fn cases(&mut self, pair: Pair, old: &Choice, new: &Choice) {
        self.switches(old, new);
        let moved = self.moved_cases(old, new);
        let old_arms: HashSet<&str> =
            old.cases.values().chain(&old.default).map(|case| &*case.field).collect();
        // Several cases may share their arms.
        let mut compared = HashSet::new();
        for &word in self.telling_words(old, new).difference(&moved) {
            match (self.old.case(old, word), self.new.case(new, word)) {
                (None, None) => {}
                (None, Some(is)) => {
                    let message = format!("{} is new.", words::title(self.new, new, word, old));
                    self.report_at(Pair { new: is.body, ..pair }, Verdict::Wider, message);
                }
                (Some(was), None) => {
                    let message = format!("{} is gone.", words::title(self.old, old, word, new));
                    // A procedure is no value, so it gets no example.
                    let refused = Some(word).filter(|_| !matches!(old.switch, Switch::Rpc(_)));
                    self.report_narrower(Pair { old: was.body, ..pair }, message, refused);
                }
                (Some(was), Some(is)) => {
                    let title = words::title(self.old, old, word, new);
                    if !is_left_to_enum(old, new) {
                        self.labels(was, is, &title);
                    }
                    if compared.insert((was.body, is.body)) {
                        self.arms(word, was, is, &title, &old_arms);
                    }
                }
            }
        }
    }

    /// Compares the discriminants. Where an enum or `bool` meets another type, the cases show what that does.
    fn switches(&mut self, old: &Choice, new: &Choice) {
        match (old.switch, new.switch) {
            (Switch::Enum(was), Switch::Enum(is)) => {
                self.push(Pair { old: was, new: is }, Route::new())
            }
            (Switch::Integer(was), Switch::Integer(is)) if was != is => {
                let was = words::primitive(was);
                let is = words::primitive(is);
                self.report(Verdict::Changed, format!("It switched on {was} and now on {is}."));
            }
            _ => {}
        }
        if let Some((was, is)) =
            old.tag.as_ref().zip(new.tag.as_ref()).filter(|(was, is)| was != is)
        {
            self.report(
                Verdict::Renamed,
                format!("The discriminant `{was}` is now called `{is}`."),
            );
        }
    }

    /// Reports a number that has none of its old names.
    fn labels(&mut self, was: &Case, is: &Case, title: &str) {
        let Some(label) = is.labels.first() else { return };
        if !was.labels.is_empty() && !was.labels.iter().any(|own| is.labels.contains(own)) {
            let message = format!("{title} is now called `{label}`.");
            self.report_at(Pair { old: was.body, new: is.body }, Verdict::Renamed, message);
        }
    }

    /// Compares the data that `word` selects. `old_arms` has the names of all data in the old version.
    fn arms(&mut self, word: u32, was: &Case, is: &Case, title: &str, old_arms: &HashSet<&str>) {
        let bodies = Pair { old: was.body, new: is.body };
        match (&*was.field, &*is.field) {
            (old, new) if old == new => {}
            (old, "") if !self.old.is_void(was.body) && self.new.is_void(is.body) => {
                let message = format!("{title} had `{old}`, and now has no data.");
                return self.report_at(bodies, Verdict::Changed, message);
            }
            ("", new) if self.old.is_void(was.body) && !self.new.is_void(is.body) => {
                let message = format!("{title} had no data, and now has `{new}`.");
                return self.report_at(bodies, Verdict::Changed, message);
            }
            ("", _) | (_, "") => {}
            (old, new) if old_arms.contains(new) => {
                let message = format!("{title} had `{old}` and now has `{new}`.");
                self.report_at(bodies, Verdict::Changed, message);
            }
            (old, new) => {
                let message = format!("The arm `{old}` is now called `{new}`.");
                self.report_at(bodies, Verdict::Renamed, message);
            }
        }
        self.push(bodies, vec![word]);
    }

    /// Reports each name that has another number. Returns those numbers, old and new, about which nothing more
    /// need be said.
    fn moved_cases(&mut self, old: &Choice, new: &Choice) -> BTreeSet<u32> {
        let new_words = words_by_name(new);
        let shared = words_by_name(old)
            .into_iter()
            .filter_map(|(name, was)| Some((was, *new_words.get(name)?, name)));
        let moved: BTreeSet<(u32, u32, &str)> = shared.filter(|(was, is, _)| was != is).collect();
        for &(was, is, name) in &moved {
            let bodies = Pair { old: old.cases[&was].body, new: new.cases[&is].body };
            if !is_left_to_enum(old, new) {
                let noun = if old.cases[&was].labels.is_empty() { "arm" } else { words::noun(old) };
                let was = words::number(old, was);
                let is = words::number(new, is);
                let message = format!("The {noun} `{name}` had the number {was} and now has {is}.");
                self.report_at(bodies, Verdict::Changed, message);
            }
            self.push(bodies, vec![was]);
        }
        moved.into_iter().flat_map(|(was, is, _)| [was, is]).collect()
    }

    /// The words that show every difference: those that either side lists, and some for the default arms.
    fn telling_words(&self, old: &Choice, new: &Choice) -> BTreeSet<u32> {
        let is_telling = |&word: &u32| {
            !is_left_to_enum(old, new)
                || (self.old.can_switch_on(old, word) && self.new.can_switch_on(new, word))
        };
        let mut words: BTreeSet<u32> =
            old.cases.keys().chain(new.cases.keys()).copied().filter(is_telling).collect();
        let sides = [(self.old, old), (self.new, new)];
        // An enum or `bool` that meets another type must have each of its values tried.
        for (graph, choice) in sides {
            if !is_left_to_enum(old, new) && !matches!(choice.switch, Switch::Integer(_)) {
                words.extend(graph.default_words(choice));
            }
        }
        // Each version treats all other words alike, so one of its own stands for them.
        let others = sides.map(|(graph, choice)| {
            graph.default_words(choice).filter(is_telling).find(|word| !words.contains(word))
        });
        words.extend(others.into_iter().flatten());
        words
    }
}
