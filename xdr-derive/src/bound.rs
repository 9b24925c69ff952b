//! The generics of an impl.
//!
//! Bounds go on type parameters and their associated types rather than on the fields' types,
//! which would send the compiler in circles on a recursive type.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{GenericArgument, Generics, Lifetime, LifetimeParam, PathArguments, Type, parse_quote};

use crate::attr::Predicates;
use crate::model::{Container, Field, Form};
use crate::tokens::{mentions, mentions_lifetime, ungroup};

/// The type's generics, with `bound` on what its fields use, or else with the `written` bounds.
pub fn generics(
    container: &Container,
    bound: &TokenStream,
    written: Option<&Predicates>,
) -> Generics {
    let mut generics = container.input.generics.clone();
    let mut used: Vec<Type> = Vec::new();
    for field in container.fields().filter(|field| field.uses_traits()) {
        collect(field.ty(), &generics, &mut used);
    }
    let predicates = &mut generics.make_where_clause().predicates;
    match written {
        Some(written) => predicates.extend(written.iter().cloned()),
        None => predicates
            .extend(used.iter().map(|ty| -> syn::WherePredicate { parse_quote!(#ty: #bound) })),
    }
    generics
}

/// The lifetime of the input: `'de`, unless the user has declared that name.
pub fn input_lifetime(container: &Container) -> Lifetime {
    let written = &container.attrs.bounds.decode;
    let taken = mentions_lifetime(container.input, "de")
        || (mentions(written, &|ident| ident == "for") && mentions_lifetime(written, "de"));
    Lifetime::new(if taken { "'__de" } else { "'de" }, Span::call_site())
}

/// Adds what decoding needs besides: the input's lifetime `de`, and `Default` for skipped fields.
pub fn add_decoding(container: &Container, de: &Lifetime, generics: &mut Generics) {
    let read = |name: &str| {
        container.fields().any(|field| {
            field.on_wire() && may_borrow(field) && mentions_lifetime(field.ty(), name)
        })
    };
    let own = generics.lifetimes().map(|param| param.lifetime.clone());
    let mut param = LifetimeParam::new(de.clone());
    param.bounds.extend(own.filter(|lifetime| read(&lifetime.ident.to_string())));
    if container.fields().any(borrows_forever) {
        param.bounds.push(parse_quote!('static));
    }
    generics.params.insert(0, syn::GenericParam::Lifetime(param));

    if container.attrs.bounds.decode.is_none() {
        for field in container.fields().filter(|field| matches!(field.form, Form::Skip)) {
            let ty = field.ty();
            if mentions(ty, &|ident| names_parameter(ident, generics)) {
                generics.make_where_clause().predicates.push(parse_quote!(#ty: __p::Default));
            }
        }
    }
}

fn may_borrow(field: &Field) -> bool {
    !is_phantom(field.ty())
}

fn borrows_forever(field: &Field) -> bool {
    field.uses_traits() && may_borrow(field) && mentions_lifetime(field.ty(), "static")
}

fn is_phantom(ty: &Type) -> bool {
    let Type::Path(path) = ungroup(ty) else { return false };
    path.path.segments.last().is_some_and(|last| last.ident == "PhantomData")
}

fn names_parameter(ident: &syn::Ident, generics: &Generics) -> bool {
    generics.type_params().any(|param| param.ident == *ident)
        || generics.const_params().any(|param| param.ident == *ident)
}

/// Adds to `used` each `T`, `T::Item` and `<T as Trait>::Item` within `ty`.
fn collect(ty: &Type, generics: &Generics, used: &mut Vec<Type>) {
    let is_parameter =
        |ident: &syn::Ident| generics.type_params().any(|param| param.ident == *ident);
    if is_phantom(ty) || !mentions(ty, &is_parameter) {
        return;
    }
    match ungroup(ty) {
        Type::Array(array) => collect(&array.elem, generics, used),
        Type::Slice(slice) => collect(&slice.elem, generics, used),
        Type::Reference(reference) => collect(&reference.elem, generics, used),
        Type::Tuple(tuple) => tuple.elems.iter().for_each(|ty| collect(ty, generics, used)),
        Type::Path(path)
            if path.qself.is_none()
                && !path.path.segments.first().is_some_and(|first| is_parameter(&first.ident)) =>
        {
            for segment in &path.path.segments {
                let PathArguments::AngleBracketed(arguments) = &segment.arguments else { continue };
                for argument in &arguments.args {
                    if let GenericArgument::Type(ty) = argument {
                        collect(ty, generics, used);
                    }
                }
            }
        }
        ty @ (Type::Path(_) | Type::Macro(_)) => {
            let spelled = |ty: &Type| ty.to_token_stream().to_string();
            if !used.iter().any(|other| spelled(other) == spelled(ty)) {
                used.push(ty.clone());
            }
        }
        _ => {}
    }
}
