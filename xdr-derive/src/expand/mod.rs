//! Writes the impls. Nothing here can fail: `valid` has run, and a type with mistakes gets impls
//! without bodies, so that its users see no errors of their own.
//!
//! The output names `xdr-core` as `__xdr` and its hidden module as `__p`, and nothing else.
//!
//! Start at [`derive`] below, and then read `encode.rs`. `form.rs` has what each attribute of a field
//! becomes, for all derives.

mod bitmap;
mod cases;
mod chains;
mod checks;
mod decode;
mod encode;
mod form;
mod layout;
mod locals;
pub mod max_len;
mod spec;
mod switch;
mod view;
mod xdr_enum;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, Lifetime, Type};

use self::cases::Cases;
use crate::attr::ContainerAttrs;
use crate::bound;
use crate::errors::Errors;
use crate::model::{Container, Data};
use crate::tokens::ours;

#[derive(Clone, Copy, PartialEq)]
pub enum Derive {
    Encode,
    Decode,
    Spec,
    Enum,
    View,
}

/// What every part of one expansion needs.
pub struct Context<'a> {
    derive: Derive,
    container: &'a Container<'a>,
    /// The cases of an enum, unless its own attributes have mistakes.
    cases: Option<Cases<'a>>,
    /// The type that travels in this one's place, for this derive.
    wire: Option<&'a Type>,
    /// The lifetime of the bytes, for a view.
    de: Option<Lifetime>,
    /// Whether any mistake has been reported.
    refused: bool,
}

impl Context<'_> {
    /// `impl #of for Type { #items }`, with these `generics` in place of the type's own.
    fn implement(&self, of: TokenStream, generics: &Generics, items: TokenStream) -> TokenStream {
        let input = self.container.input;
        let (parameters, _, predicates) = generics.split_for_impl();
        let name = ours(&input.ident);
        let arguments = input.generics.split_for_impl().1;
        quote!(#[automatically_derived] impl #parameters #of for #name #arguments #predicates { #items })
    }

    /// Whether the fields travel, and do so by a bitmap.
    fn is_bitmap(&self) -> bool {
        self.container.attrs.bitmap.is_some() && self.wire.is_none()
    }

    /// The marker type that tells this derive's checks from the others'.
    fn direction(&self) -> TokenStream {
        match self.derive {
            Derive::Encode => quote!(__p::Encoding),
            Derive::Decode | Derive::Enum | Derive::View => quote!(__p::Decoding),
            Derive::Spec => quote!(__p::Describing),
        }
    }
}

pub fn derive(derive: Derive, container: &Container, errors: &Errors) -> TokenStream {
    let ContainerAttrs { try_from, into, .. } = &container.attrs;
    let wire = match derive {
        Derive::Encode => into.as_ref(),
        Derive::Decode | Derive::View => try_from.as_ref(),
        Derive::Spec => into.as_ref().or(try_from.as_ref()),
        Derive::Enum => None,
    };
    let is_decoded = wire.is_some() || (derive == Derive::View && view::is_its_own_view(container));
    let has_cases = container.sound && !is_decoded && matches!(container.data, Data::Enum(_));
    let cases = has_cases.then(|| Cases::new(container));
    let de = (derive == Derive::View).then(|| bound::decoding(container).1);
    let cx = Context { derive, container, cases, wire, de, refused: !errors.is_empty() };

    let cases = cx.cases.as_ref().map(|cases| cases.items(&cx));
    let bits = bitmap::items(&cx);
    let bounds = checks::constants(&cx);
    let switch = switch::expand(&cx);
    let krate = container.krate();
    let types = (derive == Derive::View).then(|| view::types(&cx, &krate));
    let main = match derive {
        Derive::Encode => encode::expand(&cx),
        Derive::Decode => decode::expand(&cx),
        Derive::Spec => spec::expand(&cx),
        Derive::Enum => xdr_enum::expand(&cx),
        Derive::View => view::expand(&cx),
    };
    let missing =
        (!container.is_generated()).then(|| quote!({Missing as _, MissingDirect as _})).into_iter();
    let allow = container.allows_deprecated().then(|| quote!(#[allow(deprecated)]));
    quote! {
        #errors
        #types
        #allow
        const _: () = {
            use #krate as __xdr;
            use __xdr::__private as __p;
            #(use __p::#missing;)*
            #cases
            #bits
            #bounds
            #switch
            #main
        };
    }
}
