//! The checks on fields that need the compiler's knowledge of types and constants.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::form::{FormTokens, check_max};
use super::{Context, Derive};
use crate::attr::Key;
use crate::bound::mentions_type_parameter;
use crate::model::Field;
use crate::tokens::{
    is_primitive, mentions, mentions_lifetime, names_parameter, ours, replace_self,
};

/// Statements that are never run, and fail to compile where a field's type is wrong.
pub fn types(cx: &Context) -> TokenStream {
    if cx.container.is_generated() {
        return TokenStream::new();
    }
    let direction = cx.direction();
    let switch = cx.container.switch();
    let attrs = &cx.container.attrs;
    let is_half_converted = cx.wire.is_none() && (attrs.try_from.is_some() || attrs.into.is_some());
    let probe = |ty: &syn::Type| quote!(__p::Probe::<#direction, #ty, _>::new());
    let has_form = |ty: &syn::Type| {
        let probe = probe(ty);
        match is_half_converted {
            true => quote_spanned!(ty.span()=> #probe.half_converted::<#ty>();),
            false => quote_spanned!(ty.span()=> #probe.field::<#ty>();),
        }
    };
    if let Some(wire) = cx.wire {
        let check = has_form(wire);
        return quote!(if false { #check });
    }
    let mut checks = Vec::new();
    for variant in cx.container.variants().iter().filter(|variant| variant.sound) {
        let Some(field) = variant.case_field() else { continue };
        let ty = field.ty();
        if cx.container.sound && field.uses_traits() {
            checks.push(quote_spanned!(ty.span()=> __p::holds_switch::<#ty, #switch>();));
        }
    }
    // A field that holds the discriminant has the switch's type, which has a check of its own.
    for field in cx.container.fields().filter(|field| field.uses_traits() && !field.holds_case) {
        let ty = field.ty();
        checks.extend((!may_only_encode(cx, ty)).then(|| has_form(ty)));
        checks.push(FormTokens::of(cx, field).checks);
        if must_own(cx, ty) {
            let probe = probe(ty);
            checks.push(quote_spanned!(ty.span()=> #probe.is_owned::<#ty>();));
        }
    }
    let with_modules =
        cx.container.fields().filter(|field| cx.derive == Derive::Spec && field.has(Key::With));
    checks.extend(with_modules.filter_map(Field::described_as).map(has_form));
    // An enum may serve only as a switch. Unless decoding makes its variants, they would look dead.
    if cx.derive == Derive::Encode && cx.container.is_enum_without_data() {
        let units = cx.container.variants().iter().filter(|variant| variant.fields.is_empty());
        let names = units.map(|variant| ours(&variant.input.ident));
        checks.push(quote!(let _: &[Self] = &[#(Self::#names {}),*];));
    }
    if checks.is_empty() { quote!() } else { quote!(if false { #(#checks)* }) }
}

/// Whether a field of `ty` might hide a `&T`, and so must not keep its owner from being encoded. If it
/// cannot be decoded, the stand-in for its call stops the build of a program that tries.
fn may_only_encode(cx: &Context, ty: &syn::Type) -> bool {
    let mut lifetimes = cx.container.input.generics.lifetimes();
    cx.derive == Derive::Decode
        && mentions_type_parameter(ty, cx.container)
        && lifetimes.any(|param| mentions_lifetime(ty, &param.lifetime.ident.to_string()))
}

/// Whether a field of `ty` has to decode from input of any lifetime. If it does not, asking gives an
/// error in our words before Rust gives one about the derive's own variables.
fn must_own(cx: &Context, ty: &syn::Type) -> bool {
    let input = cx.container.input;
    let attrs = &cx.container.attrs;
    let lifetimes: Vec<String> =
        input.generics.lifetimes().map(|param| param.lifetime.ident.to_string()).collect();
    cx.derive == Derive::Decode
        && !attrs.is_owned
        && attrs.bounds.decode.is_none()
        && !mentions_lifetime(input, "static")
        && !is_primitive(ty)
        && !lifetimes.iter().any(|name| mentions_lifetime(ty, name))
        && !mentions(ty, &|ident| ident == "Self" || names_parameter(ident, &input.generics))
}

/// A free constant for each `max` that might be out of range, so that `cargo check` evaluates it.
pub fn constants(cx: &Context) -> TokenStream {
    let container = cx.container;
    let checks = container
        .fields()
        .filter(|field| field.sound)
        .filter_map(|field| field.max())
        .filter(|_| !container.is_generated())
        .filter(|max| max.literal().is_none_or(|max| u32::try_from(max).is_err()))
        .filter(|max| !max.depends_on(&container.input.generics))
        .map(|max| replace_self(check_max(max), &container.input.ident));
    quote!(#(const _: () = #checks;)*)
}
