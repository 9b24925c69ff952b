//! The generics of an impl.
//!
//! Bounds go on type parameters and their associated types rather than on the fields' types,
//! which would send the compiler in circles on a recursive type.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    GenericArgument, Generics, Lifetime, LifetimeParam, PathArguments, Type, WherePredicate,
    parse_quote,
};

use crate::attr::Predicates;
use crate::model::{Container, Field, Form};
use crate::tokens::{argument_of, mentions, mentions_lifetime, names_parameter, ungroup};

/// The generics of `impl XdrEncode`.
pub fn encoding(container: &Container) -> Generics {
    bounded(
        container,
        own_types(container),
        &quote!(__xdr::XdrEncode),
        container.attrs.bounds.encode.as_ref(),
    )
}

/// The generics of `impl XdrSpec`.
pub fn describing(container: &Container) -> Generics {
    let types = container.fields().filter_map(Field::described_as);
    bounded(container, types, &quote!(__xdr::XdrSpec), container.attrs.bounds.spec.as_ref())
}

fn own_types<'a>(container: &'a Container) -> impl Iterator<Item = &'a Type> {
    container.fields().filter(|field| field.uses_traits()).map(Field::ty)
}

/// The container's generics, with `bound` on what `types` use, or else with the `written` bounds.
fn bounded<'a>(
    container: &Container,
    types: impl Iterator<Item = &'a Type>,
    bound: &TokenStream,
    written: Option<&Predicates>,
) -> Generics {
    let mut generics = container.input.generics.clone();
    let mut used: Vec<Type> = Vec::new();
    types.for_each(|ty| collect(ty, container, &mut used));
    let limited = container.fields().filter(|field| matches!(field.form, Form::Max(_)));
    let limited: Vec<&Type> = limited.filter_map(|field| measured(field.ty(), &generics)).collect();
    let predicates = &mut generics.make_where_clause().predicates;
    match written {
        Some(written) => predicates.extend(written.iter().cloned()),
        None => {
            predicates
                .extend(used.iter().map(|ty| -> WherePredicate { parse_quote!(#ty: #bound) }));
            predicates.extend(
                limited.iter().map(|ty| -> WherePredicate { parse_quote!(#ty: __p::HasLength) }),
            );
        }
    }
    generics
}

/// The generics of `impl XdrDecode`, and the lifetime of its input.
///
/// A type that borrows is decoded at its own lifetime rather than at any longer one. Covariance
/// makes that just as useful, and only so can the compiler tell that the type is not owned in time
/// for `xdr-core` to word the error.
pub fn decoding(container: &Container) -> (Generics, Lifetime) {
    let written = container.attrs.bounds.decode.as_ref();
    let mut borrowed = borrowed_lifetimes(container);
    let taken = mentions_lifetime(container.input, "de")
        || (mentions(written, &|ident| ident == "for") && mentions_lifetime(written, "de"));
    let fresh = (borrowed.is_empty() || (!taken && mentions_lifetime(written, "de")))
        .then(|| Lifetime::new(if taken { "'__de" } else { "'de" }, Span::call_site()));
    borrowed.extend(fresh.clone());
    let de = borrowed.remove(0);

    let mut generics =
        bounded(container, own_types(container), &quote!(__xdr::XdrDecode<#de>), written);
    if let Some(fresh) = fresh {
        generics.params.insert(0, syn::GenericParam::Lifetime(LifetimeParam::new(fresh)));
    }
    let skipped = container.fields().filter(|field| matches!(field.form, Form::Skip));
    let generic =
        |ty: &&Type| mentions(ty, &|ident| names_parameter(ident, &container.input.generics));
    let predicates = &mut generics.make_where_clause().predicates;
    for other in borrowed {
        predicates.push(parse_quote!(#de: #other));
        predicates.push(parse_quote!(#other: #de));
    }
    for ty in skipped.map(Field::ty).filter(generic).filter(|_| written.is_none()) {
        predicates.push(parse_quote!(#ty: __p::Default));
    }
    (generics, de)
}

/// The lifetimes for which fields may borrow from the input.
fn borrowed_lifetimes(container: &Container) -> Vec<Lifetime> {
    let borrows =
        |field: &Field, name: &str| !is_phantom(field.ty()) && mentions_lifetime(field.ty(), name);
    let forever = container.fields().any(|field| field.uses_traits() && borrows(field, "static"));
    let own = container.input.generics.lifetimes().map(|param| param.lifetime.clone());
    let used = own.filter(|lifetime| {
        container
            .fields()
            .any(|field| field.on_wire() && borrows(field, &lifetime.ident.to_string()))
    });
    forever.then(|| parse_quote!('static)).into_iter().chain(used).collect()
}

/// The `T` or `T::Item` whose length a `max` on `ty` bounds, if it is one of those.
fn measured<'a>(ty: &'a Type, generics: &Generics) -> Option<&'a Type> {
    let held = ["Option", "Box", "Rc", "Arc"].iter().find_map(|name| argument_of(name, ty));
    match (held, ungroup(ty)) {
        (Some(held), _) => measured(held, generics),
        (None, Type::Reference(reference)) => measured(&reference.elem, generics),
        (None, Type::Path(path)) => {
            let first = path.path.segments.first()?;
            let is_generic = match &path.qself {
                Some(own) => mentions(&own.ty, &|ident| names_parameter(ident, generics)),
                None => names_parameter(&first.ident, generics),
            };
            is_generic.then_some(ty)
        }
        _ => None,
    }
}

fn is_phantom(ty: &Type) -> bool {
    let Type::Path(path) = ungroup(ty) else { return false };
    path.path.segments.last().is_some_and(|last| last.ident == "PhantomData")
}

/// Adds to `used` each `T`, `T::Item` and `<T as Trait>::Item` within `ty`.
fn collect(ty: &Type, container: &Container, used: &mut Vec<Type>) {
    let generics = &container.input.generics;
    let is_parameter =
        |ident: &syn::Ident| generics.type_params().any(|param| param.ident == *ident);
    // The type itself has the trait whenever its other fields do.
    if is_phantom(ty) || container.is_self(ty) || !mentions(ty, &is_parameter) {
        return;
    }
    match ungroup(ty) {
        Type::Array(array) => collect(&array.elem, container, used),
        Type::Slice(slice) => collect(&slice.elem, container, used),
        Type::Reference(reference) => collect(&reference.elem, container, used),
        Type::Tuple(tuple) => tuple.elems.iter().for_each(|ty| collect(ty, container, used)),
        Type::Path(path)
            if path.qself.is_none()
                && !path.path.segments.first().is_some_and(|first| is_parameter(&first.ident)) =>
        {
            for segment in &path.path.segments {
                let PathArguments::AngleBracketed(arguments) = &segment.arguments else { continue };
                for argument in &arguments.args {
                    if let GenericArgument::Type(ty) = argument {
                        collect(ty, container, used);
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
