//! The generics of an impl.
//!
//! Bounds go on type parameters and their associated types rather than on the fields' types,
//! which would send the compiler in circles on a recursive type.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{
    GenericArgument, Generics, Lifetime, LifetimeParam, PathArguments, Type, WherePredicate,
    parse_quote,
};

use crate::attr::{ContainerAttrs, Predicates};
use crate::model::{Container, Field};
use crate::tokens::{
    argument_of, mentions, mentions_lifetime, names_parameter, respan, substitute, ungroup,
};

/// The generics of `impl XdrEncode`.
pub fn encoding(container: &Container) -> Generics {
    let wire = container.attrs.into.as_ref();
    let written = container.attrs.bounds.encode.as_ref();
    let mut generics =
        bounded(container, wire, own_types(container), &quote!(__xdr::XdrEncode), written);
    if let (Some(wire), None, true) = (wire, written, container.is_generic()) {
        generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(Self: __p::Clone + __p::Into<#wire>));
    }
    generics
}

/// The generics of `impl XdrSpec`.
pub fn describing(container: &Container) -> Generics {
    let ContainerAttrs { into, try_from, bounds, .. } = &container.attrs;
    let types = container.fields().filter_map(Field::described_as);
    bounded(
        container,
        into.as_ref().or(try_from.as_ref()),
        types,
        &quote!(__xdr::XdrSpec),
        bounds.spec.as_ref(),
    )
}

fn own_types<'a>(container: &'a Container) -> impl Iterator<Item = &'a Type> {
    container.fields().filter(|field| field.uses_traits()).map(Field::ty)
}

/// The container's generics, with `bound` on what `wire` or else `types` use, unless bounds are
/// `written`.
fn bounded<'a>(
    container: &Container,
    wire: Option<&Type>,
    types: impl Iterator<Item = &'a Type>,
    bound: &TokenStream,
    written: Option<&Predicates>,
) -> Generics {
    let mut generics = container.input.generics.clone();
    let mut used: Vec<Type> = Vec::new();
    match wire {
        Some(wire) => collect(wire, container, &mut used),
        None => types.for_each(|ty| collect(ty, container, &mut used)),
    }
    let limited = container.fields().filter(|field| wire.is_none() && field.own_max().is_some());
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
    let wire = container.attrs.try_from.as_ref();
    let written = container.attrs.bounds.decode.as_ref();
    let mut borrowed = borrowed_lifetimes(container);
    let taken = mentions_lifetime(container.input, "de")
        || (mentions(written, &|ident| ident == "for") && mentions_lifetime(written, "de"));
    let fresh = (borrowed.is_empty() || (!taken && mentions_lifetime(written, "de")))
        .then(|| Lifetime::new(if taken { "'__de" } else { "'de" }, Span::call_site()));
    borrowed.extend(fresh.clone());
    let de = borrowed.remove(0);

    let bound = on_input(container, &quote!(XdrDecode), &de);
    let mut generics = bounded(container, wire, own_types(container), &bound, written);
    if let Some(fresh) = fresh {
        generics.params.insert(0, syn::GenericParam::Lifetime(LifetimeParam::new(fresh)));
    }
    let skipped =
        container.fields().filter(|field| wire.is_none() && field.sound && !field.on_wire());
    let generic =
        |ty: &&Type| mentions(ty, &|ident| names_parameter(ident, &container.input.generics));
    let predicates = &mut generics.make_where_clause().predicates;
    for other in borrowed {
        predicates.push(parse_quote!(#de: #other));
        predicates.push(parse_quote!(#other: #de));
    }
    // Whether a `&[T]` decodes depends on `T`. Asking for that lets a type with such a field be encoded,
    // and refuses only the call that decodes it.
    let mut pointers = Vec::new();
    own_types(container).filter(|_| wire.is_none()).for_each(|ty| borrowing(ty, &mut pointers));
    let mut seen = HashSet::new();
    for ty in pointers.into_iter().filter(|ty| mentions_type_parameter(ty, container)) {
        // The compiler cannot choose between two bounds that differ only in a lifetime. Unless the type
        // is owned, its lifetimes are all equal to that of the input, so one bound serves.
        let own = substitute(ty, &|_, is_lifetime| {
            (is_lifetime && !container.attrs.is_owned).then(|| de.ident.to_token_stream())
        });
        // With the field's span, the refusal points at the field.
        let bound = respan(bound.clone(), &|_| ty.span());
        if seen.insert(own.to_string()) {
            predicates.push(parse_quote!(#own: #bound));
        }
    }
    for ty in skipped.map(Field::ty).filter(generic).filter(|_| written.is_none()) {
        predicates.push(parse_quote!(#ty: __p::Default));
    }
    if let (Some(wire), None, true) = (wire, written, container.is_generic()) {
        predicates.push(parse_quote!(Self: __p::TryFrom<#wire, Error: __p::fmt::Display>));
    }
    (generics, de)
}

/// The generics of `impl XdrView` and of the view, and the lifetime of the bytes.
pub fn viewing(container: &Container) -> (Generics, Lifetime) {
    let (mut generics, de) = decoding(container);
    let written = container.attrs.bounds.decode.as_ref();
    // Written bounds may have a name of their own for a lifetime that the type has already.
    if generics.lifetimes().count() > container.input.generics.lifetimes().count()
        && generics.lifetimes().next().is_some_and(|first| first.lifetime != de)
    {
        generics.params = generics.params.into_iter().skip(1).collect();
        let renamed = substitute(&generics.where_clause, &|ident, _| {
            (ident == "de").then(|| de.ident.to_token_stream())
        });
        generics.where_clause = syn::parse2(renamed).ok();
    }
    let input = &container.input.generics;
    let predicates = &input.where_clause;
    if mentions(quote!(#written #input #predicates), &|ident| ident == "XdrView") {
        return (generics, de);
    }
    let mut used: Vec<Type> = Vec::new();
    own_types(container)
        .filter(|_| container.attrs.try_from.is_none())
        .for_each(|ty| collect(ty, container, &mut used));
    // The fields of an owned type are viewed with the lifetime of the bytes in place of their own.
    let outlives = (container.attrs.is_owned
        && container.input.generics.lifetimes().next().is_some())
    .then(|| quote!(+ #de));
    let bound = on_input(container, &quote!(XdrView), &de);
    let predicates = &mut generics.make_where_clause().predicates;
    predicates
        .extend(used.iter().map(|ty| -> WherePredicate { parse_quote!(#ty: #bound #outlives) }));
    (generics, de)
}

/// The bound by the trait of this `name`: for input that lives for `de`, or in an owned type for any.
fn on_input(container: &Container, name: &TokenStream, de: &Lifetime) -> TokenStream {
    match container.attrs.is_owned {
        true => quote!(for<'__any> __xdr::#name<'__any>),
        false => quote!(__xdr::#name<#de>),
    }
}

/// The lifetimes for which fields may borrow from the input.
fn borrowed_lifetimes(container: &Container) -> Vec<Lifetime> {
    if container.attrs.is_owned {
        return Vec::new();
    }
    let borrows = |ty: &Type, name: &str| !is_phantom(ty) && mentions_lifetime(ty, name);
    let (carried, coded): (Vec<&Type>, Vec<&Type>) = match &container.attrs.try_from {
        Some(wire) => (vec![wire], vec![wire]),
        None => (
            container.fields().filter(|field| field.on_wire()).map(Field::ty).collect(),
            own_types(container).collect(),
        ),
    };
    let forever = coded.iter().any(|ty| borrows(ty, "static"));
    let own = container.input.generics.lifetimes().map(|param| param.lifetime.clone());
    let used =
        own.filter(|lifetime| carried.iter().any(|ty| borrows(ty, &lifetime.ident.to_string())));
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

/// Adds to `found` each reference within `ty`, and each `Cow` of something other than a slice.
fn borrowing<'a>(ty: &'a Type, found: &mut Vec<&'a Type>) {
    let inner = inner_types(ty);
    let is_cow = last_segment(ty).is_some_and(|last| last.ident == "Cow");
    let holds_slice = inner.iter().any(|ty| matches!(ungroup(ty), Type::Slice(_)));
    if matches!(ungroup(ty), Type::Reference(_)) || (is_cow && !holds_slice) {
        found.push(ty);
    } else if !is_phantom(ty) {
        inner.into_iter().for_each(|ty| borrowing(ty, found));
    }
}

fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    let Type::Path(path) = ungroup(ty) else { return None };
    path.path.segments.last()
}

/// The types that stand directly within `ty`: its elements, its target or its arguments.
fn inner_types(ty: &Type) -> Vec<&Type> {
    match ungroup(ty) {
        Type::Array(array) => vec![&array.elem],
        Type::Slice(slice) => vec![&slice.elem],
        Type::Reference(reference) => vec![&reference.elem],
        Type::Tuple(tuple) => tuple.elems.iter().collect(),
        Type::Path(path) => path.path.segments.iter().flat_map(type_arguments).collect(),
        _ => Vec::new(),
    }
}

fn type_arguments(segment: &syn::PathSegment) -> Vec<&Type> {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return Vec::new() };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

pub fn mentions_type_parameter(ty: &Type, container: &Container) -> bool {
    let generics = &container.input.generics;
    mentions(ty, &|ident| generics.type_params().any(|param| param.ident == *ident))
}

fn is_phantom(ty: &Type) -> bool {
    argument_of("PhantomData", ty).is_some()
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
    let is_leaf = match ungroup(ty) {
        Type::Path(path) => {
            let first = path.path.segments.first();
            path.qself.is_some() || first.is_some_and(|first| is_parameter(&first.ident))
        }
        other => matches!(other, Type::Macro(_)),
    };
    let spelled = |ty: &Type| ungroup(ty).to_token_stream().to_string();
    if !is_leaf {
        inner_types(ty).into_iter().for_each(|ty| collect(ty, container, used));
    } else if !used.iter().any(|other| spelled(other) == spelled(ty)) {
        used.push(ungroup(ty).clone());
    }
}
