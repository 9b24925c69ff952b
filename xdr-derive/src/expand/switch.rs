//! `impl Switch`, for the enums and newtypes that other unions may switch on.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::cases::{key, value_of};
use super::fields::{binding, pattern};
use super::{Context, Derive};
use crate::model::{Data, Field};
use crate::tokens::{ours, replace_self, ungroup};

pub fn expand(cx: &Context) -> Option<TokenStream> {
    let container = cx.container;
    let (name, direction) = (ours(&container.input.ident), cx.direction());
    let (domain, value) = match (&container.data, &cx.cases) {
        _ if container.is_generic() || matches!(cx.derive, Derive::Enum | Derive::View) => {
            return None;
        }
        _ if cx.refused => (quote!(__p::Domain::REFUSED), quote!(0)),
        // A union's cases are constants, which the user's functions would never see.
        _ if container.is_wrapped() => return None,
        (Data::Struct(fields), _) => {
            let field = wrapped(fields)?;
            let (ty, member) = (replace_self(field.ty(), &name), &field.member);
            let inner = if container.is_packed() {
                quote!(&{ __value.#member })
            } else {
                quote!(&__value.#member)
            };
            (quote!(__p::Probe::<#direction, #ty, _>::new().domain()), value_of(&inner, &direction))
        }
        (_, Some(cases)) if cx.is_enum_without_data() => {
            let arms = cases.arms().map(|(variant, range)| {
                let (pattern, start) = (pattern(&name.to_token_stream(), variant), range.start);
                let value = match variant.holder() {
                    Some(_) => value_of(&binding(0).into_token_stream(), &direction),
                    None => quote!(__UNION.value(#start)),
                };
                quote!(#pattern => #value)
            });
            let open = container.variants().iter().any(|variant| variant.is_default());
            let (text, id) = (container.name(), key(&container.name()));
            (
                quote!(__CASES.domain(#text, #id, __p::module_path!(), #open)),
                quote!(match __value { #(#arms,)* }),
            )
        }
        _ => return None,
    };
    Some(quote! {
        #[doc(hidden)]
        pub struct __Reader;

        impl __Reader {
            #[inline]
            pub const fn value(self, __value: &#name) -> __p::i128 {
                #value
            }
        }

        #[automatically_derived]
        impl __p::Switch<#direction> for #name {
            type Reader = __Reader;
            const READER: __Reader = __Reader;
            const DOMAIN: __p::Domain = #domain;
        }
    })
}

/// The field of a newtype, if its type is spelled like one that could be a switch.
fn wrapped<'a>(fields: &'a [Field<'a>]) -> Option<&'a Field<'a>> {
    let [field] = fields else { return None };
    let Type::Path(path) = ungroup(field.ty()) else { return None };
    path.path.segments.last()?.arguments.is_none().then_some(field).filter(|field| field.is_bare())
}
