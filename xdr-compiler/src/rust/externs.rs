//! What the user's extern types need: checks that only Rust's compiler can make, and `owned` for a `Cow`.

use std::collections::HashSet;

use super::{INDENT, Options, Printer};
use crate::graph::{self, Graph};
use crate::model::{Definition, Kind, Model, Outline, RustType, Shape, Type, TypeId};

/// The Rust type of the extern that `shape` holds, if it holds one.
pub fn extern_in(model: &Model, shape: Shape) -> Option<&RustType> {
    let Type::Named(id) = model.resolve(shape.element()?) else { return None };
    let Kind::Extern(ty) = &model.types[id].kind else { return None };
    Some(ty)
}

/// The shapes of the fields that are printed for `definition`.
fn fields(model: &Model, definition: &Definition) -> Vec<Shape> {
    match definition.kind {
        Kind::Linked { item, .. } => model.types[item].kind.shapes(),
        _ => definition.kind.shapes(),
    }
}

/// Whether `shape` holds an extern that replaces only this field, so that the field spells its Rust
/// type out. An extern that replaces a whole type is printed as an alias, which hides its lifetime
/// from the derives.
fn is_spelled_out(model: &Model, shape: Shape) -> bool {
    shape.target().is_some_and(|id| model.replaced.contains_key(&id))
}

/// The arguments and results of all procedures.
fn messages(model: &Model) -> impl Iterator<Item = Shape> {
    let procedures = model.versions.iter().flat_map(|version| &version.procedures);
    procedures.flat_map(|procedure| procedure.arguments.iter().copied().chain([procedure.result]))
}

/// The names of the types that must be marked `owned`. `uses` has the types that each type holds.
///
/// A type with `'static` in a field, as in `Cow<'static, str>`, can be read only from input that lives for ever.
/// That does not compile within a procedure, or within a type that takes any input. Elsewhere the field is
/// left to borrow.
pub fn owned_types(model: &Model, uses: &Graph, idiomatic: bool) -> HashSet<String> {
    let is_option = |definition: &Definition| {
        idiomatic
            && matches!(&definition.kind, Kind::Union(union) if union.optional_arm().is_some())
    };
    let takes_any_input = |definition: &Definition| {
        let is_alias = model.alias(&definition.kind).is_some() || is_option(definition);
        let spelled =
            fields(model, definition).into_iter().filter(|&shape| is_spelled_out(model, shape));
        !is_alias
            && !spelled
                .filter_map(|shape| extern_in(model, shape))
                .any(RustType::has_static_lifetime)
    };
    let holders = (0..uses.len()).filter(|&id| takes_any_input(&model.types[id]));
    let starts = holders.chain(messages(model).filter_map(|shape| shape.target()));
    let mut is_held = vec![false; uses.len()];
    graph::flood(uses, starts, &mut is_held);
    // The item of a list is printed under the name of its node.
    let held = model.types.iter().enumerate().filter(|&(id, definition)| match definition.kind {
        Kind::Linked { item, .. } => is_held[item],
        _ => is_held[id],
    });

    let may_borrow = |definition: &&Definition| {
        let externs: Vec<&RustType> = fields(model, definition)
            .into_iter()
            .filter_map(|shape| extern_in(model, shape))
            .collect();
        // An alias cannot be marked `owned`, so the mark turns an alias of `Option` into an enum.
        // That changes the user's API, and is done only for a `Cow`, which is certain to need it.
        let needs_mark = if is_option(definition) {
            RustType::is_static_cow
        } else {
            RustType::has_static_lifetime
        };
        // A reference has to borrow, so `owned` cannot help a type that has one.
        externs.iter().any(|ty| needs_mark(ty)) && !externs.iter().any(|ty| ty.has_reference())
    };
    held.map(|(_, definition)| definition)
        .filter(may_borrow)
        .map(|definition| definition.name.clone())
        .collect()
}

/// Reports a `Cow<'static, _>` that replaces a whole type where `owned` cannot help it: a procedure has no
/// struct to be marked, and a view cannot see the lifetime behind the alias.
pub fn check_cows(model: &Model, options: &Options) -> Option<String> {
    let mut shapes: Vec<Shape> = messages(model).collect();
    if options.views {
        let fields = model.types.iter().flat_map(|definition| definition.kind.shapes());
        shapes.extend(fields.filter(|&shape| !is_spelled_out(model, shape)));
    }
    let mut externs = shapes.into_iter().filter_map(|shape| extern_in(model, shape));
    let path = &externs.find(|ty| ty.is_static_cow())?.text;
    Some(format!(
        "procedures and views cannot have `{path}` in place of a whole type; \
         replace only the contents of its typedef, as in `extern(name.0 = {path})`"
    ))
}

impl Printer<'_> {
    /// A check that fails the build if the extern type `id` is an alias of `u8`. An array of it
    /// would become opaque data, which has other bytes.
    pub(super) fn element_check(&self, id: TypeId) -> String {
        let rust_name = &self.names.types[id];
        let name = &self.model.types[id].name;
        format!("\nconst _: () = {}::<{rust_name}>({name:?});\n", self.helper("check_element"))
    }

    /// Whether the type `owner` must be marked `owned`, and the user has not done that.
    pub(super) fn needs_owned(&self, owner: &str) -> bool {
        self.plan.owned.contains(owner) && !self.chosen.may_have(owner, &["xdr", "owned"])
    }

    /// Leaves the type in `shape` out of [`Self::byte_checks`], because the user's own attribute decides
    /// what bytes it has.
    pub(super) fn trust(&self, shape: Shape) {
        if let Some(Type::Named(id)) = shape.element().map(|ty| self.model.resolve(ty)) {
            self.trusted.borrow_mut().insert(id);
        }
    }

    /// The checks by which Rust's compiler warns of an extern type that cannot have the bytes of
    /// the declaration which it replaces.
    pub(super) fn byte_checks(&self) -> String {
        let mut text = String::new();
        for (&id, outline) in &self.model.outlines {
            if *outline == Outline::Unknown || self.trusted.borrow().contains(&id) {
                continue;
            }
            let check = self.helper("check_bytes");
            let ty = &self.names.types[id];
            let message = format!(
                "the extern type of `{}` has other bytes than the specification, which has {}; {}",
                self.model.types[id].name,
                describe(outline),
                self.advice(id)
            );
            text += &format!("\n{check}! {{\n{INDENT}{ty}, {outline},\n{INDENT}{message:?}\n}}\n");
        }
        text
    }

    fn advice(&self, id: TypeId) -> String {
        let Some(&Shape::List(item)) = self.model.replaced.get(&id) else {
            return "choose a type with those bytes, or remove the `extern`".to_owned();
        };
        format!("use `Vec<{}>`, whose items have no link", self.names.types[item])
    }
}

fn describe(outline: &Outline) -> String {
    match outline {
        Outline::Fixed(len) => format!("exactly {len} bytes, with no length or flag before them"),
        Outline::Varying(len) => format!("{len} bytes or more, depending on the value"),
        Outline::Counted(element) if **element == Outline::Fixed(1) => {
            "a length and then bytes".to_owned()
        }
        Outline::Counted(element) => format!("a count or flag and then elements{}", each(element)),
        Outline::Listed(item) => format!("a list of items{}", each(item)),
        Outline::Unknown => "other bytes".to_owned(),
    }
}

fn each(element: &Outline) -> String {
    match element {
        Outline::Fixed(len) => format!(" of {len} bytes each"),
        Outline::Varying(len) => format!(" of {len} bytes or more"),
        Outline::Counted(_) | Outline::Listed(_) => " that have a count or flag too".to_owned(),
        Outline::Unknown => String::new(),
    }
}
