//! `impl XdrDecode`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::cases::{Cases, word};
use super::fields::{binding, may_be_fixed, may_start_run, tried};
use super::{Context, chains, checks};
use crate::bound;
use crate::model::{Data, Field, Form, Variant};
use crate::tokens::ours;

/// The bodies of `decode_from` and, if the layout could be fixed, of `__decode_fixed`.
struct Bodies {
    read: TokenStream,
    fixed: Option<TokenStream>,
}

/// Where fields come from.
#[derive(Clone, Copy)]
enum Origin {
    /// `__decoder`.
    Decoder,
    /// `__fixed`, the bytes of a fixed type.
    Fixed,
}

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let Bodies { read, fixed } = match (&container.data, &cx.cases) {
        (Data::Struct(fields), _) if !cx.refused => of_struct(cx, fields),
        (_, Some(cases)) if !cx.refused => of_enum(cx, cases),
        _ => Bodies { read: quote!(__p::refused()), fixed: None },
    };
    let fixed = fixed.map(|body| {
        let bytes = tried(&quote!(__p::Fixed::new::<Self>(__bytes, __offset)));
        quote! {
            #[inline]
            fn __decode_fixed(__bytes: &[__p::u8], __offset: __p::usize) -> __p::Result<Self, __xdr::Error> {
                let __fixed = &mut #bytes;
                #body
            }
        }
    });

    let unlink = chains::unlink(cx);
    let (generics, de) = bound::decoding(container);
    let (parameters, _, predicates) = generics.split_for_impl();
    let (_, arguments, _) = container.input.generics.split_for_impl();
    let name = ours(&container.input.ident);
    let (layout, checks, inline) = (cx.layout(), checks::types(cx), cx.inline());
    quote! {
        #[automatically_derived]
        impl #parameters __xdr::XdrDecode<#de> for #name #arguments #predicates {
            const __LAYOUT: __p::Layout = #layout;

            #inline
            fn decode_from(__decoder: &mut __xdr::Decoder<#de>) -> __p::Result<Self, __xdr::Error> {
                #checks
                #read
            }

            #fixed
            #unlink
        }
    }
}

fn of_struct(cx: &Context, fields: &[Field]) -> Bodies {
    let read = construct(cx, &quote!(Self), fields, Origin::Decoder);
    if let Some(Field { path, member, .. }) = cx.container.link() {
        let next = quote!(|__node| &mut __node.#member);
        let read = quote!(__p::read_linked(__decoder, #path, |__decoder| { #read }, #next));
        return Bodies { read, fixed: None };
    }
    if !fields.iter().all(may_be_fixed) {
        return Bodies { read, fixed: None };
    }
    let fixed = quote!(const { <Self as __xdr::XdrDecode>::__LAYOUT.is_fixed() });
    Bodies {
        read: quote!(if #fixed { __p::read_fixed(__decoder) } else { #read }),
        fixed: Some(construct(cx, &quote!(Self), fields, Origin::Fixed)),
    }
}

fn of_enum(cx: &Context, cases: &Cases) -> Bodies {
    let origin = if cx.is_fixed_enum() { Origin::Fixed } else { Origin::Decoder };
    // An arm that holds the discriminant reads it as its first field. Any other skips it.
    let holds = cx.container.variants().iter().any(Variant::holds_discriminant);
    let skip = matches!(origin, Origin::Decoder).then(|| quote!(__p::skip_case(__decoder);));
    let (skip_first, skip_in_arm) = if holds { (None, skip) } else { (skip, None) };
    let arm = |variant: &Variant| {
        let name = ours(&variant.input.ident);
        let value = construct(cx, &quote!(Self::#name), &variant.fields, origin);
        let skip = skip_in_arm.as_ref().filter(|_| !variant.holds_discriminant());
        // A debug build gives every temporary of a function its own place on the stack, so that
        // one function for all arms would hold as many values as there are arms.
        match origin {
            Origin::Decoder if cx.container.variants().len() > 2 => {
                quote!({ #skip (|| { #value })() })
            }
            _ => quote!({ #skip #value }),
        }
    };
    let arms = cases.arms().filter(|(variant, _)| !variant.is_default()).map(|(variant, range)| {
        let (words, body) = (range.map(word), arm(variant));
        quote!(_ if #(__word == #words)||* => #body)
    });
    let name = cx.container.name();
    let peek = match origin {
        Origin::Decoder => {
            let word = tried(&quote!(__p::peek_case(__decoder, #name)));
            quote!(let __word = #word; let __offset = __decoder.offset(); #skip_first)
        }
        Origin::Fixed => quote!(let __word = __fixed.peek_case();),
    };
    let default = cx.container.variants().iter().find(|variant| variant.is_default());
    let unknown = quote!({ #skip_in_arm __p::Err(__union.unknown(__word, __offset)) });
    let otherwise = default.map_or(unknown, arm);
    let union = cases.bind(cx);
    let body = quote!(#union #peek match () { #(#arms)* _ => #otherwise });
    match origin {
        Origin::Decoder => Bodies { read: body, fixed: None },
        Origin::Fixed => Bodies { read: quote!(__p::read_fixed(__decoder)), fixed: Some(body) },
    }
}

/// Reads `fields` and returns the value that `name` makes of them. A chain's link is left empty.
fn construct(cx: &Context, name: &TokenStream, fields: &[Field], origin: Origin) -> TokenStream {
    let link = cx.container.link();
    let members = fields.iter().map(|field| &field.member);
    let values = fields.iter().enumerate().map(|(index, field)| {
        let (codec, path, ty) = (cx.codec(field), &field.path, field.ty());
        let max = checks::max(cx.container, field);
        tried(&match (&field.form, origin) {
            _ if link.is_some_and(|link| link.member == field.member) => return quote!(__p::None),
            (Form::Skip | Form::Unknown, _) => return quote!(<#ty as __p::Default>::default()),
            (_, Origin::Fixed) => quote!(#codec::take(__fixed, #path)),
            (Form::Plain, _) if may_start_run(fields, index) => {
                quote!(#codec::read_part(__decoder, __layout, #index))
            }
            (Form::Plain, _) => quote!(#codec::read(__decoder, #path)),
            (Form::Max(_), _) => quote!(#codec::read_max(__decoder, #max, #path)),
            (Form::List(_), _) => quote!(#codec::read_list(__decoder, #max, #path)),
            (Form::With(module, _), _) => {
                let function = quote_spanned!(module.span()=> #module::decode);
                quote!(__p::read_with::<#ty>(__decoder, #function, #path))
            }
        })
    });
    let mut values: Vec<TokenStream> = values.collect();
    let Origin::Decoder = origin else { return quote!(__p::Ok(#name { #(#members: #values),* })) };

    // A field that may hold a chain is guarded for as long as a later one can fail.
    let fallible =
        |field: &Field| field.on_wire() && link.is_none_or(|link| link.member != field.member);
    let last = fields.iter().rposition(fallible).unwrap_or(0);
    let guarded = |index: usize| index < last && chains::may_hold(cx, &fields[index]);
    let (mut reads, mut guards) = (Vec::new(), Vec::new());
    for index in (0..=last).filter(|_| (0..last).any(guarded)) {
        let field = binding(index);
        let value = std::mem::replace(&mut values[index], quote!(#field));
        if guarded(index) {
            let (codec, guard) = (cx.codec(&fields[index]), format_ident!("__guard{index}"));
            reads.push(quote!(let mut #field = #value; let #guard = #codec::guard(&mut #field);));
            guards.push(quote!(__p::forget(#guard);));
        } else {
            reads.push(quote!(let #field = #value;));
        }
    }
    let layout = cx.bind_layout(fields);
    quote!(#layout #(#reads)* #(#guards)* __p::Ok(#name { #(#members: #values),* }))
}
