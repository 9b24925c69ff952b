//! `__unlink`, by which a failed decode frees the chains in a value without recursing.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::locals::{binding, pattern};
use crate::model::Field;
use crate::tokens::{is_primitive, mentions_lifetime};

/// Whether the field could hold a chain, which its type decides. Ruling out the types that Rust
/// itself names saves the compiler work.
pub fn may_hold(cx: &Context, field: &Field) -> bool {
    // A conversion or a `with` module may put what has travelled into a field of any type. If that has
    // two lifetimes, asking it for its chains could demand that they be one.
    let lifetimes =
        cx.container.input.generics.lifetimes().map(|param| param.lifetime.ident.to_string());
    let named =
        lifetimes.chain(["static".to_owned()]).filter(|name| mentions_lifetime(field.ty(), name));
    let is_asked = match cx.wire {
        None if field.uses_traits() => true,
        _ => (field.on_wire() || cx.wire.is_some()) && named.count() < 2,
    };
    is_asked
        && !field.holds_case
        && !cx.container.is_generated()
        && !cx.container.is_packed()
        && !is_primitive(field.ty())
}

/// The function that frees the chains in what travels for `field`.
pub fn unlinker(cx: &Context, field: &Field) -> TokenStream {
    let ty = field.ty();
    if may_hold(cx, field) { quote!(__p::Direct::<#ty>::unlink) } else { quote!(|_| {}) }
}

/// The method, if the type is a chain or could hold one.
pub fn unlink(cx: &Context) -> Option<TokenStream> {
    let link = cx.container.link().filter(|_| !cx.refused);
    let is_held =
        |field: &Field| !cx.refused && may_hold(cx, field) && !cx.container.is_link(field);
    let arm = |(path, fields): (TokenStream, &[Field])| {
        let calls =
            fields.iter().enumerate().filter(|(_, field)| is_held(field)).map(|(index, field)| {
                let binding = binding(index);
                let ty = &field.input.ty;
                quote!(__p::Direct::<#ty>::unlink(#binding);)
            });
        let pattern = pattern(&path, fields, is_held);
        fields.iter().any(is_held).then(|| quote!(#pattern => { #(#calls)* }))
    };
    let arms: Vec<TokenStream> = cx.container.constructors().into_iter().filter_map(arm).collect();
    let body = match link {
        Some(Field { member, .. }) => {
            quote!(__p::unlink_chain(self, |__node| match __node { #(#arms)* _ => {} }, |__node| &mut __node.#member))
        }
        None if arms.is_empty() => return None,
        None => quote!(match self { #(#arms)* _ => {} }),
    };
    Some(quote!(#[inline] fn __unlink(&mut self) { #body }))
}
