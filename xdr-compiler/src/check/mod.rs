//! From the syntax tree to the model, with the rules of the standard's section 5.4.
//!
//! `declare` enters every name, so that order does not matter. `values` and `types` then resolve
//! each definition, `sizes` refuses infinite types, and `lists` finds the linked lists.

mod declare;
mod fields;
mod imports;
mod lists;
mod percent_lines;
mod programs;
mod sizes;
mod types;
mod undefined;
mod unions;
mod values;

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use self::percent_lines::Passing;
use self::values::Slot;
use crate::diagnostic::Diagnostics;
use crate::model::{Model, Origin, TypeId};
use crate::source::Span;
use crate::syntax::tree::{self, Name, Tree};
use crate::{Environment, Settings};

/// What a name stands for.
#[derive(Clone)]
enum Meaning {
    Type(TypeId),
    /// A constant, by its index in [`Checker::slots`].
    Constant(usize),
    /// The slots of all that have this name. There may be several, because enums may share the name
    /// of a member, and versions that of a procedure.
    Members(Vec<usize>),
    Text,
}

/// What remains to be done for a type that has been declared.
#[derive(Clone, Copy)]
enum Pending<'a> {
    Body(&'a tree::Type),
    Typedef(&'a tree::Shape),
    Nothing,
}

struct Checker<'a> {
    tree: &'a Tree,
    errors: &'a mut Diagnostics,
    model: Model,
    /// What each name stands for, and where it is defined. An extern type has no place.
    names: HashMap<&'a str, (Meaning, Option<Span>)>,
    /// The slots of programs, versions and procedures. They are apart from `names`, because a type
    /// or a constant may have the same name, and then wins.
    numbered: HashMap<&'a str, Vec<usize>>,
    /// The definitions that are built in or come from outside. One is declared only when a name is
    /// used that the specification does not define.
    fallbacks: HashMap<&'a str, &'a tree::Definition>,
    /// For each type of the model, the syntax that it is still to be made from.
    pending: Vec<Pending<'a>>,
    /// The types that are defined in place, by the address of their syntax.
    bodies: HashMap<*const tree::Type, TypeId>,
    slots: Vec<Slot<'a>>,
    /// The slot of each enum's first member.
    first_members: HashMap<TypeId, usize>,
    /// For an enum and a value, the first member that has it.
    member_values: HashMap<(TypeId, i128), usize>,
    /// How many constants are being evaluated.
    depth: usize,
    /// Whether all types are defined, so that no type uses a constant that is evaluated now. Such a
    /// constant may be too large without an error.
    are_unused: bool,
    /// Whether advice may mention `extern`. The commands that work on bytes lack that option.
    has_externs: bool,
    /// The origin of what is being declared.
    origin: Origin,
    passing: Passing<'a>,
    /// The extern types that the specification has neither defined nor used so far.
    idle_externs: HashSet<&'a str>,
    /// How many more names may be compared to suggest one.
    comparisons: usize,
}

/// Makes the model of `tree`. It is complete only if no error has been reported.
pub fn check(
    tree: &Tree,
    environment: &Environment,
    settings: &Settings,
    errors: &mut Diagnostics,
) -> Model {
    let mut checker = Checker {
        tree,
        errors,
        model: Model {
            format_1: settings.format_1,
            imports: settings.imports.clone(),
            ..Model::default()
        },
        names: HashMap::new(),
        numbered: HashMap::new(),
        fallbacks: HashMap::new(),
        pending: Vec::new(),
        bodies: HashMap::new(),
        slots: Vec::new(),
        first_members: HashMap::new(),
        member_values: HashMap::new(),
        depth: 0,
        are_unused: false,
        has_externs: !settings.without_rust,
        origin: Origin::default(),
        passing: Passing::default(),
        idle_externs: environment.types().map(|(name, _)| &**name).collect(),
        comparisons: undefined::MAX_COMPARISONS,
    };
    checker.declare_all(environment);
    checker.check_programs(settings);
    checker.define_types();
    checker.open_enums(&settings.open);
    checker.define_constants();
    checker.report_coded_by_hand();
    checker.report_idle_externs(environment);

    let Checker { mut model, errors, .. } = checker;
    sizes::check(&model, errors);
    if errors.is_empty() {
        lists::find(&mut model);
        imports::share_built_in_types(&mut model);
        fields::bitmaps(&mut model, &settings.bitmaps, errors);
        fields::externs(&mut model, &environment.externs, errors);
    }
    model
}

impl<'a> Checker<'a> {
    /// Looks `name` up, and reports it if it is undefined. `is_type` says whether that error speaks
    /// of a type or of a constant.
    fn meaning(&mut self, name: &Name, is_type: bool) -> Option<Meaning> {
        if let Some((meaning, _)) = self.names.get(&*name.text) {
            self.idle_externs.remove(&*name.text);
            return Some(meaning.clone());
        }
        if let Some(slots) = self.numbered.get(&*name.text) {
            return Some(Meaning::Members(slots.clone()));
        }
        if let Some(fallback) = self.fallbacks.remove(&*name.text) {
            self.report_if_unused_by_c(name, fallback);
            self.declare(fallback);
            return self.meaning(name, is_type);
        }
        if !self.tree.skipped.contains(&name.text) && !self.errors.is_full() {
            self.undefined(name, is_type);
        }
        None
    }

    /// Reports each of `names` that is there twice. `what` says in the error what they are, such as
    /// "fields of this struct".
    fn unique<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>, what: &str) {
        let mut seen = HashMap::new();
        for Name { text, span, .. } in names {
            match seen.entry(text) {
                Entry::Vacant(vacant) => drop(vacant.insert(*span)),
                Entry::Occupied(first) => {
                    self.errors
                        .error(*span, format!("two {what} are named `{text}`"))
                        .related(*first.get(), "the first");
                }
            }
        }
    }
}
