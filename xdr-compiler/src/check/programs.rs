//! Programs, versions and procedures, which become constants.

use std::collections::HashMap;

use super::values::Slot;
use super::{Checker, Pending};
use crate::Settings;
use crate::model::{self, Docs, Item, Notation, Number, Origin, Shape, Type, Value};
use crate::syntax::Expression;
use crate::syntax::tree::{self, Body, Name, Numbered, Procedure};

type Program = Numbered<Vec<Numbered<Vec<Procedure>>>>;

fn named_types(procedure: &Procedure) -> impl Iterator<Item = &tree::Type> {
    procedure.contents.iter().filter_map(|(shape, _)| shape.element())
}

/// The value of a number that `unsigned` has checked. After an error it is 0, since that model is
/// never used.
fn word(number: Option<Number>) -> u32 {
    number.unwrap_or_default().value as u32
}

impl<'a> Checker<'a> {
    pub(super) fn declare_program(&mut self, program: &'a Program) {
        self.declare_numbered(program);
        for version in &program.contents {
            self.declare_numbered(version);
            for procedure in &version.contents {
                self.declare_numbered(procedure);
                for (index, ty) in named_types(procedure).enumerate().filter(|(_, ty)| ty.is_body())
                {
                    let name = format!("{}_message{index}", procedure.name.text);
                    self.declare_body(ty, name, true, &Docs::new(), procedure.name.span);
                }
            }
        }
    }

    fn declare_numbered<T>(&mut self, Numbered { name, docs, number, .. }: &'a Numbered<T>) {
        let id = self.add_constant(name.text.to_string(), docs, Value::Number(Number::default()));
        self.model.constants[id].is_of_a_program = true;
        let slot = self.add_slot(Slot::new(name, Some(number), 0, Notation::Constant(id)));
        self.numbered.entry(&name.text).or_default().push(slot);
    }

    /// Checks the numbers and types of each program. If the `settings` ask for procedures, it also
    /// adds each version to the model.
    pub(super) fn check_programs(&mut self, settings: &Settings) {
        let programs =
            self.tree.definitions.iter().filter_map(|definition| match &definition.body {
                Body::Program(program) => Some((program, definition.origin)),
                _ => None,
            });
        let programs: Vec<(&Program, Origin)> = programs.collect();
        self.unique(programs.iter().map(|(program, _)| &program.name), "programs");
        let mut settled = Settled::default();
        for (program, origin) in programs {
            let program_name = program.name.text.to_string();
            let number = self.unsigned(&program.number, "a program's number");
            self.settle(program, number, &mut settled);
            let chosen: Option<Number> = match self.outside_number(&program.name) {
                Some(given) if settings.without_rust => self.unsigned(given, "a program's number"),
                _ => {
                    self.report_if_outside(&program.name, "program");
                    None
                }
            };
            self.check_scope(&program.contents, "versions of this program");
            for version in &program.contents {
                self.settle(version, number, &mut settled);
                self.report_if_outside(&version.name, "version");
                self.check_scope(&version.contents, "procedures of this version");
                let program = number;
                let number = self.evaluate(&version.number);
                for procedure in &version.contents {
                    self.settle(procedure, number, &mut settled);
                    self.report_if_outside(&procedure.name, "procedure");
                    let messages: Vec<_> = named_types(procedure)
                        .filter_map(|ty| Some((self.ty(ty)?, origin)))
                        .collect();
                    self.model.messages.extend(messages);
                }
                if settings.procedures && origin.import.is_none() {
                    let procedures = version
                        .contents
                        .iter()
                        .map(|procedure| self.procedure(procedure))
                        .collect();
                    let described = model::Version {
                        name: version.name.text.to_string(),
                        docs: version.docs.clone(),
                        span: Some(version.name.span),
                        program_name: program_name.clone(),
                        program: word(program),
                        number: word(number),
                        procedures,
                    };
                    // With `-D PROGRAM=N` the version is listed under both numbers. The user's
                    // comes first, so that it wins if another program has that number too.
                    let twin = chosen
                        .map(|_| model::Version { program: word(chosen), ..described.clone() });
                    self.model.versions.splice(0..0, twin);
                    self.model.versions.push(described);
                }
            }
        }
        self.model
            .order
            .retain(|item| !matches!(item, Item::Constant(id) if settled.repeats.contains(id)));
    }

    /// The number that `define` or `-D` gives `name`.
    fn outside_number(&self, name: &Name) -> Option<&'a Expression> {
        match &self.tree.outside.iter().rfind(|constant| constant.name.text == name.text)?.body {
            Body::Constant(number) => Some(number),
            _ => None,
        }
    }

    /// Warns if `define` or `-D` gives `name` a number that is not going to be used. `what` is
    /// "program", "version" or "procedure".
    fn report_if_outside(&mut self, name: &Name, what: &str) {
        if self.outside_number(name).is_none() {
            return;
        }
        let message = format!(
            "`{}` is a {what}, so it keeps this number and not the one from `define` or `-D`",
            name.text
        );
        self.errors.warning(name.span, message).help(
            "only `xdr dump` and `xdr encode` obey one, and only for a program; in Rust, set the \
             number in the call's header",
        );
    }

    /// Describes a procedure. An argument or a result has no field that could carry an attribute
    /// such as `max`, so any shape but a plain one gets a typedef.
    fn procedure(
        &mut self,
        Numbered { name, docs, contents, number }: &'a Procedure,
    ) -> model::Procedure {
        let mut shapes = contents.iter().enumerate().map(|(index, (shape, _))| match shape {
            tree::Shape::Void => Shape::Void,
            tree::Shape::String(None) => Shape::String(None),
            tree::Shape::Single(ty) => self.ty(ty).map_or(Shape::Void, Shape::Single),
            _ => {
                let typedef_name = if index == 0 {
                    format!("{}_result", name.text)
                } else {
                    format!("{}_argument{index}", name.text)
                };
                Shape::Single(Type::Named(self.add_type(
                    typedef_name,
                    true,
                    &Docs::new(),
                    Some(name.span),
                    Pending::Typedef(shape),
                )))
            }
        });
        let result = shapes.next().unwrap_or(Shape::Void);
        let names = contents
            .iter()
            .skip(1)
            .map(|(_, name)| name.as_ref().map(|name| name.text.to_string()));
        let (arguments, argument_names) =
            shapes.zip(names).filter(|(shape, _)| !matches!(shape, Shape::Void)).unzip();
        model::Procedure {
            name: name.text.to_string(),
            span: Some(name.span),
            docs: docs.clone(),
            number: word(self.evaluate(number)),
            arguments,
            argument_names,
            result,
        }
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

    /// Decides what becomes of a name that several programs, versions or procedures have. If the
    /// number is the same too, one constant serves them all. Otherwise the later constant is
    /// renamed after the number of its parent, `within`, as in `NAME_V2`.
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
