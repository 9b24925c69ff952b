//! Works out the generic parameters and the `where` clause of each derived impl.
//!
//! For a field of type `Vec<T>`, the bound is `T: XdrEncode` and not `Vec<T>: XdrEncode`. With
//! bounds on whole field types, proving the impl of a recursive type would need that same impl, and
//! the compiler would give up. `decoding` makes two exceptions, for references and `Cow`s and for
//! skipped fields.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{
    GenericArgument, Generics, Lifetime, LifetimeParam, PathArguments, Type, WherePredicate,
    parse_quote,
};

use crate::attr::{ContainerAttrs, Key, Predicates};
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

/// The generics of `impl XdrMaxLen`.
pub fn measuring(container: &Container) -> Generics {
    let mut generics = container.input.generics.clone();
    let mut sized: Vec<Type> = Vec::new();
    let mut sequences: Vec<&Type> = Vec::new();
    let wire = container.attrs.into.as_ref();
    wire.into_iter().for_each(|wire| collect(wire, container, &mut sized));
    for field in container.fields().filter(|_| wire.is_none()) {
        let Some(ty) = field.described_as() else { continue };
        match (field.max(), measured(ty, &generics)) {
            (Some(_), _) if field.has(Key::Opaque) => {}
            (Some(_), Some(parameter)) => sequences.push(parameter),
            _ => collect(ty, container, &mut sized),
        }
    }
    let predicates = &mut generics.make_where_clause().predicates;
    if let Some(written) = &container.attrs.bounds.max_len {
        predicates.extend(written.iter().cloned());
    } else {
        sized.iter().for_each(|ty| predicates.push(parse_quote!(#ty: __xdr::XdrMaxLen)));
        sequences.iter().for_each(|ty| predicates.push(parse_quote!(#ty: __p::max_len::HasItems)));
    }
    generics
}

/// The types of the fields that are read and written by their own impls. A field that is skipped or
/// has `with` needs no such impl, so it must not cause a bound.
fn own_types<'a>(container: &'a Container) -> impl Iterator<Item = &'a Type> {
    container.fields().filter(|field| field.uses_traits()).map(Field::ty)
}

/// The container's generics, with `bound` added for each type parameter or associated type that
/// occurs in `types`. One whose length a `max` limits must also have `HasLength`.
///
/// `wire` is the type that the container is converted to or from, if any. It is searched in place
/// of `types`, because the fields are then not encoded. Bounds that the user has `written` in an
/// attribute replace all the inferred ones.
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
/// A type that borrows gets `impl<'a> XdrDecode<'a> for Name<'a>`, with no separate `'de: 'a`. That
/// loses nothing, because a longer borrow of the input can be shortened. It also improves the error
/// when such a type is used where an owned one is needed. The compiler then finds the mistake while
/// it looks for the impl, which is early enough for the message from `xdr-core` to be shown.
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
    // Whether a `&[T]` can be decoded depends on what `T` is, and `T: XdrDecode` does not settle
    // that. So the bound goes on the reference itself. The derive then compiles and the type can be
    // encoded, and only a call that decodes it with an unsuitable `T` is refused.
    let mut pointers = Vec::new();
    own_types(container).filter(|_| wire.is_none()).for_each(|ty| borrowing(ty, &mut pointers));
    let mut seen = HashSet::new();
    for ty in pointers.into_iter().filter(|ty| mentions_type_parameter(ty, container)) {
        // The compiler cannot choose between two bounds that differ only in a lifetime. Unless the
        // type is marked `owned`, its lifetimes all equal that of the input. So they are renamed to
        // that one, and the duplicates are dropped.
        let renamed = substitute(ty, &|_, is_lifetime| {
            (is_lifetime && !container.attrs.is_owned).then(|| de.ident.to_token_stream())
        });
        // The bound gets the span of the field's type, so that the compiler's error points there.
        let bound = respan(bound.clone(), &|_| ty.span());
        if seen.insert(renamed.to_string()) {
            predicates.push(parse_quote!(#renamed: #bound));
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

/// The generics of `impl XdrView` and of the generated view type, and the lifetime of the viewed
/// bytes.
pub fn viewing(container: &Container) -> (Generics, Lifetime) {
    let (mut generics, de) = decoding(container);
    let written = container.attrs.bounds.decode.as_ref();
    // If the user's bounds mention `'de` and the type borrows for a lifetime of its own, `decoding`
    // has added `'de` as a second, equal parameter. The view needs only one, so `'de` is removed
    // and the bounds use the type's own lifetime.
    if generics.lifetimes().count() > container.input.generics.lifetimes().count()
        && generics.lifetimes().next().is_some_and(|first| first.lifetime != de)
    {
        generics.params = generics.params.into_iter().skip(1).collect();
        let renamed = substitute(&generics.where_clause, &|ident, _| {
            (ident == "de").then(|| de.ident.to_token_stream())
        });
        generics.where_clause = syn::parse2(renamed).ok();
    }
    // A user who has written any `XdrView` bound is taken to have written all that are needed.
    let input = &container.input.generics;
    let predicates = &input.where_clause;
    if mentions(quote!(#written #input #predicates), &|ident| ident == "XdrView") {
        return (generics, de);
    }
    let mut used: Vec<Type> = Vec::new();
    own_types(container)
        .filter(|_| container.attrs.try_from.is_none())
        .for_each(|ty| collect(ty, container, &mut used));
    // In a type marked `owned`, the fields are viewed with the lifetime of the bytes in place of
    // their own. So the type parameters must outlive the bytes.
    let outlives = (container.attrs.is_owned
        && container.input.generics.lifetimes().next().is_some())
    .then(|| quote!(+ #de));
    let bound = on_input(container, &quote!(XdrView), &de);
    let predicates = &mut generics.make_where_clause().predicates;
    predicates
        .extend(used.iter().map(|ty| -> WherePredicate { parse_quote!(#ty: #bound #outlives) }));
    (generics, de)
}

/// The bound `name<'de>`, where `name` is `XdrDecode` or `XdrView`. A type marked `owned` must not
/// borrow from its input, so it gets the bound for every lifetime instead.
fn on_input(container: &Container, name: &TokenStream, de: &Lifetime) -> TokenStream {
    match container.attrs.is_owned {
        true => quote!(for<'__any> __xdr::#name<'__any>),
        false => quote!(__xdr::#name<#de>),
    }
}

/// The lifetimes for which fields may borrow from the input. `'static` comes first if a field such
/// as `&'static str` needs it, because the input must then live that long.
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
    let declared = container.input.generics.lifetimes().map(|param| param.lifetime.clone());
    let used = declared
        .filter(|lifetime| carried.iter().any(|ty| borrows(ty, &lifetime.ident.to_string())));
    forever.then(|| parse_quote!('static)).into_iter().chain(used).collect()
}

/// The type parameter or associated type whose length a `max` on `ty` limits, looking through
/// references, `Option`, `Box`, `Rc` and `Arc`. It needs a `HasLength` bound. `Vec<T>` gives
/// `None`, because the length is then that of the vector.
fn measured<'a>(ty: &'a Type, generics: &Generics) -> Option<&'a Type> {
    let held = ["Option", "Box", "Rc", "Arc"].iter().find_map(|name| argument_of(name, ty));
    match (held, ungroup(ty)) {
        (Some(held), _) => measured(held, generics),
        (None, Type::Reference(reference)) => measured(&reference.elem, generics),
        (None, Type::Path(path)) => {
            let first = path.path.segments.first()?;
            let is_generic = match &path.qself {
                Some(qself) => mentions(&qself.ty, &|ident| names_parameter(ident, generics)),
                None => names_parameter(&first.ident, generics),
            };
            is_generic.then_some(ty)
        }
        _ => None,
    }
}

/// Adds to `found` the types within `ty` that need a decoding bound of their own. These are the
/// outermost references and `Cow`s, except for a `Cow` of a slice and anything in `PhantomData`.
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
pub fn inner_types(ty: &Type) -> Vec<&Type> {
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

/// Adds to `used`, once each, every `T`, `T::Item` and `<T as Trait>::Item` within `ty`. A macro
/// call that mentions a type parameter is added whole, because its expansion cannot be seen.
fn collect(ty: &Type, container: &Container, used: &mut Vec<Type>) {
    let generics = &container.input.generics;
    let is_parameter =
        |ident: &syn::Ident| generics.type_params().any(|param| param.ident == *ident);
    // `PhantomData<T>` needs nothing of `T`. A recursive use of the container needs no bound
    // either, because the impl that is being derived covers it.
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
