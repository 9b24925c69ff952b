//! The local variables and patterns through which every derive reaches the fields of a value.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Member;

use super::Context;
use crate::model::Field;

/// The local that holds field number `index`.
pub fn binding(index: usize) -> Ident {
    format_ident!("__field{index}")
}

/// A pattern for the constructor at `path` that binds those of its `fields` which are `wanted`.
pub fn pattern(
    path: &TokenStream,
    fields: &[Field],
    wanted: impl Fn(&Field) -> bool,
) -> TokenStream {
    let bound = fields.iter().enumerate().filter(|(_, field)| wanted(field));
    let (members, bindings): (Vec<&Member>, Vec<Ident>) =
        bound.map(|(index, field)| (&field.member, binding(index))).unzip();
    quote!(#path { #(#members: #bindings,)* .. })
}

/// `result?`, without the conversions that would be instantiated for every field's type.
pub fn tried(result: &TokenStream) -> TokenStream {
    quote! {
        match #result {
            __p::Ok(__value) => __value,
            __p::Err(__error) => return __p::Err(__error),
        }
    }
}

impl Context<'_> {
    /// The value of a field that is skipped, or that holds the discriminant `__word`.
    pub(super) fn unread(&self, field: &Field) -> TokenStream {
        let path = &field.path;
        let ty = field.ty();
        match field.holds_case {
            true => tried(&quote!(__p::Direct::<#ty>::hold(__word, __offset, #path))),
            false => quote!(<#ty as __p::Default>::default()),
        }
    }

    /// The value of the variant at `path`, none of whose `fields` follows the discriminant.
    pub(super) fn without_data(&self, path: &TokenStream, fields: &[Field]) -> TokenStream {
        let members = fields.iter().map(|field| &field.member);
        let values = fields.iter().map(|field| self.unread(field));
        quote!(#path { #(#members: #values),* })
    }
}
