//! `#[xdr(owned)]`: fields that are read without borrowing from the input.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{GenericArgument, Lifetime, PathArguments, Type};

use super::Context;
use crate::tokens::{call_at, mentions, substitute_lifetimes, ungroup};

/// What the calls that read a `ty` start with.
pub fn reader(cx: &Context, ty: &Type) -> TokenStream {
    if !cx.container.attrs.is_owned {
        let codec: TokenStream = cx.codec_of(ty);
        return quote!(#codec::);
    }
    let plan: TokenStream = plan(ty);
    let probe = quote!(__p::Probe::<__p::Owning<#plan>, #ty, _>::new().through());
    // A field that borrows all the same is reported at its type.
    let owned: TokenStream = call_at(ty, quote!(#probe.owned), TokenStream::new());
    quote!(#owned.)
}

/// Says which parts name a `Cow`, of the first tuple within `ty`.
fn plan(ty: &Type) -> TokenStream {
    match ungroup(ty) {
        Type::Tuple(tuple) => {
            let parts = tuple.elems.iter().map(|part| {
                let plan = mentions(part, &|ident| ident == "Cow").then(|| plan(part)).into_iter();
                quote!((#(#plan,)*))
            });
            quote!((#(#parts,)*))
        }
        Type::Array(array) => plan(&array.elem),
        Type::Slice(slice) => plan(&slice.elem),
        Type::Path(path) => match path.path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(all)) => match all.args.last() {
                Some(GenericArgument::Type(inner)) => plan(inner),
                _ => quote!(()),
            },
            _ => quote!(()),
        },
        _ => quote!(()),
    }
}

/// `ty` as a view knows it. In an owned type it may have any lifetime, so it gets that of the bytes.
pub fn viewed(cx: &Context, ty: &Type) -> TokenStream {
    if !cx.container.attrs.is_owned {
        return quote!(#ty);
    }
    let de: Lifetime = crate::bound::decoding(cx.container).1;
    substitute_lifetimes(quote!(#ty), &TokenTree::from(de.ident))
}
