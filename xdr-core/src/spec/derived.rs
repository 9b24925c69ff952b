//! What `#[derive(XdrSpec)]` calls.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub use super::builder::TypeSpec;
pub use super::layer::{Layer, Layered};
use super::model::{Arm, Body, Declaration, Docs, Element, Exact, Member, Shape};
use super::{Builder, Form, names};
use crate::Error;
use crate::error::within;

type Described = Result<Form, Error>;
type Declare = fn(&mut Builder) -> Result<Declaration, Error>;

pub struct FieldSpec {
    /// Empty in a tuple.
    pub name: &'static str,
    pub path: &'static str,
    pub docs: Docs,
    pub declare: Declare,
}

impl FieldSpec {
    pub fn unnamed(path: &'static str, declare: Declare) -> Self {
        Self { name: "", path, docs: &[], declare }
    }
}

pub struct ArmSpec<'a> {
    pub name: &'static str,
    /// Its `name` attribute.
    pub chosen: Option<&'static str>,
    pub docs: Docs,
    /// Empty for the default.
    pub cases: &'a [i128],
    /// What follows the discriminant.
    pub fields: &'a [FieldSpec],
}

impl TypeSpec {
    pub fn structure(&self, builder: &mut Builder, specs: &[FieldSpec]) -> Described {
        builder.define(self, &|builder, _| {
            let mut fields = fields(builder, specs)?;
            Ok(match specs {
                _ if fields.is_empty() && !builder.is_exact => Body::None,
                [FieldSpec { name: "", .. }] => Body::Typedef(fields.remove(0)),
                _ => Body::Struct(fields),
            })
        })
    }

    /// A bitmap struct, whose fields have these `bits`.
    pub fn bitmap(&self, builder: &mut Builder, specs: &[FieldSpec], bits: &[u32]) -> Described {
        builder.define(self, &|builder, _| {
            if builder.is_exact {
                return exact_bitmap(builder, specs, bits);
            }
            let mut values = Declaration::new("values", Shape::Opaque(None));
            let mut notes: Vec<(u32, _)> = Vec::new();
            for (spec, &bit) in specs.iter().zip(bits) {
                let shape = within((spec.declare)(builder), spec.path)?.shape;
                let name = spec.path.rsplit('.').next();
                let note = format!("Bit {bit} adds {{}} {}.", name.unwrap_or_default());
                notes.push((bit, (note, builder.element(shape))));
            }
            notes.sort_by_key(|(bit, _)| *bit);
            values.notes.extend(notes.into_iter().map(|(_, note)| note));
            Ok(Body::Struct(
                [Declaration::new("mask", Shape::Vector(super::builder::UNSIGNED, None)), values]
                    .into(),
            ))
        })
    }

    pub fn union(
        &self,
        builder: &mut Builder,
        switch: Declare,
        specs: &[ArmSpec<'_>],
    ) -> Described {
        builder.define(self, &|builder, name| {
            if builder.is_exact {
                return exact_cases(builder, switch, specs);
            }
            let is_open = specs.iter().any(|arm| arm.cases.is_empty());
            let has_data = specs.iter().any(|arm| !arm.fields.is_empty());
            if !is_open && !has_data {
                // An XDR enum is signed. A high unsigned value is the same word as a negative one.
                return Ok(Body::Enum(members(specs, |value| (value as i32).into())));
            }
            let switch: Shape = switch(builder)?.shape;
            let switch = builder.element(switch).unwrap_or(super::builder::UNSIGNED);
            if has_data {
                union(builder, name, switch, specs)
            } else {
                Ok(Body::Open(switch, members(specs, |value| value)))
            }
        })
    }
}

fn exact_bitmap(builder: &mut Builder, specs: &[FieldSpec], bits: &[u32]) -> Result<Body, Error> {
    let mut all: Vec<(u32, Declaration)> =
        bits.iter().copied().zip(fields(builder, specs)?).collect();
    for (index, (_, field)) in
        all.iter_mut().enumerate().filter(|(_, entry)| entry.1.name.is_empty())
    {
        field.name = format!("field{index}");
    }
    all.sort_by_key(|(bit, _)| *bit);
    Ok(Body::Exact(Exact::Bitmap(all)))
}

fn exact_cases(
    builder: &mut Builder,
    switch: Declare,
    specs: &[ArmSpec<'_>],
) -> Result<Body, Error> {
    let switch: Shape = switch(builder)?.shape;
    let switch = builder.element(switch).unwrap_or(super::builder::UNSIGNED);
    let mut arms = Vec::new();
    for spec in specs {
        let fields = fields(builder, spec.fields)?;
        let data: Shape = match &fields[..] {
            [] => Shape::Void,
            [only] if only.name.is_empty() => only.shape,
            _ => Shape::Single(builder.helper(String::new(), |_| Body::Struct(fields.clone()))),
        };
        let field = Declaration::new(spec.chosen.unwrap_or(spec.name), data);
        arms.push(Arm { cases: spec.cases.into(), field });
    }
    Ok(Body::Exact(Exact::Cases(switch, arms)))
}

/// For a snapshot, all fields as Rust has them. For the export, those that are not void, each with a name.
fn fields(builder: &mut Builder, specs: &[FieldSpec]) -> Result<Vec<Declaration>, Error> {
    let mut fields = Vec::new();
    for (index, &FieldSpec { name, path, docs, declare }) in specs.iter().enumerate() {
        let field: Declaration = within(declare(builder), path)?;
        if builder.is_exact {
            fields.push(Declaration::new(name, field.shape));
            continue;
        }
        let name = if name.is_empty() { format!("field{index}") } else { name.into() };
        fields.extend((field.shape != Shape::Void).then_some(Declaration { name, docs, ..field }));
    }
    Ok(fields)
}

fn members(specs: &[ArmSpec<'_>], convert: fn(i128) -> i128) -> Vec<Member> {
    let of_arm = |&ArmSpec { name, chosen, docs, cases, .. }: &ArmSpec<'_>| {
        let name = chosen.unwrap_or(name);
        let named = |value: i128| {
            if cases.len() == 1 {
                String::from(name)
            } else {
                format!("{name}_{}", value.unsigned_abs())
            }
        };
        cases
            .iter()
            .map(|&value| Member {
                name: named(value),
                docs,
                value: convert(value),
                is_chosen: chosen.is_some(),
            })
            .collect::<Vec<Member>>()
    };
    specs.iter().flat_map(of_arm).collect()
}

fn union(
    builder: &mut Builder,
    name: &str,
    switch: Element,
    specs: &[ArmSpec<'_>],
) -> Result<Body, Error> {
    let mut arms = Vec::new();
    for spec in specs {
        let fields = fields(builder, spec.fields)?;
        let mut field = match &fields[..] {
            [] => Declaration::new("", Shape::Void),
            [one] => one.clone(),
            _ => Declaration::new(
                "",
                Shape::Single(
                    builder
                        .helper(format!("{name}_{}", spec.name), |_| Body::Struct(fields.clone())),
                ),
            ),
        };
        field.name = spec.chosen.map_or_else(|| names::snake_case(spec.name), String::from);
        field.docs = if spec.docs.is_empty() { field.docs } else { spec.docs };
        arms.push(Arm { cases: spec.cases.into(), field });
    }
    arms.sort_by_key(|arm| arm.cases.is_empty());
    // A union needs a `case`. With only a default it is the discriminant and then the data.
    Ok(match &arms[..] {
        [only] if only.cases.is_empty() => {
            let fields = [Declaration::new("kind", Shape::Single(switch)), only.field.clone()];
            Body::Struct(fields.into_iter().filter(|field| field.shape != Shape::Void).collect())
        }
        _ => Body::Union(switch, arms),
    })
}
