//! Finds the mistakes that can be seen in tokens alone, before any code is written.
//!
//! A field or variant with a mistake is marked as not `sound`. The expansion leaves it out, so that the
//! mistake causes no second error. Start at [`check`]. `fields.rs` has the rules for the fields of one
//! struct or variant.

mod fields;

use std::collections::HashMap;

use syn::{GenericParam, Type};

use self::fields::check_fields;
use crate::attr::{ContainerAttrs, Discriminant, Items, Target};
use crate::errors::Errors;
use crate::model::{Container, Data, Field, Variant};
use crate::tokens::{argument_of, mentions, ungroup};

pub fn check(container: &mut Container, errors: &mut Errors) {
    let input = container.input;
    for param in &input.generics.params {
        let attrs = match param {
            GenericParam::Lifetime(param) => &param.attrs,
            GenericParam::Type(param) => &param.attrs,
            GenericParam::Const(param) => &param.attrs,
        };
        // No attribute goes there, so this reports any.
        Items::collect(attrs, Target::Parameter, errors);
    }
    match &input.data {
        syn::Data::Union(data) => errors.at(
            data.union_token,
            "a Rust `union` does not know which field it holds; write an XDR union as an `enum`",
        ),
        syn::Data::Enum(data) if data.variants.is_empty() => {
            errors.at(&input.ident, "an XDR enum or union needs at least one variant; add one");
            container.sound = false;
        }
        _ => {}
    }
    check_switch(container, errors);
    check_defaults(container, errors);
    check_names(container, errors);
    check_conversions(container, errors);
    check_owned(container, errors);
    let is_bitmap: Option<bool> = container.sound.then_some(container.attrs.bitmap.is_some());
    match &mut container.data {
        Data::Struct(fields) => check_fields(fields, is_bitmap, errors),
        Data::Enum(variants) => {
            for variant in variants.iter_mut().filter(|variant| variant.sound) {
                check_case_field(variant, errors);
                check_fields(&mut variant.fields, Some(false), errors);
            }
        }
        Data::Union => {}
    }
}

fn check_names(container: &Container, errors: &mut Errors) {
    let mut seen: HashMap<String, &Variant> = HashMap::new();
    for variant in container.variants() {
        for (index, spelling) in variant.spec_names().into_iter().enumerate() {
            let Some(first) = seen.insert(spelling.clone(), variant) else { continue };
            let written = first.attrs.names.iter().find(|name| name.value() == spelling);
            if let Some(name) = variant.attrs.names.get(index).or(written) {
                let first = first.name();
                let second = variant.name();
                errors.at(
                    name,
                    format!("`{first}` and `{second}` both have the name `{spelling}`; change one"),
                );
            }
        }
    }
}

fn check_conversions(container: &Container, errors: &mut Errors) {
    let ContainerAttrs { try_from, into, .. } = &container.attrs;
    if let Some(wire) = [try_from, into].into_iter().flatten().find(|wire| container.is_self(wire))
    {
        errors.at(
            wire,
            "a type cannot travel as itself; name another type, or use `validate` for a check",
        );
    }
    let marked = container
        .fields()
        .flat_map(|field| &field.input.attrs)
        .find(|attr| attr.path().is_ident("xdr"));
    if let (Some(attr), Some(_), Some(_)) = (marked, try_from, into) {
        errors.at(attr, "with `try_from` and `into` the fields do not travel, so this has no effect; move it to the other type");
    }
}

fn check_owned(container: &Container, errors: &mut Errors) {
    fn reference(ty: &Type) -> Option<&Type> {
        match ungroup(ty) {
            Type::Reference(_) => Some(ty),
            Type::Array(array) => reference(&array.elem),
            Type::Slice(slice) => reference(&slice.elem),
            Type::Tuple(tuple) => tuple.elems.iter().find_map(reference),
            _ => ["Option", "Vec", "Box"].iter().find_map(|name| reference(argument_of(name, ty)?)),
        }
    }

    let decoded: Vec<&Type> = match &container.attrs.try_from {
        _ if !container.attrs.is_owned => return,
        Some(wire) => vec![wire],
        None => container.fields().filter(|field| field.uses_traits()).map(Field::ty).collect(),
    };
    for ty in decoded.into_iter().filter_map(reference) {
        errors.at(ty, "a reference can only borrow from the input, which an `owned` type never does; use a `Cow`, or remove `owned`");
    }
}

fn check_switch(container: &mut Container, errors: &mut Errors) {
    let Some(switch) = &container.attrs.switch else { return };
    let generics = &container.input.generics;
    if mentions(switch, &|ident| ident == "Self" || *ident == container.input.ident)
        && !matches!(switch, syn::Type::Path(path) if path.path.segments.len() > 1)
    {
        errors.at(switch, "a union cannot switch on itself; remove `switch`, or name another type");
        container.sound = false;
    } else if mentions(switch, &|ident| generics.type_params().any(|param| param.ident == *ident)) {
        errors.at(switch, "a union cannot switch on a type parameter, because its cases are checked at compile time; name a type");
        container.sound = false;
    }
}

fn check_defaults(container: &Container, errors: &mut Errors) {
    let mut defaults = container.variants().iter().filter(|variant| variant.is_default());
    let Some(first) = defaults.next().map(Variant::name) else { return };
    for other in defaults {
        errors.at(
            &other.attrs.default,
            format!(
                "`{first}` and `{}` are both the default arm; give one of them a `discriminant`",
                other.name()
            ),
        );
    }
    if let Some(partial) = &container.attrs.partial {
        errors.at(
            partial,
            format!("`partial` conflicts with the default arm `{first}`, which takes every other value; remove one"),
        );
    }
}

fn check_case_field(variant: &mut Variant, errors: &mut Errors) {
    let name = variant.name();
    let role = match &variant.attrs.discriminant {
        Some(Discriminant::Several(cases, list)) if cases.is_empty() => {
            variant.sound = false;
            return errors.at(list, format!("no value selects `{name}`; list at least one"));
        }
        Some(Discriminant::Several(..)) => "has several cases",
        _ if variant.is_default() => "is the default arm",
        _ => return,
    };
    let need = format!("`{name}` {role}, so its first field must hold the discriminant");
    match variant.fields.first_mut() {
        None => {
            errors.at(&variant.input.ident, format!("{need}; add a field of the switch's type"))
        }
        Some(field) if field.is_bare() || !field.sound => {}
        Some(field) => {
            errors.at(
                field.ty(),
                format!("{need} and takes no attribute; put a field of the switch's type first"),
            );
            field.sound = false;
        }
    }
}
