//! Programs, versions and procedures, which become constants.

use std::collections::HashMap;

use super::Checker;
use super::values::Slot;
use crate::model::{Docs, Item, Notation, Number, Value};
use crate::syntax::tree::{Body, Numbered, Procedure};

type Program = Numbered<Vec<Numbered<Vec<Procedure>>>>;

impl<'a> Checker<'a> {
    pub(super) fn declare_program(&mut self, program: &'a Program) {
        self.declare_numbered(program);
        for version in &program.contents {
            self.declare_numbered(version);
            for procedure in &version.contents {
                self.declare_numbered(procedure);
                for (index, ty) in
                    procedure.contents.iter().enumerate().filter(|(_, ty)| ty.is_body())
                {
                    let name = format!("{}_message{index}", procedure.name.text);
                    self.declare_body(ty, name, true, &Docs::new(), procedure.name.span);
                }
            }
        }
    }

    fn declare_numbered<T>(&mut self, Numbered { name, docs, number, .. }: &'a Numbered<T>) {
        let id = self.add_constant(name.text.to_string(), docs, Value::Number(Number::default()));
        let slot = self.add_slot(Slot::new(name, Some(number), 0, Notation::Constant(id)));
        self.numbered.entry(&name.text).or_default().push(slot);
    }

    pub(super) fn check_programs(&mut self) {
        let programs =
            self.tree.definitions.iter().filter_map(|definition| match &definition.body {
                Body::Program(program) => Some(program),
                _ => None,
            });
        let programs: Vec<&Program> = programs.collect();
        self.unique(programs.iter().map(|program| &program.name), "programs");
        let mut settled = Settled::default();
        for program in programs {
            let number = self.unsigned(&program.number, "a program's number");
            self.settle(program, number, &mut settled);
            self.check_scope(&program.contents, "versions of this program");
            for version in &program.contents {
                self.settle(version, number, &mut settled);
                self.check_scope(&version.contents, "procedures of this version");
                let number = self.evaluate(&version.number);
                for procedure in &version.contents {
                    self.settle(procedure, number, &mut settled);
                    let messages: Vec<_> =
                        procedure.contents.iter().filter_map(|ty| self.ty(ty)).collect();
                    self.model.messages.extend(messages);
                }
            }
        }
        self.model
            .order
            .retain(|item| !matches!(item, Item::Constant(id) if settled.repeats.contains(id)));
    }

    fn check_scope<T>(&mut self, items: &[Numbered<T>], what: &str) {
        self.unique(items.iter().map(|item| &item.name), what);
        let mut seen = HashMap::new();
        for Numbered { number, .. } in items {
            let Some(Number { value, .. }) =
                self.unsigned(number, "the number of a version or procedure")
            else {
                continue;
            };
            if let Some(first) = seen.insert(value, number.span) {
                self.errors
                    .error(number.span, format!("two {what} have the number {value}"))
                    .related(first, "the first");
            }
        }
    }

    /// Deals with a name that is used again: with the same number it is the same constant, and with
    /// another it gets the number of what it lies `within`, as in `NAME_V2`.
    fn settle<T>(
        &mut self,
        item: &'a Numbered<T>,
        within: Option<Number>,
        settled: &mut Settled<'a>,
    ) {
        let uses = settled.values.entry(&item.name.text).or_default();
        let slot = self.numbered[&*item.name.text][uses.len()];
        let value = self.slot(slot).map(|number| number.value);
        if let Notation::Constant(id) = self.slots[slot].notation {
            if uses.contains(&value) {
                settled.repeats.insert(id);
            } else if !uses.is_empty() {
                self.model.constants[id].name += &format!("_V{}", within.unwrap_or_default().value);
            }
        }
        uses.push(value);
    }
}

#[derive(Default)]
struct Settled<'a> {
    /// The numbers that each name has had so far.
    values: HashMap<&'a str, Vec<Option<i128>>>,
    /// The constants that only repeat an earlier one.
    repeats: std::collections::HashSet<usize>,
}
