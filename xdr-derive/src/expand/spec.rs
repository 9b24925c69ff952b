//! `impl XdrSpec`: the model as tables, from which `xdr-core` writes the specification.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Member, Meta};

use super::cases::Cases;
use super::{Context, bitmap, checks};
use crate::bound;
use crate::model::{Data, Field, Form};
use crate::tokens::{ours, unraw};

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let describe = match (&container.data, &cx.cases) {
        _ if cx.wire.is_some() && !cx.refused => {
            let (wire, path) = (cx.wire, container.name());
            quote!(__type.converted::<Self>(__builder, #path, __p::Describe::<#wire>::form))
        }
        (Data::Struct(all), _) if !cx.refused => {
            let fields = fields(cx, all.iter().filter(|field| field.on_wire()));
            let (bits, numbers) = (bitmap::bits(cx), 0..bitmap::chosen(cx).count());
            match cx.is_bitmap() {
                true => {
                    quote!(__type.bitmap::<Self>(__builder, #fields, &[#(#bits.number(#numbers)),*]))
                }
                false => quote!(__type.structure::<Self>(__builder, #fields)),
            }
        }
        (_, Some(cases)) if !cx.refused => of_enum(cx, cases),
        _ => quote!(__p::refused()),
    };
    let generics = bound::describing(container);
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let (name, checks) = (ours(&container.input.ident), checks::types(cx));
    let (docs, is_generic) = (docs(&container.input.attrs), container.is_generic());
    quote! {
        #[automatically_derived]
        impl #parameters __xdr::XdrSpec for #name #arguments #predicates {
            fn describe(__builder: &mut __xdr::spec::Builder) -> __p::Result<__xdr::spec::Form, __xdr::Error> {
                #checks
                let __place = __p::concat!(__p::file!(), ":", __p::line!(), ":", __p::column!());
                let __type = __p::TypeSpec { place: __place, is_generic: #is_generic, docs: #docs };
                #describe
            }
        }
    }
}

fn of_enum(cx: &Context, cases: &Cases) -> TokenStream {
    let arms = cases.arms().map(|(variant, range)| {
        let (name, docs, fields) = (variant.name(), docs(&variant.input.attrs), fields(cx, variant.payload()));
        let chosen = optional(variant.attrs.names.first());
        quote!(__p::ArmSpec { name: #name, chosen: #chosen, docs: #docs, cases: &[#(__union.value(#range)),*], fields: #fields })
    });
    let (union, switch) = (cases.bind(cx), cx.container.switch());
    quote!(#union __type.union::<Self>(__builder, __p::Describe::<#switch>::form, &[#(#arms),*]))
}

fn fields<'a>(cx: &Context, fields: impl Iterator<Item = &'a Field<'a>>) -> TokenStream {
    let specs = fields.map(|field| {
        let is_list = matches!(field.form, Form::List(_));
        let form = match field.described_as() {
            None if field.opaque.is_some() => quote!(__p::Describe::<()>::form),
            None => quote!(__p::unknown_form),
            Some(ty) if is_list => quote!(__p::Describe::<#ty>::list),
            Some(ty) => quote!(__p::Describe::<#ty>::form),
        };
        let max = optional(field.max().map(|max| checks::max(cx.container, Some(max))));
        let opaque = optional(field.opaque.as_ref().map(|opaque| opaque.extensible));
        let is_trailing = field.trailing.is_some();
        let name = if let Member::Named(name) = &field.member { unraw(name) } else { String::new() };
        let (path, docs) = (&field.path, docs(&field.input.attrs));
        quote!(__p::FieldSpec { name: #name, path: #path, docs: #docs, max: #max, is_list: #is_list, opaque: #opaque, is_trailing: #is_trailing, form: #form })
    });
    quote!(&[#(#specs),*])
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(__p::None), |value| quote!(__p::Some(#value)))
}

fn docs(attrs: &[Attribute]) -> TokenStream {
    let lines = attrs.iter().filter_map(|attr| match &attr.meta {
        Meta::NameValue(doc) if doc.path.is_ident("doc") => Some(&doc.value),
        _ => None,
    });
    quote!(&[#(#lines),*])
}
