//! Unions, with one variant for each case.

use std::collections::HashSet;

use super::attributes::{Derives, known_cases};
use super::defaults::{Choice, spare};
use super::enums::is_unsigned;
use super::items::tuple;
use super::names::Case;
use super::shapes::literal;
use super::{INDENT, Printer};
use crate::model::{Docs, Field, Notation, Number, Primitive, Shape, Type, TypeId, Union};

/// The size of a variant from which clippy may find the others too small.
pub const LARGE_VARIANT: usize = 200;

/// A variant of the Rust enum: its case, or `None` for the default, and the index of its arm.
type Variant<'a> = (Option<&'a (Number, Docs)>, usize);

impl Printer<'_> {
    pub(super) fn union(&self, id: TypeId, union: &Union) -> String {
        let arms = || union.arms.iter().enumerate();
        let cases =
            arms().flat_map(|(index, arm)| arm.cases.iter().map(move |case| (Some(case), index)));
        let default = arms().find(|(_, arm)| arm.is_default).map(|(index, _)| (None, index));
        let variants: Vec<Variant> = cases.chain(default).collect();
        let names: Vec<String> = self.variant_names(union, &variants, true);
        // Only a union without data prints as the name of its variant.
        let prints_names = arms().all(|(_, arm)| matches!(arm.field.shape, Shape::Void));
        let long_names: Option<Vec<String>> = (self.options.short_names && prints_names)
            .then(|| self.variant_names(union, &variants, false));
        let choice = self.default_choice(id);
        let listed = |value: i128| {
            variants.iter().position(|(case, _)| case.is_some_and(|case| case.0.value == value))
        };
        let chosen = choice.map(|choice| listed(choice.value).unwrap_or(variants.len() - 1));
        let is_unit = |at: &usize| {
            variants[*at].0.is_some()
                && matches!(union.arms[variants[*at].1].field.shape, Shape::Void)
        };
        let derived = chosen.filter(is_unit);
        let body: String = variants
            .iter()
            .zip(&names)
            .enumerate()
            .map(|(at, (&variant, name))| {
                let mut above = String::from_iter(
                    (derived == Some(at)).then(|| format!("{INDENT}#[default]\n")),
                );
                above.extend(
                    long_names
                        .as_ref()
                        .map(|long| self.long_name(&self.model.types[id].name, name, &long[at])),
                );
                self.variant(id, union, variant, name, above)
            })
            .collect();
        let impl_default = choice.zip(chosen).filter(|_| derived.is_none()).map_or(
            String::new(),
            |(Choice { value, arm }, at)| {
                let held = variants[at].0.is_none().then(|| self.switch_value(union.switch, value));
                let data =
                    Some(union.arms[arm].field.shape).filter(|shape| !matches!(shape, Shape::Void));
                let fields: Vec<String> =
                    held.into_iter().chain(data.map(|shape| self.default_of(shape))).collect();
                self.impl_default(&self.names.types[id], || {
                    format!("Self::{}({})", names[at], fields.join(", "))
                })
            },
        );

        // This is how many values the discriminant can have. A union with fewer variants and no
        // default must be marked `partial`, which the derive does not ask of a union over an
        // integer.
        let values = match union.switch {
            Type::Primitive(Primitive::Bool) => 2,
            Type::Primitive(_) => 0,
            // An extern type may have any number.
            Type::Named(_) if self.model.members(union.switch).is_none() => usize::MAX,
            // So may an enum that is open, here or in the module that it is imported from.
            Type::Named(switch)
                if self.model.open.contains(&switch)
                    || self.model.types[switch].origin.import.is_some() =>
            {
                usize::MAX
            }
            Type::Named(switch) => self.names.variants[switch].count,
        };
        let partial = if default.is_none() && variants.len() < values { ", partial" } else { "" };
        let switch = match union.switch {
            Type::Primitive(Primitive::I32) => String::new(),
            other => format!("#[xdr(switch = {}{partial})]\n", self.ty(other)),
        };
        let is_large = arms()
            .any(|(index, arm)| self.plan.size_of(id, index, &arm.field.shape) >= LARGE_VARIANT);
        let name = &self.names.types[id];
        let names = Vec::from_iter(names.iter().map(|name| &**name));
        let derives = Derives {
            is_enum: self.options.idiomatic,
            derives_default: derived.is_some(),
            known: known_cases(
                self.is_signed(union.switch),
                variants.iter().filter_map(|(case, _)| Some(case.as_ref()?.0.value)),
            ),
            ..self.derives(id)
        };
        format!(
            "{}{switch}{}pub enum {name} {{\n{body}}}\n{impl_default}",
            self.header(&self.model.types[id].name, name, derives),
            self.allow_for_variants(name, &names, is_large)
        )
    }

    fn is_signed(&self, switch: Type) -> bool {
        self.model
            .members(switch)
            .map_or(switch != Type::Primitive(Primitive::U32), |all| !is_unsigned(all))
    }

    /// The names of `variants`, which follow the option `short_names` if they `may_be_short`.
    fn variant_names(
        &self,
        union: &Union,
        variants: &[Variant],
        may_be_short: bool,
    ) -> Vec<String> {
        let labels: Vec<String> = variants
            .iter()
            .map(|(case, _)| self.label(union.switch, case.map(|case| case.0), may_be_short))
            .collect();
        // The derive matches a variant with the enum's member of the same name, so those names must
        // stay as they are. Only the others may get a number.
        let listed = variants.iter().filter(|(case, _)| case.is_some()).count();
        let (of_members, others) =
            labels.split_at(if self.model.members(union.switch).is_some() { listed } else { 0 });
        let converted: HashSet<String> =
            others.iter().map(|label| Case::Camel.apply(label)).collect();
        if may_be_short && converted.len() < others.len() {
            return self.variant_names(union, variants, false);
        }
        let others = Case::Camel.distinct(
            others.iter().map(|label| &**label),
            &mut of_members.iter().cloned().collect(),
        );
        [of_members.to_vec(), others].concat()
    }

    /// What a variant is named after.
    fn label(&self, switch: Type, case: Option<Number>, may_be_short: bool) -> String {
        let Some(Number { value, notation }) = case else { return "Default".to_owned() };
        match notation {
            _ if switch == Type::Primitive(Primitive::Bool) => {
                if value == 0 { "False" } else { "True" }.to_owned()
            }
            Notation::Member(id, index) if switch == Type::Named(id) => {
                let variants = &self.names.variants[id];
                (if may_be_short { &variants.names } else { &variants.long_names })
                    [variants.first[index]]
                    .clone()
            }
            Notation::Member(id, index) if may_be_short => {
                self.names.variants[id].stems[index].clone()
            }
            Notation::Member(id, index) => {
                self.model.members(Type::Named(id)).map_or("", |all| &all[index].name).to_owned()
            }
            Notation::Constant(id) => self.model.constants[id].name.clone(),
            _ if value < 0 => format!("Minus{}", -value),
            _ => format!("V{value}"),
        }
    }

    /// The `discriminant` of a case, unless the variant's name says it.
    fn discriminant(&self, switch: Type, case: Number) -> Option<String> {
        match (switch, case.notation) {
            (Type::Primitive(Primitive::Bool), _) => Some((case.value == 1).to_string()),
            (Type::Named(switch_id), Notation::Member(id, _)) if switch_id == id => None,
            (Type::Primitive(_), Notation::Member(id, index))
                if self.model.members(Type::Named(id))?[index].number.value == case.value =>
            {
                Some(format!("{}::{}", self.names.types[id], self.names.variants[id].of(index)))
            }
            _ => Some(self.number(case)),
        }
    }

    fn variant(
        &self,
        id: TypeId,
        union: &Union,
        (case, index): Variant,
        name: &str,
        mut above: String,
    ) -> String {
        let field = &union.arms[index].field;
        let owner = &self.model.types[id].name;
        let mut fields = Vec::new();
        let mut docs = Docs::new();
        let attribute = match case {
            Some((number, comment)) => {
                docs.extend(comment.iter().cloned().chain([String::new()]));
                self.discriminant(union.switch, *number)
                    .map(|value| format!("discriminant = {value}"))
            }
            None => {
                let mut held = self.shape(Shape::Single(union.switch), false);
                let is_extern = matches!(union.switch, Type::Named(_))
                    && self.model.members(union.switch).is_none();
                if self.is_fuzzed(owner) && !is_extern {
                    let listed =
                        union.arms.iter().flat_map(|arm| &arm.cases).map(|(case, _)| case.value);
                    match spare(self.model, union) {
                        Some(value) => held
                            .attributes
                            .push(self.unlisted(listed, &self.switch_value(union.switch, value))),
                        None => above += &format!("{INDENT}#[arbitrary(skip)]\n"),
                    }
                }
                fields.push(held);
                Some("default".to_owned())
            }
        };
        docs.extend_from_slice(&field.docs);
        if !matches!(field.shape, Shape::Void) {
            fields.push(self.field(
                owner,
                &field.name,
                field.shape,
                self.plan.boxed.contains(&(id, index)),
            ));
        }
        let attribute =
            attribute.map_or(String::new(), |attribute| format!("{INDENT}#[xdr({attribute})]\n"));
        let variant = if fields.is_empty() {
            format!("{INDENT}{name},\n")
        } else {
            tuple(INDENT, name, "", &fields, ",")
        };
        self.variant_docs(&docs, case.map(|case| case.0), field, name)
            + &above
            + &attribute
            + &variant
    }

    /// The docs of the variant `rust_name`, with the specification's names for its `case` and its `arm`.
    fn variant_docs(
        &self,
        comment: &[String],
        case: Option<Number>,
        arm: &Field,
        rust_name: &str,
    ) -> String {
        let label: Option<&str> = case.and_then(|case| self.name_of(case));
        let held: Option<&str> = (!matches!(arm.shape, Shape::Void)).then_some(&arm.name);
        let subject = match (label, case) {
            (Some(label), _) => format!("The case `{label}`"),
            (None, Some(case)) => format!("The case `{}`", literal(case)),
            (None, None) => "The default case".to_owned(),
        };
        let note = match held {
            Some(held) => format!("{subject}, which holds `{held}`."),
            None => format!("{subject}."),
        };
        let mut text =
            self.docs(comment, [note].into_iter().chain(self.bound_note(arm.shape)), INDENT);
        // Rust warns of an alias that is given twice.
        let names = label.into_iter().chain(held.filter(|&held| Some(held) != label));
        text.extend(names.map(|name| self.doc_alias(name, rust_name, INDENT)));
        text
    }
}
