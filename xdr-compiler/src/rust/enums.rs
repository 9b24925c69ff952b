//! Enums, closed and open.

use std::collections::HashSet;

use super::attributes::Derives;
use super::defaults::first_free;
use super::items::tuple;
use super::shapes::{Typed, literal};
use super::{INDENT, Printer};
use crate::model::{Member, Primitive, Type, TypeId};

pub fn is_unsigned(members: &[Member]) -> bool {
    members.iter().any(|member| member.number.value > i32::MAX.into())
}

impl Printer<'_> {
    pub(super) fn enumeration(&self, id: TypeId, members: &[Member]) -> String {
        let name = &self.names.types[id];
        let variants = &self.names.variants[id];
        let owner = &self.model.types[id].name;
        let default = self.default_choice(id).map(|choice| choice.value);
        let mut body = String::new();
        let mut aliases = String::new();
        let mut names = Vec::new();
        let mut spellings: Vec<Vec<&str>> = vec![Vec::new(); members.len()];
        for (member, &first) in members.iter().zip(&variants.first) {
            spellings[first].push(&member.name);
        }
        for (index, (member, variant)) in members.iter().zip(&variants.names).enumerate() {
            let mut above = self.named_docs(&member.docs, &member.name, variant, INDENT);
            above.extend(
                self.chosen
                    .texts(&format!("{owner}.{}", member.name))
                    .map(|attribute| format!("{INDENT}{attribute}\n")),
            );
            if variants.first[index] != index {
                aliases += &format!(
                    "{above}{INDENT}pub const {variant}: Self = Self::{};\n",
                    variants.of(index)
                );
                continue;
            }
            above.extend(
                (default == Some(member.number.value)).then(|| format!("{INDENT}#[default]\n")),
            );
            match &spellings[index][..] {
                _ if !self.options.idiomatic => {
                    above += &self.long_name(owner, variant, &variants.long_names[index])
                }
                [one] if one == variant => {}
                [one] => above += &format!("{INDENT}#[xdr(name = {one:?})]\n"),
                several => above += &format!("{INDENT}#[xdr(name = {several:?})]\n"),
            }
            body += &format!("{above}{INDENT}{variant} = {},\n", literal(member.number));
            names.push(&**variant);
        }
        let is_unsigned = is_unsigned(members);
        let number = if is_unsigned { "u32" } else { "i32" };
        let is_open = self.model.open.contains(&id);
        if is_open {
            body += &self.other_variant(id, members, number);
        }
        let derives_default = members.iter().any(|member| default == Some(member.number.value));
        let default = if derives_default {
            String::new()
        } else {
            self.impl_default(name, || format!("Self::{}(0)", variants.other))
        };
        let header = self.header(
            owner,
            name,
            Derives { is_enum: self.options.idiomatic, derives_default, ..self.derives(id) },
        );
        let repr =
            if is_unsigned || is_open { format!("#[repr({number})]\n") } else { String::new() };
        let aliases =
            if aliases.is_empty() { aliases } else { format!("\nimpl {name} {{\n{aliases}}}\n") };
        format!(
            "{header}{repr}{}pub enum {name} {{\n{body}}}\n{aliases}{default}",
            self.allow_for_variants(name, &names, false)
        )
    }

    /// The attribute that keeps a variant's `long` name for printing and parsing, when
    /// `short_names` has made it `short` in Rust.
    pub(super) fn long_name(&self, owner: &str, short: &str, long: &str) -> String {
        match short != long
            && (self.options.idiomatic
                || self.chosen.has_derive(self.options, owner, &["XdrEnum", "XdrSpec"]))
        {
            true => format!("{INDENT}#[xdr(name = {long:?})]\n"),
            false => String::new(),
        }
    }

    fn other_variant(&self, id: TypeId, members: &[Member], number: &str) -> String {
        let taken: HashSet<i128> = members.iter().map(|member| member.number.value).collect();
        let free = first_free(&taken);
        let fuzzing = self.is_fuzzed(&self.model.types[id].name).then(|| {
            self.unlisted(members.iter().map(|member| member.number.value), &free.to_string())
        });
        let field = Typed { attributes: fuzzing.into_iter().collect(), ty: number.to_owned() };
        // Rust gives this variant a number too, which must not be a member's.
        let variant =
            tuple(INDENT, &self.names.variants[id].other, "", &[field], &format!(" = {free},"));
        format!(
            "{INDENT}/// A value that the specification does not name.\n{INDENT}#[xdr(default)]\n{variant}"
        )
    }

    /// The expression for the `value` of a type that a union switches on.
    pub(super) fn switch_value(&self, switch: Type, value: i128) -> String {
        let (Type::Named(id), Some(members)) = (switch, self.model.members(switch)) else {
            return match switch {
                Type::Primitive(Primitive::Bool) => (value == 1).to_string(),
                Type::Primitive(_) => value.to_string(),
                Type::Named(_) => format!("{}::default()", self.prelude("Default")),
            };
        };
        let name = &self.names.types[id];
        let variants = &self.names.variants[id];
        match members.iter().position(|member| member.number.value == value) {
            Some(index) => format!("{name}::{}", variants.of(index)),
            None => format!("{name}::{}({value})", variants.other),
        }
    }
}
