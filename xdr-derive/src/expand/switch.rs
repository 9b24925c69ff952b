//! `impl Switch`, for the enums and newtypes that other unions may switch on.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::cases::value_of;
use super::{Context, Derive};
use crate::model::{Data, Field};
use crate::tokens::{ours, replace_self, ungroup};

pub fn expand(cx: &Context) -> Option<TokenStream> {
    let container = cx.container;
    let name = ours(&container.input.ident);
    let direction = cx.direction();
    let (domain, value) = match (&container.data, &cx.cases) {
        _ if container.is_generic() || matches!(cx.derive, Derive::Enum | Derive::View) => {
            return None;
        }
        _ if cx.refused => (quote!(__p::Domain::REFUSED), quote!(0)),
        // A union compares its cases as constants, so it would bypass a `validate` function or a
        // conversion.
        _ if container.is_wrapped() => return None,
        (Data::Struct(fields), _) => {
            let field = wrapped(fields)?;
            let ty = replace_self(field.ty(), &name);
            let member = &field.member;
            let inner = if container.is_packed() {
                quote!(&{ __value.#member })
            } else {
                quote!(&__value.#member)
            };
            (quote!(__p::Probe::<#direction, #ty, _>::new().domain()), value_of(&inner, &direction))
        }
        (_, Some(cases)) if cx.container.is_enum_without_data() => {
            let words = cases.bind(cx);
            let signed = cases.signed();
            let word = cases.word_of(cx, &name, &quote!(__value));
            (cases.domain(), quote!(#words __p::widen(#word, #signed)))
        }
        _ => return None,
    };
    // A generated type always derives `XdrEncode`, so the other derives can refer to that impl.
    if container.is_generated() && cx.derive != Derive::Encode {
        return Some(quote! {
            impl __p::Switch<#direction> for #name {
                type Reader = <Self as __p::Switch<__p::Encoding>>::Reader;
                const READER: <Self as __p::Switch<__p::Encoding>>::Reader = <Self as __p::Switch<__p::Encoding>>::READER;
                const DOMAIN: __p::Domain = <Self as __p::Switch<__p::Encoding>>::DOMAIN;
            }
        });
    }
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
