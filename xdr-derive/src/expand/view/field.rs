//! One field of a view.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::expand::decode::read_field;
use crate::expand::form::FormTokens;
use crate::expand::layout::may_start_run;
use crate::expand::locals::tried;
use crate::expand::{Context, chains};
use crate::expression::earlier;
use crate::model::{Field, Variant};

/// What the accessor of `field` returns.
pub fn view_type(cx: &Context, field: &Field) -> TokenStream {
    let de = &cx.de;
    match field.holds_case {
        true => field.ty().to_token_stream(),
        false if cx.container.is_link(field) => {
            quote!(__p::Option<<Self as __xdr::XdrView<#de>>::View>)
        }
        false => FormTokens::of(cx, field).view,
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
    let form = FormTokens::of(cx, field);
    let ty = cx.viewed(field.ty());
    let path = &field.path;
    match may_start_run(fields, index) {
        true => quote!(__p::Direct::<#ty>::check_part(__decoder, __layout, #index, #whole)),
        false => quote!(#form.check(__decoder, #path)),
    }
}

/// Statements that pass over field number `index` likewise, and decode it if an expression names it.
pub fn pass_field(
    cx: &Context,
    fields: &[Field],
    index: usize,
    whole: &TokenStream,
) -> TokenStream {
    let field: &Field = &fields[index];
    let step = match field.is_named {
        _ if field.holds_case => cx.unread(field),
        true if may_start_run(fields, index) => {
            let with_run = read_field(cx, fields, index);
            let alone = decode_field(cx, field);
            tried(&quote!(if #whole { #with_run } else { #alone }))
        }
        true => tried(&decode_field(cx, field)),
        false => tried(&check_field(cx, fields, index, whole)),
    };
    if field.is_named { keep(cx, field, index, &step) } else { quote!(let _ = #step;) }
}

/// Decodes `field` with `__decoder`, and reads nothing after it.
pub fn decode_field(cx: &Context, field: &Field) -> TokenStream {
    let form = FormTokens::of(cx, field);
    let path = &field.path;
    quote!(#form.read(__decoder, #path))
}

/// Keeps `value` as field number `index` for the expressions that name it, and frees its chains after them.
pub fn keep(cx: &Context, field: &Field, index: usize, value: &TokenStream) -> TokenStream {
    let local = earlier(index);
    let ty = &field.input.ty;
    if !chains::may_hold(cx, field) {
        return quote!(let #local = &#value;);
    }
    quote! {
        let mut #local = #value;
        let #local = __p::Direct::<#ty>::guard(&mut #local);
        let #local = &*#local.0;
    }
}

/// Decodes the fields of the struct in `self` on which number `index` depends, directly or through others.
pub fn decode_named(cx: &Context, fields: &[Field], index: usize) -> TokenStream {
    let mut needed: BTreeSet<usize> = fields[index].named().collect();
    for other in (0..index).rev() {
        if needed.contains(&other) {
            needed.extend(fields[other].named());
        }
    }
    let decode = |other: usize| {
        let place = tried(&quote!(__p::place_of::<_, #other>(&self.0)));
        let read = decode_field(cx, &fields[other]);
        keep(cx, &fields[other], other, &tried(&quote!((#place).read(|__decoder| #read))))
    };
    needed.into_iter().map(decode).collect()
}

/// Views `field`, which lies at `__place`.
pub fn view_field(cx: &Context, field: &Field) -> TokenStream {
    let form = FormTokens::of(cx, field);
    match cx.container.is_link(field) {
        true => quote!(__p::Direct::<Self>::view_link(__place)),
        false => quote!(#form.view(__place)),
    }
}

/// The fields of `variant` that are on the wire, with their indexes.
pub fn sent<'a>(variant: &'a Variant) -> impl Iterator<Item = (usize, &'a Field<'a>)> {
    variant.fields.iter().enumerate().filter(|(_, field)| field.on_wire())
}
