//! Enters every name into the one namespace.

use super::values::Slot;
use super::{Checker, Meaning, Pending};
use crate::Environment;
use crate::model::{
    Constant, ConstantId, Definition, Docs, Item, Kind, Notation, Number, Origin, RustType, TypeId,
    Value,
};
use crate::outline::Outline;
use crate::source::Span;
use crate::syntax::tree::{self, Body, Name, Shape, Type};

impl<'a> Checker<'a> {
    pub(super) fn declare_all(&mut self, environment: &'a Environment) {
        for (name, path) in environment.types() {
            let id = self.add_type(name.clone(), false, &Docs::new(), None, Pending::Nothing);
            self.model.types[id].kind = Kind::Extern(RustType::new(path));
            if self.names.insert(name, (Meaning::Type(id), None)).is_some() {
                self.errors.error(None, format!("the extern type `{name}` is given twice"));
            }
        }
        let tree = self.tree;
        for definition in &tree.definitions {
            self.declare(definition);
        }
        for definition in tree.built_in.iter().chain(tree.written.iter().rev()).chain(&tree.outside)
        {
            self.fallbacks.insert(&definition.name.text, definition);
        }
        let types = tree
            .outside_types
            .iter()
            .filter(|name| matches!(self.names.get(&*name.text), Some((_, Some(_)))));
        for name in tree.outside.iter().map(|definition| &definition.name).chain(types) {
            if let Some((_, span)) = self.names.get(&*name.text) {
                self.errors
                    .error(*span, format!("`{}` is defined both here and from outside", name.text))
                    .help(
                        "leave out the `define` or `-D`, or put `#ifndef` around this definition",
                    );
            }
        }
    }

    pub(super) fn declare(&mut self, definition: &'a tree::Definition) {
        self.origin = definition.origin;
        self.declare_here(definition);
        self.origin = Origin::default();
    }

    fn declare_here(&mut self, tree::Definition { name, docs, body, .. }: &'a tree::Definition) {
        let meaning =
            match body {
                Body::Program(program) => return self.declare_program(program),
                Body::Text(text) => {
                    self.add_constant(name.text.to_string(), docs, Value::Text(text.to_string()));
                    Meaning::Text
                }
                Body::Constant(value) => {
                    let id = self.add_constant(
                        name.text.to_string(),
                        docs,
                        Value::Number(Number::default()),
                    );
                    Meaning::Constant(self.add_slot(Slot::new(
                        name,
                        Some(value),
                        0,
                        Notation::Constant(id),
                    )))
                }
                // A name without a span comes from an `extern`. The user's type replaces this
                // definition, but the members of an enum remain as numbers.
                Body::Type(shape) if matches!(self.names.get(&*name.text), Some((_, None))) => {
                    self.idle_externs.remove(&*name.text);
                    if let Some((Meaning::Type(id), _)) = self.names.get(&*name.text) {
                        // `compile_with` fills the outline in later, by compiling the definition
                        // without this extern.
                        let is_own = self.origin.import.is_none();
                        self.model.outlines.extend(is_own.then_some((*id, Outline::Unknown)));
                    }
                    if let Shape::Single(Type::Enum(members)) = shape {
                        self.declare_members(members, |_| Notation::Decimal);
                    }
                    return;
                }
                Body::Type(Shape::Single(body)) if body.is_body() => Meaning::Type(
                    self.declare_body(body, name.text.to_string(), false, docs, name.span),
                ),
                Body::Type(shape) => {
                    let id = self.add_type(
                        name.text.to_string(),
                        false,
                        docs,
                        Some(name.span),
                        Pending::Typedef(shape),
                    );
                    self.declare_within(
                        shape,
                        || format!("{}_item", name.text),
                        &Docs::new(),
                        name.span,
                    );
                    Meaning::Type(id)
                }
            };
        self.enter(name, meaning);
    }

    fn enter(&mut self, name: &'a Name, meaning: Meaning) {
        match (self.names.get_mut(&*name.text), meaning) {
            (None, meaning) => drop(self.names.insert(&name.text, (meaning, Some(name.span)))),
            (Some((Meaning::Members(slots), _)), Meaning::Members(more)) => slots.extend(more),
            (Some((_, first)), _) => {
                let error =
                    self.errors.error(name.span, format!("`{}` is defined twice", name.text));
                if let Some(first) = *first {
                    error.related(first, "the first definition");
                }
            }
        }
    }

    /// Declares a type that `shape` defines in place, if it does.
    fn declare_within(
        &mut self,
        shape: &'a Shape,
        name: impl FnOnce() -> String,
        docs: &Docs,
        span: Span,
    ) {
        if let Some(body) = shape.element().filter(|ty| ty.is_body()) {
            self.declare_body(body, name(), true, docs, span);
        }
    }

    /// Declares an enum, struct or union under `name`, and each type that is defined within it.
    pub(super) fn declare_body(
        &mut self,
        body: &'a Type,
        name: String,
        anonymous: bool,
        docs: &Docs,
        span: Span,
    ) -> TypeId {
        let id = self.add_type(name.clone(), anonymous, docs, Some(span), Pending::Body(body));
        self.bodies.insert(body, id);
        let inner: Vec<&tree::Declaration> = match body {
            Type::Struct(fields) => fields.iter().collect(),
            Type::Union(union) => [&union.switch]
                .into_iter()
                .chain(union.arms.iter().map(|arm| &arm.declaration))
                .collect(),
            Type::Enum(members) => {
                self.first_members.insert(id, self.slots.len());
                self.declare_members(members, |index| Notation::Member(id, index));
                Vec::new()
            }
            Type::Primitive(_) | Type::Named(_) => Vec::new(),
        };
        for field in inner {
            // The made-up name keeps only 200 characters of its parent's. Otherwise long names that
            // are deeply nested would take quadratic space.
            self.declare_within(
                &field.shape,
                || format!("{name:.200}_{}", field.name.text),
                &field.docs,
                field.name.span,
            );
        }
        id
    }

    /// A member without a value is one more than the one before it, as in C.
    fn declare_members(
        &mut self,
        members: &'a [tree::Member],
        notation: impl Fn(usize) -> Notation,
    ) {
        self.unique(members.iter().map(|member| &member.name), "members of this enum");
        let mut base = None;
        let mut distance = 0;
        for (index, member) in members.iter().enumerate() {
            if member.value.is_some() {
                base = member.value.as_ref();
                distance = 0;
            }
            let slot = self.add_slot(Slot::new(&member.name, base, distance, notation(index)));
            self.enter(&member.name, Meaning::Members(vec![slot]));
            distance += 1;
        }
    }

    pub(super) fn add_type(
        &mut self,
        name: String,
        anonymous: bool,
        docs: &Docs,
        span: Option<Span>,
        pending: Pending<'a>,
    ) -> TypeId {
        let id = self.model.types.len();
        self.model.types.push(Definition {
            name,
            span,
            anonymous,
            docs: docs.clone(),
            kind: Kind::Struct(Vec::new()),
            origin: self.origin,
        });
        self.model.order.push(Item::Type(id));
        self.pending.push(pending);
        id
    }

    pub(super) fn add_constant(&mut self, name: String, docs: &Docs, value: Value) -> ConstantId {
        let id = self.model.constants.len();
        self.model.constants.push(Constant {
            name,
            docs: docs.clone(),
            value,
            is_of_a_program: false,
            origin: self.origin,
        });
        self.model.order.push(Item::Constant(id));
        id
    }

    pub(super) fn add_slot(&mut self, slot: Slot<'a>) -> usize {
        self.slots.push(slot);
        self.slots.len() - 1
    }
}
