//! `impl XdrDecode`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::cases::Cases;
use super::fields::{may_start_run, tried};
use super::{Context, checks};
use crate::bound;
use crate::model::{Data, Field, Form};
use crate::tokens::ours;

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let read = match (&container.data, &cx.cases) {
        (Data::Struct(fields), _) if !cx.refused => of_struct(cx, fields),
        (_, Some(cases)) if !cx.refused => of_enum(cx, cases),
        _ => quote!(__p::refused()),
    };
    let de = bound::input_lifetime(container);
    let mut generics = bound::generics(
        container,
        &quote!(__xdr::XdrDecode<#de>),
        container.attrs.bounds.decode.as_ref(),
    );
    bound::add_decoding(container, &de, &mut generics);
    let (parameters, _, predicates) = generics.split_for_impl();
    let (_, arguments, _) = container.input.generics.split_for_impl();
    let (name, layout, checks, inline) =
        (ours(&container.input.ident), cx.layout(), checks::types(cx), cx.inline());
    quote! {
        #[automatically_derived]
        impl #parameters __xdr::XdrDecode<#de> for #name #arguments #predicates {
            const __LAYOUT: __p::Layout = #layout;

            #inline
            fn decode_from(__decoder: &mut __xdr::Decoder<#de>) -> __p::Result<Self, __xdr::Error> {
                #checks
                #read
            }
        }
    }
}

fn of_struct(cx: &Context, fields: &[Field]) -> TokenStream {
    let Some(link) = cx.container.link() else {
        return construct(cx, &quote!(Self), fields, None);
    };
    let node = construct(cx, &quote!(Self), fields, Some(link));
    let Field { path, member, .. } = link;
    quote!(__p::read_linked(__decoder, #path, |__decoder| { #node }, |__node| &mut __node.#member))
}

fn of_enum(cx: &Context, cases: &Cases) -> TokenStream {
    let mut arms = Vec::new();
    let mut otherwise = quote!(__p::Err(__union.unknown(__decoder, __word)));
    let skip = quote!(__p::skip_case(__decoder););
    let holds = cx.container.variants().iter().any(|variant| variant.holds_discriminant());
    // Without a branch in each arm, the match can become a conversion.
    let unit_only = cx.is_plain_enum() && !holds;
    for (variant, range) in cases.arms() {
        let name = ours(&variant.input.ident);
        let name = quote!(Self::#name);
        let body = if unit_only {
            literal(cx, &name, &variant.fields, None)
        } else {
            let skip = (!variant.holds_discriminant()).then_some(&skip);
            let value = construct(cx, &name, &variant.fields, None);
            quote!({ #skip #value })
        };
        if variant.is_default() {
            otherwise = body;
        } else {
            arms.push(quote!(_ if #(__word == __union.words[#range])||* => #body,));
        }
    }
    let (union, name) = (cases.bind(cx), cx.container.name());
    let word = tried(&quote!(__p::peek_case(__decoder, #name)));
    let select = if unit_only {
        quote!(let __value = match () { #(#arms)* _ => return #otherwise }; #skip __p::Ok(__value))
    } else {
        quote!(match () { #(#arms)* _ => #otherwise })
    };
    quote!(#union let __word = #word; #select)
}

/// Reads `fields` and returns the value that `name` makes of them. A chain's `link` is left empty.
fn construct(
    cx: &Context,
    name: &TokenStream,
    fields: &[Field],
    link: Option<&Field>,
) -> TokenStream {
    let (parts, value) = (cx.bind_parts(fields), literal(cx, name, fields, link));
    quote!(#parts __p::Ok(#value))
}

fn literal(
    cx: &Context,
    name: &TokenStream,
    fields: &[Field],
    link: Option<&Field>,
) -> TokenStream {
    let members = fields.iter().map(|field| &field.member);
    let values = fields.iter().enumerate().map(|(index, field)| {
        let (codec, path, ty) = (cx.codec(field), &field.path, field.ty());
        let max = checks::max(cx.container, field);
        tried(&match &field.form {
            _ if link.is_some_and(|link| link.member == field.member) => return quote!(__p::None),
            Form::Plain if may_start_run(fields, index) => {
                quote!(#codec::read_part(__decoder, __parts, #index))
            }
            Form::Plain => quote!(#codec::read(__decoder, #path)),
            Form::Max(_) => quote!(#codec::read_max(__decoder, #max, #path)),
            Form::List(_) => quote!(#codec::read_list(__decoder, #max, #path)),
            Form::With(module) => {
                let function = quote_spanned!(module.span()=> #module::decode);
                quote!(__p::read_with::<#ty>(__decoder, #function, #path))
            }
            Form::Skip | Form::Unknown => return quote!(<#ty as __p::Default>::default()),
        })
    });
    quote!(#name { #(#members: #values),* })
}
