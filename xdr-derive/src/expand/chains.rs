//! `__unlink`, by which a failed decode frees the chains in a value without recursing.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::Context;
use super::fields::binding;
use crate::model::{Data, Field};
use crate::tokens::{is_primitive, mentions_lifetime, ours};

/// Whether the field could hold a chain, which its type decides. Ruling out the types that Rust
/// itself names saves the compiler work.
pub fn may_hold(cx: &Context, field: &Field) -> bool {
    // A conversion or a `with` module may put what has travelled into a field of any type. If that has
    // two lifetimes, asking it for its chains could demand that they be one.
    let lifetimes =
        cx.container.input.generics.lifetimes().map(|own| own.lifetime.ident.to_string());
    let named =
        lifetimes.chain(["static".to_owned()]).filter(|name| mentions_lifetime(field.ty(), name));
    let is_asked = match cx.wire {
        None if field.uses_traits() => true,
        _ => (field.on_wire() || cx.wire.is_some()) && named.count() < 2,
    };
    is_asked
        && !field.is_holder
        && !cx.container.attrs.is_generated
        && !cx.container.is_packed()
        && !is_primitive(field.ty())
}

/// The function that frees the chains in a `ty`, which is one layer of `field`.
pub fn unlinker(cx: &Context, field: &Field, ty: &Type) -> TokenStream {
    let codec: TokenStream = cx.codec_of(ty);
    if may_hold(cx, field) { quote!(#codec::unlink) } else { quote!(|_| {}) }
}

/// The method, if the type is a chain or could hold one.
pub fn unlink(cx: &Context) -> Option<TokenStream> {
    let link = cx.container.link();
    let arm = |name: TokenStream, fields: &[Field]| {
        let held = fields
            .iter()
            .enumerate()
            .filter(|(_, field)| may_hold(cx, field) && !cx.container.is_link(field));
        let (bindings, calls): (Vec<TokenStream>, Vec<TokenStream>) = held
            .map(|(index, field)| {
                let (member, binding, codec) =
                    (&field.member, binding(index), cx.codec_of(&field.input.ty));
                (quote!(#member: #binding), quote!(#codec::unlink(#binding);))
            })
            .unzip();
        (!calls.is_empty()).then(|| quote!(#name { #(#bindings,)* .. } => { #(#calls)* }))
    };
    let arms: Vec<TokenStream> = match &cx.container.data {
        _ if cx.refused => return None,
        Data::Struct(fields) => arm(quote!(Self), fields).into_iter().collect(),
        _ => cx
            .container
            .variants()
            .iter()
            .filter_map(|variant| {
                let name = ours(&variant.input.ident);
                arm(quote!(Self::#name), &variant.fields)
            })
            .collect(),
    };
    let body = match link {
        Some(Field { member, .. }) => {
            quote!(__p::unlink_chain(self, |__node| match __node { #(#arms)* _ => {} }, |__node| &mut __node.#member))
        }
        None if arms.is_empty() => return None,
        None => quote!(match self { #(#arms)* _ => {} }),
    };
    Some(quote!(#[inline] fn __unlink(&mut self) { #body }))
}
