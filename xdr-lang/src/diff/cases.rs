//! Compares two choices: enums, unions, bitmaps, or the procedures of a version.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::Verdict;
use super::compare::{Comparison, Pair, Route, spelling};
use super::wire::{Case, Choice, Switch};

/// What a finding calls the case of `choice` that `word` selects.
fn title(choice: &Choice, case: &Case, word: u32) -> String {
    match case.labels.first() {
        Some(label) => format!("The {} `{label}`", choice.noun),
        None if !choice.cases.contains_key(&word) => "The default arm".to_owned(),
        None => format!("The {} {}", choice.noun, word as i32),
    }
}

/// The number of each name in `choice`. An arm whose one case is a bare number goes by its own name.
fn numbers(choice: &Choice) -> HashMap<&str, u32> {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    choice.cases.values().for_each(|case| *uses.entry(&case.field).or_default() += 1);
    let mut numbers = HashMap::new();
    for (&word, case) in &choice.cases {
        numbers.extend(case.labels.iter().map(|label| (&**label, word)));
        if case.labels.is_empty() && !case.field.is_empty() && uses[&*case.field] == 1 {
            numbers.insert(&case.field, word);
        }
    }
    numbers
}

impl Comparison<'_> {
    pub(super) fn cases(&mut self, pair: Pair, old: &Choice, new: &Choice) {
        // What has happened to the members of a union's enum is reported at that enum.
        let is_left_to_enum = match (old.switch, new.switch) {
            (Switch::Enum(was), Switch::Enum(is)) => {
                self.push((was, is), Route::new());
                true
            }
            (Switch::Integer(was), Switch::Integer(is)) if was != is => {
                let message =
                    format!("It switched on `{}` and now on `{}`.", spelling(was), spelling(is));
                self.report(Verdict::Changed, message);
                false
            }
            _ => false,
        };
        let moved = self.moved_cases(old, new, is_left_to_enum);
        let old_fields: HashSet<&str> =
            old.cases.values().chain(&old.default).map(|case| &*case.field).collect();
        let mut compared = HashSet::new();
        for word in self.telling_words(old, new, is_left_to_enum).difference(&moved).copied() {
            let is_in_both = self.old.can_switch_on(old, word) && self.new.can_switch_on(new, word);
            match (self.old.case(old, word), self.new.case(new, word)) {
                _ if is_left_to_enum && !is_in_both => {}
                (None, None) => {}
                (None, Some(is)) => {
                    let message = format!("{} is new.", title(new, is, word));
                    self.report_at((pair.0, is.body), Verdict::Wider, message, None);
                }
                (Some(was), None) => {
                    let message = format!("{} is gone.", title(old, was, word));
                    self.report_at((was.body, pair.1), Verdict::Narrower, message, Some(word));
                }
                (Some(was), Some(is)) => {
                    let both = (was.body, is.body);
                    let is_relabelled = !was.labels.iter().any(|label| is.labels.contains(label));
                    if let (Some(label), true) = (
                        is.labels.first(),
                        is_relabelled && !was.labels.is_empty() && !is_left_to_enum,
                    ) {
                        let message = format!("{} is now called `{label}`.", title(old, was, word));
                        self.report_at(both, Verdict::Renamed, message, None);
                    }
                    // Several cases may share their arms.
                    if !compared.insert(both) {
                        continue;
                    }
                    if self.old.is_void(was.body)
                        && !is.field.is_empty()
                        && was.field.is_empty()
                        && !self.new.is_void(is.body)
                    {
                        let message = format!(
                            "{} had no data, and now has `{}`.",
                            title(new, is, word),
                            is.field
                        );
                        self.report_at(both, Verdict::Changed, message, None);
                    } else {
                        self.arm_names(
                            was,
                            is,
                            &title(old, was, word),
                            old_fields.contains(&*is.field),
                        );
                        self.push(both, vec![word]);
                    }
                }
            }
        }
    }

    /// Reports a case whose data has another name, which may be that of another old arm.
    fn arm_names(&mut self, was: &Case, is: &Case, title: &str, is_old_name: bool) {
        if was.field == is.field || was.field.is_empty() || is.field.is_empty() {
            return;
        }
        let (verdict, message) = match is_old_name {
            true => (
                Verdict::Changed,
                format!("{title} had `{}` and now has `{}`.", was.field, is.field),
            ),
            false => {
                (Verdict::Renamed, format!("The arm `{}` is now called `{}`.", was.field, is.field))
            }
        };
        self.report_at((was.body, is.body), verdict, message, None);
    }

    /// Reports each name that has another number, and returns its two numbers, about which nothing more
    /// need be said.
    fn moved_cases(&mut self, old: &Choice, new: &Choice, is_left_to_enum: bool) -> BTreeSet<u32> {
        let new_numbers = numbers(new);
        let mut moved = Vec::from_iter(numbers(old).into_iter().filter_map(|(name, was)| {
            new_numbers.get(name).filter(|&&is| is != was).map(|&is| (was, is, name))
        }));
        moved.sort_unstable();
        for &(was, is, name) in &moved {
            let both = (old.cases[&was].body, new.cases[&is].body);
            if !is_left_to_enum {
                let message = format!(
                    "The {} `{name}` had the number {} and now has {}.",
                    old.noun, was as i32, is as i32
                );
                self.report_at(both, Verdict::Changed, message, None);
            }
            self.push(both, vec![was]);
        }
        moved.into_iter().flat_map(|(was, is, _)| [was, is]).collect()
    }

    /// The numbers that show every difference: those that either side lists, and one for the default arms.
    fn telling_words(&self, old: &Choice, new: &Choice, is_left_to_enum: bool) -> BTreeSet<u32> {
        let mut words: BTreeSet<u32> = old.cases.keys().chain(new.cases.keys()).copied().collect();
        let sides =
            [(self.old, old), (self.new, new)].into_iter().filter(|(_, own)| own.default.is_some());
        for (graph, own) in sides.clone().filter(|_| !is_left_to_enum) {
            if !matches!(own.switch, Switch::Integer(_)) {
                words.extend(graph.words(own));
            }
        }
        let is_in_both =
            |word: u32| self.old.can_switch_on(old, word) && self.new.can_switch_on(new, word);
        let listed = words.clone();
        for (graph, own) in sides {
            let mut unlisted = graph.words(own).filter(|word| !listed.contains(word));
            words.extend(unlisted.find(|&word| !is_left_to_enum || is_in_both(word)));
        }
        words
    }
}
