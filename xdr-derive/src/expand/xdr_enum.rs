//! `#[derive(XdrEnum)]`: the discriminant of a union, and the conversions and names of an enum.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::cases::{Cases, value_of};
use crate::model::Variant;
use crate::tokens::ours;

pub fn expand(cx: &Context) -> TokenStream {
    let Some(cases) = cx.cases.as_ref().filter(|_| !cx.refused) else { return TokenStream::new() };
    let container = cx.container;
    let (parameters, arguments, predicates) = container.input.generics.split_for_impl();
    let name = ours(&container.input.ident);
    let switch = container.switch();
    let visibility = &container.input.vis;
    let words = cases.bind(cx);
    let word = cases.word_of(cx, &quote!(Self), &quote!(self));
    let value = value_of(&quote!(__discriminant), &cx.direction());
    let conversions = (cx.container.is_enum_without_data() && !container.is_generic())
        .then(|| conversions(cx, cases));
    quote! {
        #[automatically_derived]
        impl #parameters __xdr::XdrEnum for #name #arguments #predicates {
            type Switch = #switch;

            #[inline]
            fn __word(__discriminant: &#switch) -> __p::u32 {
                __p::word_of(#value)
            }
        }

        impl #parameters #name #arguments #predicates {
            /// The discriminant that this value has on the wire.
            #[inline]
            #[must_use]
            #visibility fn discriminant(&self) -> #switch {
                #words
                __p::own_case(__p::Direct::<#switch>::hold(#word, 0, ""))
            }
        }

        #conversions
    }
}

fn conversions(cx: &Context, cases: &Cases) -> TokenStream {
    let container = cx.container;
    let name = ours(&container.input.ident);
    let text = container.name();
    let switch = container.switch();
    let visibility = &container.input.vis;
    let made = |variant: &Variant| {
        let variant_name = ours(&variant.input.ident);
        cx.without_data(&quote!(#name::#variant_name), &variant.fields)
    };
    let words = cases.bind(cx);
    let word = cases.word_of(cx, &quote!(Self), &quote!(self));
    let choice = cases.choose(made);

    // A variant that holds its discriminant stands for several values, so it goes by its number.
    let named = || container.variants().iter().filter(|variant| !variant.holds_discriminant());
    let signed = cases.signed();
    let (names, values): (Vec<Vec<String>>, Vec<TokenStream>) =
        named().map(|variant| (variant.spec_names(), made(variant))).unzip();
    let first_names = names.iter().filter_map(|spellings| spellings.first());
    let idents = named().map(|variant| ours(&variant.input.ident));
    let units = named().filter(|variant| variant.fields.is_empty()).map(made);
    let has_numbers = container.variants().iter().any(Variant::holds_discriminant);
    let by_number = has_numbers.then(
        || quote!(_ => { #words __p::fmt::Display::fmt(&__p::widen(#word, #signed), __formatter) }),
    );
    let from_number = match has_numbers {
        true => {
            quote!({ #words __p::parse_case(__name, #signed).and_then(|__word| __from_word(__word, 0).ok()) })
        }
        false => quote!(__p::None),
    };
    quote! {
        fn __from_word(__word: __p::u32, __offset: __p::usize) -> __p::Result<#name, __xdr::Error> {
            #words
            __p::Ok(#choice)
        }

        impl #name {
            /// Every variant that has no fields, in the order of the definition.
            #visibility const VARIANTS: &'static [Self] = &[#(#units),*];
        }

        #[automatically_derived]
        impl __p::TryFrom<#switch> for #name {
            type Error = __xdr::Error;

            #[inline]
            fn try_from(__discriminant: #switch) -> __p::Result<Self, __xdr::Error> {
                __from_word(<Self as __xdr::XdrEnum>::__word(&__discriminant), 0).map_err(__p::WITHOUT_OFFSET)
            }
        }

        #[automatically_derived]
        impl __p::From<#name> for #switch {
            #[inline]
            fn from(__value: #name) -> Self {
                __value.discriminant()
            }
        }

        #[automatically_derived]
        impl __p::fmt::Display for #name {
            fn fmt(&self, __formatter: &mut __p::fmt::Formatter<'_>) -> __p::fmt::Result {
                match self {
                    #(Self::#idents { .. } => __formatter.pad(#first_names),)*
                    #by_number
                }
            }
        }

        #[automatically_derived]
        impl __p::FromStr for #name {
            type Err = __xdr::Error;

            fn from_str(__name: &__p::str) -> __p::Result<Self, __xdr::Error> {
                let __found = match __name {
                    #(#(#names)|* => __p::Some(#values),)*
                    _ => #from_number,
                };
                __found.ok_or_else(|| __p::unknown_name(__name, #text))
            }
        }
    }
}
