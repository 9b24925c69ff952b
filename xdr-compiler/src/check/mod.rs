//! From the syntax tree to the model, with the rules of the standard's section 5.4.
//!
//! `declare` enters every name, so that order does not matter. `values` and `types` then resolve
//! each definition, `sizes` refuses infinite types, and `lists` finds the linked lists.

mod declare;
mod lists;
mod programs;
mod sizes;
mod types;
mod unions;
mod values;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use self::values::Slot;
use crate::diagnostic::Diagnostics;
use crate::model::{Model, TypeId};
use crate::source::Span;
use crate::syntax::tree::{self, Name, Tree};
use crate::{Environment, nearest};

/// What a name stands for.
#[derive(Clone)]
enum Meaning {
    Type(TypeId),
    /// An index into `slots`.
    Constant(usize),
    /// Several enums may have a member of one name, and several versions a procedure.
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
    names: HashMap<&'a str, (Meaning, Option<Span>)>,
    /// The names of programs, versions and procedures, which others take precedence over.
    numbered: HashMap<&'a str, Vec<usize>>,
    /// Definitions that are declared only once they are used.
    fallbacks: HashMap<&'a str, &'a tree::Definition>,
    /// For each type: where it is defined, and its syntax.
    pending: Vec<(Option<Span>, Pending<'a>)>,
    /// The types that are defined in place, by the address of their syntax.
    bodies: HashMap<*const tree::Type, TypeId>,
    slots: Vec<Slot<'a>>,
    /// The slot of each enum's first member.
    first_members: HashMap<TypeId, usize>,
    /// For an enum and a value, the first member that has it.
    member_values: HashMap<(TypeId, i128), usize>,
    /// How many constants are being evaluated.
    depth: usize,
}

/// The model is complete only if no error was reported.
pub fn check(tree: &Tree, environment: &Environment, errors: &mut Diagnostics) -> Model {
    let mut checker = Checker {
        tree,
        errors,
        model: Model::default(),
        names: HashMap::new(),
        numbered: HashMap::new(),
        fallbacks: HashMap::new(),
        pending: Vec::new(),
        bodies: HashMap::new(),
        slots: Vec::new(),
        first_members: HashMap::new(),
        member_values: HashMap::new(),
        depth: 0,
    };
    checker.declare_all(environment);
    checker.check_programs();
    checker.define_types();
    checker.define_constants();

    let Checker { mut model, pending, errors, .. } = checker;
    let spans: Vec<Option<Span>> = pending.iter().map(|(span, _)| *span).collect();
    sizes::check(&model, &spans, errors);
    if errors.is_empty() {
        lists::find(&mut model);
    }
    model
}

impl<'a> Checker<'a> {
    /// What `name` stands for. If nothing, that is reported, as a missing type if `is_type`.
    fn meaning(&mut self, name: &Name, is_type: bool) -> Option<Meaning> {
        if let Some((meaning, _)) = self.names.get(&*name.text) {
            return Some(meaning.clone());
        }
        if let Some(slots) = self.numbered.get(&*name.text) {
            return Some(Meaning::Members(slots.clone()));
        }
        if let Some(fallback) = self.fallbacks.remove(&*name.text) {
            self.declare(fallback);
            return self.meaning(name, is_type);
        }
        if !self.tree.skipped.contains(&name.text) && !self.errors.is_full() {
            self.undefined(name, is_type);
        }
        None
    }

    fn undefined(&mut self, Name { text, span }: &Name, is_type: bool) {
        let alike = self
            .names
            .iter()
            .filter(|(_, (meaning, _))| matches!(meaning, Meaning::Type(_)) == is_type);
        let keywords = [
            "bool",
            "double",
            "float",
            "hyper",
            "int",
            "opaque",
            "quadruple",
            "string",
            "unsigned",
        ];
        let candidates =
            alike.map(|(name, _)| *name).chain(keywords.into_iter().filter(|_| is_type));
        let (what, supply) = if is_type {
            ("type", format!("`extern({text} = RustType)`, or `--extern` in the command"))
        } else {
            ("constant", format!("`define({text} = VALUE)`, or `-D` in the command"))
        };
        let help = match nearest(text, candidates) {
            Some(near) => {
                format!("did you mean `{near}`? If it comes from outside, supply it with {supply}")
            }
            None => format!("add the file that defines it, or supply it with {supply}"),
        };
        self.errors.error(*span, format!("undefined {what} `{text}`")).help(help);
    }

    /// Reports each of `names` that an earlier one has taken. They are `what` of one scope.
    fn unique<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>, what: &str) {
        let mut seen = HashMap::new();
        for Name { text, span } in names {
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
