//! The type of a view, the enum of a union's arms, and their methods.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::field::{check_field, decode_field, decode_named, keep, sent, view_field, view_type};
use super::{Names, is_its_own_view, newtype};
use crate::expand::cases::Cases;
use crate::expand::locals::{binding, tried};
use crate::expand::{Context, bitmap};
use crate::model::{Data, Field, Variant};
use crate::tokens::{all_ours, ours, replace_self, substitute, unraw};

/// The view, and for a union the enum of its arms. They stand beside the user's type.
pub fn types(cx: &Context, krate: &TokenStream) -> TokenStream {
    if cx.refused || is_its_own_view(cx.container) || newtype::field(cx.container).is_some() {
        return TokenStream::new();
    }
    let container = cx.container;
    let names = Names::new(cx.container);
    let Names { owner, view, arm, generics, de, .. } = &names;
    let visibility = &container.input.vis;
    let predicates = &generics.where_clause;
    let name = container.name();
    let generics = all_ours(generics);
    let predicates = all_ours(predicates);
    let docs = format!("An encoded `{name}`, whose parts are read when they are asked for.");
    let allow = container.allows_deprecated().then(|| quote!(#[allow(deprecated)]));
    let arms = cx.cases.as_ref().map(|_| {
        let variants = container.variants().iter().map(|variant| {
            let variant_name = ours(&variant.input.ident);
            let docs = format!("The arm `{}`.", variant.name());
            let types = sent(variant).map(|(_, field)| all_ours(view_type(cx, field)));
            let fields = shaped(variant, types, &quote!(#[doc = "The view of this field."]));
            quote!(#[doc = #docs] #variant_name #fields)
        });
        // Rust wants every parameter of an enum to be used, which may take an extra variant. That has
        // no values, so a `match` need not name it.
        let is_borrowed = container.fields().any(|field| field.uses_traits() && !field.holds_case);
        let unused = (container.is_generic() || !is_borrowed).then(|| quote!(#[doc(hidden)] __Never(__p::Infallible, __p::PhantomData<(&#de (), #owner)>)));
        let docs = format!("The arm of an encoded `{name}`, with a view of each of its fields.");
        quote!(#[doc = #docs] #allow #visibility enum #arm #generics #predicates { #(#variants,)* #unused })
    });
    let types = quote! {
        #[doc = #docs]
        #allow
        #visibility struct #view #generics (__xdr::view::View<#de, #owner>) #predicates;
        #arms
    };
    substitute(replace_self(types, owner), &|ident, _| match () {
        _ if ident == "__xdr" => Some(krate.clone()),
        _ => (ident == "__p").then(|| quote!(#krate::__private)),
    })
}

/// `parts` in the brackets, and with the names, that the fields of `variant` have.
fn shaped(
    variant: &Variant,
    parts: impl Iterator<Item = TokenStream>,
    docs: &TokenStream,
) -> TokenStream {
    let members = sent(variant).map(|(_, field)| &field.member);
    match variant.input.fields {
        _ if sent(variant).next().is_none() => TokenStream::new(),
        syn::Fields::Named(_) => quote!({ #(#docs #members: #parts),* }),
        _ => quote!((#(#parts),*)),
    }
}

pub(super) fn impls(cx: &Context, names: &Names) -> TokenStream {
    let Names { owner, view, generics, de, .. } = names;
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let methods = match (&cx.container.data, &cx.cases) {
        (Data::Struct(fields), _) => accessors(cx, fields, names),
        (_, Some(cases)) => arm_method(cx, cases, names),
        _ => TokenStream::new(),
    };
    let methods = replace_self(methods, owner);
    let predicates = replace_self(predicates, owner);
    let target = quote!(for #view #arguments #predicates);
    quote! {
        impl #parameters #view #arguments #predicates {
            #methods
        }

        #[automatically_derived]
        impl #parameters __p::Deref #target {
            type Target = __xdr::view::View<#de, #owner>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        #[automatically_derived]
        impl #parameters __p::Copy #target {}

        #[automatically_derived]
        impl #parameters __p::Clone #target {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        #[automatically_derived]
        impl #parameters __p::fmt::Debug #target {
            #[inline]
            fn fmt(&self, __formatter: &mut __p::fmt::Formatter<'_>) -> __p::fmt::Result {
                __p::fmt::Debug::fmt(&self.0, __formatter)
            }
        }

        #[automatically_derived]
        impl #parameters __xdr::XdrEncode #target {
            #[inline]
            fn encode_to(&self, __encoder: &mut __xdr::Encoder<'_>) -> __p::Result<(), __xdr::Error> {
                __encoder.write(&self.0)
            }
        }
    }
}

fn accessors(
    cx: &Context,
    fields: &[Field],
    Names { view, arguments, de, .. }: &Names,
) -> TokenStream {
    let bits = bitmap::bits(cx);
    let pass = quote!(<#view #arguments>::__pass);
    let methods =
        fields.iter().enumerate().filter(|(_, field)| field.on_wire()).map(|(index, field)| {
            let name = field.accessor();
            let named = decode_named(cx, fields, index);
            let visibility = &field.input.vis;
            let ty = view_type(cx, field);
            let view = view_field(cx, field);
            let docs = format!("Checks the fields before `{}`, and views it.", unraw(&name));
            let (found, place) = match bitmap::chosen(cx).position(|(chosen, ..)| chosen == index) {
                Some(number) => (
                    quote!((__place, __is_present)),
                    quote!(__p::place_of_bit(&self.0, #bits, #number, #pass)),
                ),
                None => (quote!(__place), quote!(__p::place_of::<_, #index>(&self.0))),
            };
            let place = tried(&place);
            // If the field's type has no view, the error is about the result.
            let span = Span::call_site().located_at(field.ty().span());
            let result = quote_spanned!(span=> __p::Result<#ty, __xdr::Error>);
            quote! {
                #[doc = #docs]
                #[inline]
                #visibility fn #name(&self) -> #result {
                    let #found = #place;
                    #named
                    #view
                }
            }
        });
    let pass = cx.is_bitmap().then(|| {
        let choice = bitmap::choose(cx, |index| check_field(cx, fields, index, &quote!(false)), &quote!(__p::Ok(())));
        quote! {
            fn __pass(__decoder: &mut __xdr::Decoder<#de>, __index: __p::usize, __is_present: __p::bool) -> __p::Result<(), __xdr::Error> {
                #choice
            }
        }
    });
    methods.chain(pass).collect()
}

fn arm_method(cx: &Context, cases: &Cases, Names { arm, arguments, .. }: &Names) -> TokenStream {
    let choice = cases.choose(|variant| {
        let fields = &variant.fields;
        let variant_name = ours(&variant.input.ident);
        let last = sent(variant).last().map_or(0, |(index, _)| index);
        let views = sent(variant).map(|(index, field)| {
            let view =
                if field.holds_case { cx.unread(field) } else { tried(&view_field(cx, field)) };
            let pass = match (field.is_named, field.holds_case) {
                (true, true) => keep(cx, field, index, &cx.unread(field)),
                (true, false) => {
                    let read: TokenStream = decode_field(cx, field);
                    let step = tried(&quote!(__place.step(|__decoder| #read)));
                    let kept = keep(cx, field, index, &quote!(__value));
                    quote!(let (__value, __place) = #step; #kept)
                }
                (false, false) if index < last => {
                    let check = check_field(cx, fields, index, &quote!(false));
                    let after = tried(&quote!(__place.after(|__decoder| #check)));
                    quote!(let __place = #after;)
                }
                _ => TokenStream::new(),
            };
            let binding = binding(index);
            quote!(let #binding = #view; #pass)
        });
        let bindings =
            sent(variant).map(|(index, _)| binding(index)).map(|binding| quote!(#binding));
        let layout = cx.bind_layout(fields);
        let fields = shaped(variant, bindings, &TokenStream::new());
        quote!({ #layout #(#views)* __p::Ok(#arm::#variant_name #fields) })
    });
    let words = cases.bind(cx);
    let visibility = &cx.container.input.vis;
    let case = tried(&quote!(__p::case_of(&self.0)));
    quote! {
        /// Reads the discriminant, and views the arm that it selects.
        #[inline]
        #visibility fn arm(&self) -> __p::Result<#arm #arguments, __xdr::Error> {
            #words
            let ((__word, __offset), __place) = #case;
            __p::explained(__place, (|| #choice)())
        }
    }
}
