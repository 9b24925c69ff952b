//! Compares two choices: enums, unions, bitmaps, or the procedures of a version.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use xdr_compiler::model::Primitive;

use super::comparison::{Comparison, NameKind, Pair, Route, Verdict};
use super::graph::{Case, Choice, Graph, Switch};
use super::words;

/// For each name, its number as the word that the wire has.
type Words<'a> = BTreeMap<&'a str, u32>;

/// The names in `choice`. An arm whose one case is a bare number goes by its own name. `with_members` adds the
/// members of its enum that select its default arm.
fn words_by_name<'a>(graph: &'a Graph, choice: &'a Choice, with_members: bool) -> Words<'a> {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    choice.cases.values().for_each(|case| *uses.entry(&case.field).or_default() += 1);
    let members = graph.members(choice).filter(|_| with_members && choice.default.is_some());
    let mut words = Words::new();
    for (&word, case) in members.into_iter().flatten().chain(&choice.cases) {
        words.extend(case.labels.iter().map(|label| (&**label, word)));
        if case.labels.is_empty() && !case.field.is_empty() && uses[&*case.field] == 1 {
            words.insert(&case.field, word);
        }
    }
    words
}

/// Adds to `known` the `other` version's names that it lacks. A union over an integer may take a
/// constant's value without naming it, as through its default arm. The name then gets the value of
/// that constant.
fn add_constants<'a>(known: &mut Words<'a>, other: &Words<'a>, graph: &Graph, choice: &Choice) {
    if let Switch::Integer(_) = choice.switch {
        for &name in other.keys() {
            if let Some(&word) =
                graph.words.get(name).filter(|&&word| graph.case(choice, word).is_some())
            {
                known.entry(name).or_insert(word);
            }
        }
    }
}

/// The name that `word` has in `choice`, if the `other` version has none of its names.
fn name_without_partner<'a>(choice: &'a Choice, word: u32, other: &Words) -> Option<&'a String> {
    let labels = &choice.cases.get(&word)?.labels;
    labels.first().filter(|_| labels.iter().all(|label| !other.contains_key(&**label)))
}

/// Whether `number` takes one word and has `value`.
fn holds(number: Primitive, value: i64) -> bool {
    match number {
        Primitive::I8 => i8::try_from(value).is_ok(),
        Primitive::U8 => u8::try_from(value).is_ok(),
        Primitive::I16 => i16::try_from(value).is_ok(),
        Primitive::U16 => u16::try_from(value).is_ok(),
        Primitive::I32 => i32::try_from(value).is_ok(),
        Primitive::U32 => u32::try_from(value).is_ok(),
        _ => false,
    }
}

/// Whether both are unions over an enum. What has happened to its members is then reported at that enum, and
/// not again at each union.
fn is_left_to_enum(old: &Choice, new: &Choice) -> bool {
    matches!((old.switch, new.switch), (Switch::Enum(_), Switch::Enum(_)))
}

impl<'a> Comparison<'a> {
    /// Compares two choices. If they are an enum that is used only as the discriminant of some
    /// `unions`, a member that has no arm in any of those was never sent. Removing it is then no
    /// finding.
    pub(super) fn cases(
        &mut self,
        pair: Pair,
        (old, new): (&'a Choice, &'a Choice),
        unions: Option<&[&Choice]>,
    ) {
        self.switches(pair, old, new);
        let moved = self.moved_cases(old, new);
        let arms_of = |choice: &'a Choice| choice.all_cases().map(|case| &*case.field).collect();
        let names: [HashSet<&str>; 2] = [old, new].map(arms_of);
        let old_graph = self.old;
        let new_graph = self.new;
        let was_sent = |word: u32| {
            unions.is_none_or(|all| all.iter().any(|union| old_graph.case(union, word).is_some()))
        };
        // Several cases may share one arm, which is compared only once.
        let mut compared = HashSet::new();
        for &word in self.telling_words(old, new).difference(&moved) {
            let title = || words::title(old_graph, old, word, new);
            match (self.old.case(old, word), self.new.case(new, word)) {
                (None, Some(is)) => {
                    let message = format!("{} is new.", words::title(new_graph, new, word, old));
                    self.report_at(Pair { new: is.body, ..pair }, Verdict::Wider, message);
                }
                (Some(was), None) if was_sent(word) => {
                    let site = Pair { old: was.body, ..pair };
                    let message = format!("{} is gone.", title());
                    match old.switch {
                        // An example is the bytes of a value, so a procedure that is gone gets
                        // none.
                        Switch::Rpc(_) => self.report_at(site, Verdict::Narrower, message),
                        _ => self.report_narrower(site, message, word),
                    }
                }
                (_, None) => {}
                (Some(was), Some(is)) => {
                    self.open_members(word, old, new, Pair { old: was.body, new: is.body });
                    if !is_left_to_enum(old, new) {
                        self.labels(was, is, &title);
                    }
                    if self.agree_on_having_data(was, is, &title)
                        && compared.insert((was.body, is.body))
                    {
                        self.arms(word, (was, is), &title, &names);
                    }
                }
            }
        }
    }

    /// Reports a variant that is new or gone in a Rust enum with a `default` variant. Such an enum
    /// accepts every word, so only its names show the change.
    fn open_members(&mut self, word: u32, old: &Choice, new: &Choice, site: Pair) {
        let has_variants = |graph: &Graph, choice: &Choice| match choice.switch {
            Switch::Members(_) => true,
            Switch::Integer(_) => graph.is_snapshot(),
            _ => false,
        };
        if !self.old.is_snapshot() || !has_variants(self.old, old) || !has_variants(self.new, new) {
            return;
        }
        let name = |choice: &Choice| choice.cases.get(&word).map(|case| case.labels.concat());
        let (verdict, message) = match (name(old), name(new)) {
            (None, Some(name)) if self.old.is_void(site.old) => {
                (Verdict::Wider, format!("The {} `{name}` is new.", words::noun(new)))
            }
            (None, Some(name)) => (
                Verdict::Changed,
                format!("The case `{name}` is new, and takes data that the default arm had."),
            ),
            (Some(name), None) => (
                Verdict::Changed,
                format!(
                    "The {} `{name}` is gone, so it is read as an unknown value.",
                    words::noun(old)
                ),
            ),
            _ => return,
        };
        self.report_at(site, verdict, message);
    }

    /// Compares a choice with a number, which is wider than an enum or `bool` whose values it holds.
    pub(super) fn cases_to_number(&mut self, pair: Pair, old: &Choice, number: Primitive) {
        let is_number = matches!(old.switch, Switch::Members(_) | Switch::Bool)
            && old.all_cases().all(|case| self.old.is_void(case.body));
        let is_held = match old.switch {
            Switch::Members(members) if old.default.is_some() => members == number,
            _ => old.cases.keys().all(|&word| holds(number, words::number(old, word))),
        };
        // The members may live on as constants, which must then have their numbers.
        let keeps_numbers = words_by_name(self.old, old, false)
            .into_iter()
            .all(|(name, was)| self.new.words.get(name).is_none_or(|&is| was == is));
        let verdict =
            if is_number && is_held && keeps_numbers { Verdict::Wider } else { Verdict::Changed };
        self.report(verdict, self.contrast(pair));
    }

    /// Compares the types of the two discriminants. If an enum or a `bool` has become another type,
    /// the comparison of the cases finds what that changes.
    fn switches(&mut self, pair: Pair, old: &'a Choice, new: &'a Choice) {
        match (old.switch, new.switch) {
            (Switch::Enum(was), Switch::Enum(is)) => {
                let task = self.task_for(Pair { old: was, new: is }, Route::new());
                self.switches.push((task, old));
            }
            // Each member of the old enum is tried as a case, so the enum counts as compared.
            (Switch::Enum(was), _) => self.covered[was] = true,
            // An enum without a default variant accepts only the words that it lists, so its sign
            // makes no difference.
            (Switch::Members(_), _) if old.default.is_none() => {}
            (_, Switch::Members(_)) if new.default.is_none() => {}
            (
                Switch::Integer(was) | Switch::Members(was),
                Switch::Integer(is) | Switch::Members(is),
            ) if was != is => {
                let was = words::primitive(was);
                let is = words::primitive(is);
                self.report(Verdict::Changed, format!("It switched on {was} and now on {is}."));
            }
            _ => {}
        }
        if let Some((was, is)) =
            old.tag.as_ref().zip(new.tag.as_ref()).filter(|(was, is)| was != is)
        {
            self.note_rename(NameKind::Field, pair, format!("The discriminant `{was}`"), (was, is));
        }
    }

    /// Notes a rename if a case has kept none of its old names.
    fn labels(&mut self, was: &'a Case, is: &'a Case, title: &dyn Fn() -> String) {
        let (Some(old), Some(new)) = (was.labels.first(), is.labels.first()) else { return };
        if !was.labels.iter().any(|label| is.labels.contains(label)) {
            self.note_rename(
                NameKind::Label,
                Pair { old: was.body, new: is.body },
                title(),
                (old, new),
            );
        }
    }

    /// Whether a case has data in both versions or in neither. If not, that is reported.
    fn agree_on_having_data(&mut self, was: &Case, is: &Case, title: &dyn Fn() -> String) -> bool {
        let message = match (self.old.is_void(was.body), self.new.is_void(is.body)) {
            (false, true) if !was.field.is_empty() && is.field.is_empty() => {
                format!("{} had `{}`, and now has no data.", title(), was.field)
            }
            (true, false) if was.field.is_empty() && !is.field.is_empty() => {
                format!("{} had no data, and now has `{}`.", title(), is.field)
            }
            _ => return true,
        };
        self.report_at(Pair { old: was.body, new: is.body }, Verdict::Changed, message);
        false
    }

    /// Compares the data that `word` selects. The last argument has the names of all data in each version.
    fn arms(
        &mut self,
        word: u32,
        (was, is): (&'a Case, &'a Case),
        title: &dyn Fn() -> String,
        [old_arms, new_arms]: &[HashSet<&str>; 2],
    ) {
        let bodies = Pair { old: was.body, new: is.body };
        match (&*was.field, &*is.field) {
            ("", _) | (_, "") => {}
            (old, new) if old == new => {}
            (old, new) if old_arms.contains(new) || new_arms.contains(old) => {
                let message = format!("{} had `{old}` and now has `{new}`.", title());
                self.report_at(bodies, Verdict::Changed, message);
            }
            (old, new) => {
                self.note_rename(NameKind::Arm, bodies, format!("The arm `{old}`"), (old, new))
            }
        }
        self.push(bodies, vec![word]);
    }

    /// Reports each name whose number has changed. Returns the old and new numbers of those names,
    /// so that they are not also reported as gone or new.
    fn moved_cases(&mut self, old: &'a Choice, new: &'a Choice) -> BTreeSet<u32> {
        let is_own = !is_left_to_enum(old, new);
        let mut old_words = words_by_name(self.old, old, is_own);
        let mut new_words = words_by_name(self.new, new, is_own);
        add_constants(&mut new_words, &old_words, self.new, new);
        add_constants(&mut old_words, &new_words, self.old, old);
        // A variant may have several numbers. It has not moved if it still has the old one, or had
        // the new one before.
        let has_label = |choice: &Choice, word: u32, name: &str| {
            choice
                .cases
                .get(&word)
                .is_some_and(|case| case.labels.iter().any(|label| label == name))
        };
        let has_moved = |&(was, is, name): &(u32, u32, &str)| {
            was != is && !has_label(new, was, name) && !has_label(old, is, name)
        };
        let shared =
            old_words.iter().filter_map(|(&name, &was)| Some((was, *new_words.get(name)?, name)));
        let moved: BTreeSet<(u32, u32, &str)> = shared.filter(has_moved).collect();
        for &(was, is, name) in &moved {
            let (Some(before), Some(after)) = (self.old.case(old, was), self.new.case(new, is))
            else {
                continue;
            };
            let bodies = Pair { old: before.body, new: after.body };
            if is_own || before.labels.is_empty() {
                let noun = words::noun(old);
                let own_noun =
                    if before.labels.is_empty() && before.field == name { "arm" } else { noun };
                let old_number = words::number(old, was);
                let new_number = words::number(new, is);
                let mut message = format!(
                    "The {own_noun} `{name}` had the number {old_number} and now has {new_number}."
                );
                if let Some(added) = name_without_partner(new, was, &old_words) {
                    message += &format!(" The new {noun} `{added}` has the number {old_number}.");
                }
                if let Some(gone) = name_without_partner(old, is, &new_words) {
                    message += &format!(
                        " The {noun} `{gone}`, which had the number {new_number}, is gone."
                    );
                }
                self.report_at(bodies, Verdict::Changed, message);
            }
            self.push(bodies, vec![was]);
        }
        moved.into_iter().flat_map(|(was, is, _)| [was, is]).collect()
    }

    /// The words that must be tried to find every difference. Those are the words that either
    /// version lists, and a few that select a default arm.
    fn telling_words(&self, old: &Choice, new: &Choice) -> BTreeSet<u32> {
        let is_telling = |&word: &u32| {
            !is_left_to_enum(old, new)
                || (self.old.can_switch_on(old, word) && self.new.can_switch_on(new, word))
        };
        let mut words: BTreeSet<u32> =
            old.cases.keys().chain(new.cases.keys()).copied().filter(is_telling).collect();
        let sides = [(self.old, old), (self.new, new)];
        let are_endless = sides.map(|(graph, choice)| graph.switches_on_any_word(choice));
        // An enum or `bool` that meets another type must have each of its values tried.
        for ((graph, choice), is_endless) in sides.into_iter().zip(are_endless) {
            if !is_left_to_enum(old, new) {
                let named = graph.members(choice).map_or(0, BTreeMap::len);
                words.extend(graph.default_words(choice).take(if is_endless {
                    named
                } else {
                    usize::MAX
                }));
            }
        }
        // A version treats all remaining words alike, so one word of its default arm stands for
        // them. The exception is an open enum that is compared with a closed one. Only the closed
        // one's words can show a difference, so the billions of the open one are not searched.
        let is_searched = |is_endless: bool| {
            !is_endless || !is_left_to_enum(old, new) || are_endless == [true; 2]
        };
        let others = [0, 1].map(|side| {
            let (graph, choice) = sides[side];
            let all = graph.default_words(choice).take_while(|_| is_searched(are_endless[side]));
            all.filter(is_telling).find(|word| !words.contains(word))
        });
        words.extend(others.into_iter().flatten());
        words
    }
}
