//! What `#[derive(XdrSpec)]` calls.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::builder::Identity;
use super::model::{Arm, Body, Docs, Element, Field, Member, Notes, Shape};
use super::{Builder, Form, XdrSpec, names};
use crate::__private::refused;
use crate::{Error, ErrorKind};

type Described = Result<Form, Error>;

/// Like [`Encode`](crate::__private::Encode), with [`MissingSpec`] behind it.
pub struct Describe<T: ?Sized>(PhantomData<T>);

impl<T: XdrSpec + ?Sized> Describe<T> {
    pub fn form(builder: &mut Builder, max: Option<u32>) -> Described {
        T::__describe_max(builder, max)
    }
}

impl<T: XdrSpec> Describe<Vec<T>> {
    pub fn list(builder: &mut Builder, _: Option<u32>) -> Described {
        T::describe(builder).map(|Form(item)| Form(builder.list(item)))
    }
}

pub trait MissingSpec {
    fn form(_: &mut Builder, _: Option<u32>) -> Described {
        refused()
    }

    /// Reached only under hand-written bounds that leave the items out.
    fn list(builder: &mut Builder, max: Option<u32>) -> Described {
        unknown_form(builder, max)
    }
}

impl<T: ?Sized> MissingSpec for Describe<T> {}

/// The form of a `with` field that has no `wire` type.
pub fn unknown_form(_: &mut Builder, _: Option<u32>) -> Described {
    Err(Error::new(ErrorKind::UnknownForm, 0).without_offset())
}

pub struct TypeSpec {
    pub place: &'static str,
    pub is_generic: bool,
    pub docs: Docs,
}

pub struct FieldSpec {
    /// Empty in a tuple.
    pub name: &'static str,
    pub path: &'static str,
    pub docs: Docs,
    pub max: Option<u32>,
    pub is_list: bool,
    /// Whether the field is within opaque data, and then whether that is extensible.
    pub opaque: Option<bool>,
    pub is_trailing: bool,
    pub form: fn(&mut Builder, Option<u32>) -> Described,
}

impl FieldSpec {
    pub(super) fn unnamed(
        path: &'static str,
        form: fn(&mut Builder, Option<u32>) -> Described,
    ) -> Self {
        Self {
            name: "",
            path,
            docs: &[],
            max: None,
            is_list: false,
            opaque: None,
            is_trailing: false,
            form,
        }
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
    fn define<T: ?Sized>(
        &self,
        builder: &mut Builder,
        body: &dyn Fn(&mut Builder, &str) -> Result<Body, Error>,
    ) -> Described {
        let Self { place, is_generic, docs } = *self;
        builder
            .define(
                &Identity { type_name: core::any::type_name::<T>(), place, is_generic, docs },
                body,
            )
            .map(Form)
    }

    pub fn structure<T: ?Sized>(&self, builder: &mut Builder, specs: &[FieldSpec]) -> Described {
        self.define::<T>(builder, &|builder, _| {
            let mut fields = fields(builder, specs)?;
            Ok(match specs {
                _ if fields.is_empty() => Body::None,
                [FieldSpec { name: "", .. }] => Body::Typedef(fields.remove(0)),
                _ => Body::Struct(fields),
            })
        })
    }

    /// A bitmap struct, whose fields have these `bits`.
    pub fn bitmap<T: ?Sized>(
        &self,
        builder: &mut Builder,
        specs: &[FieldSpec],
        bits: &[u32],
    ) -> Described {
        self.define::<T>(builder, &|builder, _| {
            let mut values = Field::new("values", Shape::Opaque(None));
            for (spec, &bit) in specs.iter().zip(bits) {
                let field = fields(builder, core::slice::from_ref(spec))?.pop();
                let element = field.and_then(|field| builder.element(field.shape));
                values.notes.bits.push((
                    bit,
                    spec.path.rsplit('.').next().unwrap_or_default(),
                    element,
                ));
            }
            values.notes.bits.sort_by_key(|(bit, ..)| *bit);
            Ok(Body::Struct(
                [Field::new("mask", Shape::Vector(super::builder::UNSIGNED, None)), values].into(),
            ))
        })
    }

    /// A type that travels as another, whose `form` this is.
    pub fn converted<T>(
        &self,
        builder: &mut Builder,
        path: &'static str,
        form: fn(&mut Builder, Option<u32>) -> Described,
    ) -> Described {
        self.structure::<T>(builder, &[FieldSpec::unnamed(path, form)])
    }

    pub fn union<T>(
        &self,
        builder: &mut Builder,
        switch: fn(&mut Builder, Option<u32>) -> Described,
        specs: &[ArmSpec<'_>],
    ) -> Described {
        self.define::<T>(builder, &|builder, name| {
            let is_open = specs.iter().any(|arm| arm.cases.is_empty());
            let has_data = specs.iter().any(|arm| !arm.fields.is_empty());
            if !is_open && !has_data {
                // An XDR enum is signed. A high unsigned value is the same word as a negative one.
                return Ok(Body::Enum(members(specs, |value| (value as i32).into())));
            }
            let Form(switch) = switch(builder, None)?;
            let switch = builder.element(switch).unwrap_or(super::builder::UNSIGNED);
            if has_data {
                union(builder, name, switch, specs)
            } else {
                Ok(Body::Open(switch, members(specs, |value| value)))
            }
        })
    }
}

/// The fields that are not void.
fn fields(builder: &mut Builder, specs: &[FieldSpec]) -> Result<Vec<Field>, Error> {
    let mut fields = Vec::new();
    for (index, &FieldSpec { name, path, docs, max, is_list, opaque, is_trailing, form }) in
        specs.iter().enumerate()
    {
        let own_max = max.filter(|_| opaque.is_none());
        let Form(mut shape) = form(builder, own_max).map_err(|error| error.within(path))?;
        let mut notes =
            Notes { list_max: own_max.filter(|_| is_list), is_trailing, ..Notes::default() };
        if let Some(extensible) = opaque {
            notes.holds = builder.element(shape).map(|element| (element, extensible));
            shape = Shape::Opaque(max);
        }
        let name = if name.is_empty() { format!("field{index}") } else { name.into() };
        fields.extend((shape != Shape::Void).then_some(Field { name, docs, shape, notes }));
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
            [] => Field::new("", Shape::Void),
            [one] => one.clone(),
            _ => Field::new(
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
            let fields = [Field::new("kind", Shape::Single(switch)), only.field.clone()];
            Body::Struct(fields.into_iter().filter(|field| field.shape != Shape::Void).collect())
        }
        _ => Body::Union(switch, arms),
    })
}
