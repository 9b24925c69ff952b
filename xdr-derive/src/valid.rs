//! The mistakes that tokens alone can show. What they spoil is marked, so that no error follows.

use syn::GenericParam;

use crate::attr::{self, Discriminant, Place};
use crate::errors::Errors;
use crate::model::{Container, Data, Form, Variant};
use crate::tokens::mentions;

pub fn check(container: &mut Container, errors: &mut Errors) {
    let input = container.input;
    for param in &input.generics.params {
        let attrs = match param {
            GenericParam::Lifetime(param) => &param.attrs,
            GenericParam::Type(param) => &param.attrs,
            GenericParam::Const(param) => &param.attrs,
        };
        attr::refuse(attrs, Place::Parameter, errors);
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
    if let Data::Enum(variants) = &mut container.data {
        for variant in variants.iter_mut().filter(|variant| variant.sound) {
            check_holder(variant, errors);
        }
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

fn check_holder(variant: &mut Variant, errors: &mut Errors) {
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
        Some(field) if matches!(field.form, Form::Plain | Form::Unknown) => {}
        Some(field) => {
            errors.at(
                field.ty(),
                format!("{need} and takes no attribute; put a field of the switch's type first"),
            );
            field.form = Form::Unknown;
        }
    }
}
