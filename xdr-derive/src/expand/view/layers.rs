//! One field of a view, through each of its layers.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lifetime;
use syn::spanned::Spanned;

use crate::expand::decode::read_field;
use crate::expand::fields::{may_start_run, read_if, tried};
use crate::expand::{Context, chains, checks, owned};
use crate::model::{Field, Form, Opaque};

/// What the accessor of `field` returns.
pub fn view_type(cx: &Context, field: &Field, de: &Lifetime) -> TokenStream {
    let (own, ty) = (field.ty(), owned::viewed(cx, field.ty()));
    let span = Span::call_site().located_at(own.span());
    let view = match field.form {
        _ if field.is_holder || !field.uses_traits() => quote!(#own),
        _ if cx.container.is_link(field) => {
            quote!(__p::Option<<Self as __xdr::XdrView<#de>>::View>)
        }
        Form::List(_) => quote_spanned!(span=> <#ty as __p::List<#de>>::View),
        _ => quote_spanned!(span=> <#ty as __xdr::XdrView<#de>>::View),
    };
    if field.may_be_absent() { quote!(__p::Option<#view>) } else { view }
}

/// Passes over field number `index` with `__decoder`. `whole` says whether all the others will follow.
pub fn check_field(
    cx: &Context,
    fields: &[Field],
    index: usize,
    whole: &TokenStream,
) -> TokenStream {
    let field = &fields[index];
    // Only the user's own functions can check these, and they take or make a value.
    if field.validate.is_some() || !field.uses_traits() {
        let read: TokenStream = read_field(cx, fields, index);
        let unlink: TokenStream = chains::unlinker(cx, field, &field.input.ty);
        return quote!(__p::discard(#read, #unlink));
    }
    let (ty, path, max) =
        (owned::viewed(cx, field.ty()), &field.path, checks::max(cx.container, field.form.max()));
    let mut check = match field.form {
        Form::Bare if may_start_run(fields, index) => {
            quote!(__p::Check::<#ty>::part(__decoder, __layout, #index, #whole))
        }
        Form::List(_) => quote!(__p::Check::<#ty>::list(__decoder, #max, #path)),
        _ => quote!(__p::Check::<#ty>::field(__decoder, #max, #path)),
    };
    if let Some(Opaque { max, extensible }) = &field.opaque {
        let max = checks::max(cx.container, max.as_ref());
        check = quote!(__p::read_opaque(__decoder, (#max, #extensible), #path, |__decoder| #check, |()| {}));
    }
    if field.may_be_absent() {
        let read: TokenStream = read_if(field, &check);
        check = quote!(__p::discard(#read, |_| {}));
    }
    check
}

/// Views field number `index`, which lies at `__place`.
pub fn view_field(cx: &Context, fields: &[Field], index: usize) -> TokenStream {
    let field = &fields[index];
    if !field.uses_traits() {
        let read = read_field(cx, fields, index);
        return quote!(__place.read(|__decoder| #read));
    }
    let (ty, max) = (owned::viewed(cx, field.ty()), checks::max(cx.container, field.form.max()));
    let mut view = match field.form {
        _ if cx.container.is_link(field) => quote!(__p::Check::<Self>::view_link(__place)),
        Form::List(_) => quote!(<#ty as __p::List>::view(__place, #max)),
        _ => quote!(__p::Check::<#ty>::view(__place, #max)),
    };
    if let Some(opaque) = &field.opaque {
        let max = checks::max(cx.container, opaque.max.as_ref());
        let within = tried(&quote!(__place.enter(#max)));
        view = quote!({ let __place = #within; #view });
    }
    if field.may_be_absent() {
        let is_present =
            if field.bit.is_some() { quote!(__is_present) } else { quote!(!__place.is_at_end()) };
        view = quote!(__p::view_if(#is_present, __place, |__place| #view));
    }
    if field.validate.is_some() {
        let check = check_field(cx, fields, index, &quote!(false));
        let checked = tried(&quote!(__place.after(|__decoder| #check)));
        view = quote!({ #checked; #view });
    }
    view
}
