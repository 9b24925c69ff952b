//! One field of a view.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::expand::Context;
use crate::expand::fields::may_start_run;
use crate::expand::form::Form;
use crate::model::{Field, Variant};

/// What the accessor of `field` returns.
pub fn view_type(cx: &Context, field: &Field) -> TokenStream {
    let de = &cx.de;
    match field.holds_case {
        true => field.ty().to_token_stream(),
        false if cx.container.is_link(field) => {
            quote!(__p::Option<<Self as __xdr::XdrView<#de>>::View>)
        }
        false => Form::of(cx, field).view,
    }
}

/// Passes over field number `index` with `__decoder`. `whole` says whether all the others will follow.
pub fn check_field(
    cx: &Context,
    fields: &[Field],
    index: usize,
    whole: &TokenStream,
) -> TokenStream {
    let field = &fields[index];
    let (form, ty, path) = (Form::of(cx, field), cx.viewed(field.ty()), &field.path);
    match may_start_run(fields, index) {
        true => quote!(__p::Direct::<#ty>::check_part(__decoder, __layout, #index, #whole)),
        false => quote!(#form.check(__decoder, #path)),
    }
}

/// Views `field`, which lies at `__place`.
pub fn view_field(cx: &Context, field: &Field) -> TokenStream {
    let form = Form::of(cx, field);
    match cx.container.is_link(field) {
        true => quote!(__p::Direct::<Self>::view_link(__place)),
        false => quote!(#form.view(__place)),
    }
}

/// The fields of `variant` that are on the wire, with their indexes.
pub fn sent<'a>(variant: &'a Variant) -> impl Iterator<Item = (usize, &'a Field<'a>)> {
    variant.fields.iter().enumerate().filter(|(_, field)| field.on_wire())
}
