//! `#[derive(XdrView)]`, which unlike the other derives defines types as well as impls.
//!
//! This file has the impl of the trait, and `types.rs` the view and its methods. Both call `field.rs`
//! for each field.

mod field;
mod newtype;
mod types;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Generics, Lifetime};

use self::field::{pass_field, sent};
pub use self::types::types;
use super::locals::tried;
use super::{Context, bitmap};
use crate::bound;
use crate::model::{Container, Data, Field};
use crate::tokens::{ours, unraw};

/// Whether the view is the decoded value: that of an enum without data, or of a converted type.
pub fn is_its_own_view(container: &Container) -> bool {
    container.attrs.try_from.is_some() || container.is_enum_without_data()
}

/// What one expansion calls things.
struct Names {
    /// The viewed type, with its arguments, for use where `Self` is another.
    owner: TokenStream,
    view: Ident,
    arm: Ident,
    /// The generics of those two, and their arguments.
    generics: Generics,
    arguments: TokenStream,
    de: Lifetime,
}

impl Names {
    fn new(container @ Container { input, attrs, .. }: &Container) -> Self {
        let (generics, de) = bound::viewing(container);
        let name = ours(&input.ident);
        let owner_arguments = input.generics.split_for_impl().1;
        let usual = || format_ident!("{}View", unraw(&name), span = name.span());
        let view = attrs.view.as_ref().map_or_else(usual, ours);
        let owner_arguments = owner_arguments.as_turbofish();
        let arm = format_ident!("{view}Arm", span = view.span());
        let arguments = generics.split_for_impl().1.into_token_stream();
        Self { owner: quote!(#name #owner_arguments), view, arm, generics, arguments, de }
    }
}

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let names @ Names { view, generics, arguments, de, .. } = &Names::new(container);
    let is_decoded = cx.refused || is_its_own_view(container);
    let (ty, make, holds, methods) = match newtype::field(container) {
        _ if is_decoded => (quote!(Self), quote!(__place.decode()), quote!(()), None),
        Some(field) => {
            let viewed = newtype::viewed(container, names);
            let impls = newtype::impls(cx, field, names);
            (
                quote!(#viewed::View),
                quote!(#viewed::view(__place)),
                quote!(__p::Held<Self>),
                Some(impls),
            )
        }
        None => {
            let make = quote!(__p::Ok(#view(__p::view_at(__place))));
            (quote!(#view #arguments), make, quote!(()), Some(types::impls(cx, names)))
        }
    };
    // `validate` needs the whole value, so such a type is checked by decoding it.
    let check = quote!(__place.after(|__decoder| __p::check::<Self>(__decoder, __p::u32::MAX)));
    let validate =
        (container.attrs.validate.is_some() && !is_decoded).then(|| tried(&check)).into_iter();
    let checks = (!is_decoded).then(|| checks(cx, names));
    let items = quote! {
        type View = #ty;
        type __Sequences = __p::Elements;
        type __Holds = #holds;

        #checks

        #[inline]
        fn __view(__place: __p::Place<#de>, _: __p::u32) -> __p::Result<<Self as __xdr::XdrView<#de>>::View, __xdr::Error> {
            #(#validate;)*
            #make
        }
    };
    let main = cx.implement(quote!(__xdr::XdrView<#de>), generics, items);
    quote!(#main #methods)
}

/// `__check`, and for a struct `__check_fields`.
fn checks(cx: &Context, Names { view, arguments, de, .. }: &Names) -> TokenStream {
    let container = cx.container;
    let checked = quote!(__p::Result<(), __xdr::Error>);
    let (whole, fields) = match (&container.data, &cx.cases) {
        _ if cx.is_bitmap() => {
            let bits = bitmap::bits(cx);
            let pass = quote!(|_, __decoder, __index, __is_present| <#view #arguments>::__pass(__decoder, __index, __is_present));
            (quote!(#bits.read(__decoder, &mut (), #pass, |_| {})), None)
        }
        (Data::Struct(fields), _) => {
            let link = container.link();
            let count = fields.iter().take_while(|field| !container.is_link(field)).count();
            let steps = (0..count).filter(|&index| fields[index].on_wire()).map(|index| {
                let pass = pass_field(cx, fields, index, &quote!(__count >= #count));
                quote!(if __count <= #index { return __p::Ok(()); } #pass)
            });
            let layout = cx.bind_layout(fields);
            let whole = match link {
                Some(Field { path, .. }) => {
                    quote!(__p::Direct::<Self>::check_chain(__decoder, #count, #path))
                }
                None => quote!(<Self as __xdr::XdrView>::__check_fields(__decoder, #count)),
            };
            let fields = quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn __check_fields(__decoder: &mut __xdr::Decoder<#de>, __count: __p::usize) -> #checked {
                    #layout #(#steps)* __p::Ok(())
                }
            };
            (whole, Some(fields))
        }
        (_, Some(cases)) => {
            let choice = cases.choose(|variant| {
                let steps = sent(variant)
                    .map(|(index, _)| pass_field(cx, &variant.fields, index, &quote!(true)));
                let layout = cx.bind_layout(&variant.fields);
                let body = quote!(#layout #(#steps)* __p::Ok(()));
                cases.in_own_frame(variant, &body)
            });
            let words = cases.bind(cx);
            let name = container.name();
            let case = tried(&quote!(__p::read_case::<false>(__decoder, #name)));
            (quote!(#words let (__word, __offset) = #case; #choice), None)
        }
        _ => return TokenStream::new(),
    };
    let whole = container.attrs.validate.is_none().then(|| quote!(#[inline] fn __check(__decoder: &mut __xdr::Decoder<#de>, _: __p::u32) -> #checked { #whole }));
    quote!(#whole #fields)
}
