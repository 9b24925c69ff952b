//! The checks on fields that need the compiler's knowledge of types and constants.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Context, Derive};
use crate::constant::Constant;
use crate::model::{Container, Field, Form};
use crate::tokens::{
    call_at, is_primitive, mentions, mentions_lifetime, names_parameter, ours, replace_self,
};

/// Statements that are never run, and fail to compile where a field's type is wrong.
pub fn types(cx: &Context) -> TokenStream {
    if cx.container.attrs.is_generated {
        return TokenStream::new();
    }
    let (direction, switch) = (cx.direction(), cx.container.switch());
    // Interpolated, so that it keeps its own hygiene among tokens with the user's spans.
    let (voice, chosen) = (quote!(__voice), cx.voice());
    let attrs = &cx.container.attrs;
    let is_half_converted = cx.wire.is_none() && (attrs.try_from.is_some() || attrs.into.is_some());
    let has_form = |ty: &syn::Type| {
        let probe = quote!(#voice.probe::<#direction, #ty, _>());
        match is_half_converted {
            true => quote_spanned!(ty.span()=> #probe.half_converted::<#ty>();),
            false => quote_spanned!(ty.span()=> #probe.field::<#ty>();),
        }
    };
    if let Some(wire) = cx.wire {
        let check = has_form(wire);
        return quote!(if false { let #voice = #chosen; #check });
    }
    let mut checks = Vec::new();
    for variant in cx.container.variants().iter().filter(|variant| variant.sound) {
        let Some(holder) = variant.holder() else { continue };
        let ty = holder.ty();
        if cx.container.sound && holder.uses_traits() {
            checks.push(quote_spanned!(ty.span()=> #voice.holds_switch::<#ty, #switch>();));
        }
    }
    // A holder has the switch's type, which has a check of its own.
    for field in cx.container.fields().filter(|field| field.uses_traits() && !field.is_holder) {
        let ty = field.ty();
        checks.push(has_form(ty));
        checks.extend(match field.form {
            Form::Max(_) => Some(quote_spanned!(ty.span()=> #voice.has_length::<#ty>();)),
            Form::List(_) => Some(quote_spanned!(ty.span()=> #voice.is_list::<#ty>();)),
            _ => None,
        });
        if must_own(cx, ty) {
            let probe = quote!(#voice.probe::<#direction, #ty, _>());
            checks.push(quote_spanned!(ty.span()=> #probe.is_owned::<#ty>();));
        }
        if field.opaque.is_some() && !matches!(field.form, Form::List(_)) {
            checks.push(warn_of_two_lengths(&voice, ty));
        }
    }
    for field in cx.container.fields().filter(|_| cx.derive == Derive::Spec) {
        if let Form::With(_, Some(wire)) = &field.form {
            checks.push(has_form(wire));
        }
    }
    // An enum may serve only as a switch. Unless decoding makes its variants, they would look dead.
    if cx.derive == Derive::Encode && cx.is_enum_without_data() {
        let units = cx.container.variants().iter().filter(|variant| variant.fields.is_empty());
        let names = units.map(|variant| ours(&variant.input.ident));
        checks.push(quote!(let _: &[Self] = &[#(Self::#names {}),*];));
    }
    if checks.is_empty() {
        TokenStream::new()
    } else {
        quote!(if false { let #voice = #chosen; #(#checks)* })
    }
}

/// Whether a field of `ty` has to decode from input of any lifetime. If it does not, asking gives an
/// error in our words before Rust gives one about the derive's own variables.
fn must_own(cx: &Context, ty: &syn::Type) -> bool {
    let (input, attrs) = (cx.container.input, &cx.container.attrs);
    let lifetimes: Vec<String> =
        input.generics.lifetimes().map(|own| own.lifetime.ident.to_string()).collect();
    cx.derive == Derive::Decode
        && !attrs.is_owned
        && attrs.bounds.decode.is_none()
        && !mentions_lifetime(input, "static")
        && !is_primitive(ty)
        && !lifetimes.iter().any(|name| mentions_lifetime(ty, name))
        && !mentions(ty, &|ident| ident == "Self" || names_parameter(ident, &input.generics))
}

/// Warns if `ty`, which is in opaque data, is bytes or a string. That stays a warning where warnings
/// are denied, so that a program which built without it keeps building.
fn warn_of_two_lengths(voice: &TokenStream, ty: &syn::Type) -> TokenStream {
    // Naming `deprecated` is an error where that lint is forbidden, so only a sure case does.
    const ENDINGS: [&str; 8] =
        ["<u8>", "[u8]", "[u8]>", "str", "str>", "String", "Bytes", "BytesMut"];

    let spelled: String = quote!(#ty).to_string().replace(' ', "");
    let lint = ENDINGS.iter().any(|end| spelled.ends_with(end)).then(|| quote!(deprecated));
    let probe = quote!(#voice.probe::<__p::Encoding, #ty, _>());
    let call = quote_spanned!(ty.span()=> #probe.xdr_warning());
    quote!(#[warn(warnings, #lint)] #call;)
}

/// A free constant for each `max` that might be out of range, so that `cargo check` evaluates it.
pub fn constants(cx: &Context) -> TokenStream {
    let container = cx.container;
    let checks = container
        .fields()
        .filter_map(Field::max)
        .filter(|_| !container.attrs.is_generated)
        .filter(|max| max.literal().is_none_or(|max| u32::try_from(max).is_err()))
        .filter(|max| !max.depends_on(&container.input.generics))
        .map(|max| replace_self(check(max, &cx.is_quiet()), &container.input.ident));
    quote!(#(const _: () = #checks;)*)
}

fn check(max: &Constant, is_quiet: &TokenStream) -> TokenStream {
    let wide = max.wide();
    call_at(max, quote!(__p::check_max), quote!(#wide, #is_quiet))
}

/// A field's bound, as a `u32`.
pub fn max(container: &Container, max: Option<&Constant>) -> TokenStream {
    let Some(max) = max else { return quote!(__p::u32::MAX) };
    let wide = max.wide();
    match max.literal().map(u32::try_from) {
        Some(Ok(max)) => quote!(#max),
        _ if max.depends_on(&container.input.generics) => {
            let check = check(max, &quote!(false));
            quote!(const { #check; #wide as __p::u32 })
        }
        _ => quote!(const { #wide as __p::u32 }),
    }
}
