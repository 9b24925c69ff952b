//! `impl XdrSpec`: the model as tables, from which `xdr-core` writes the specification.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Member, Meta};

use super::cases::Cases;
use super::form::FormTokens;
use super::{Context, bitmap, checks};
use crate::attr::{ContainerAttrs, Key};
use crate::bound;
use crate::model::{Data, Field};
use crate::spelling::spell;
use crate::tokens::unraw;

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let describe = match (&container.data, &cx.cases) {
        _ if cx.wire.is_some() && !cx.refused => {
            let wire = cx.wire.map(|wire| declare(&FormTokens::bare(cx, wire)));
            let path = container.name();
            quote!(__type.structure(__builder, &[__p::FieldSpec::unnamed(#path, #wire)]))
        }
        (Data::Struct(all), _) if !cx.refused => {
            let fields = fields(cx, all.iter().filter(|field| field.on_wire()));
            let bits = bitmap::bits(cx);
            let numbers = 0..bitmap::chosen(cx).count();
            match cx.is_bitmap() {
                true => {
                    quote!(__type.bitmap(__builder, #fields, &[#(#bits.number(#numbers)),*]))
                }
                false => quote!(__type.structure(__builder, #fields)),
            }
        }
        (_, Some(cases)) if !cx.refused => of_enum(cx, cases),
        _ => quote!(__p::refused()),
    };
    let checks = checks::types(cx);
    let docs = docs(&container.input.attrs);
    let is_generic = container.is_generic();
    let declared = unraw(&container.input.ident);
    let calls = calls(&container.attrs);
    let items = quote! {
        fn describe(__builder: &mut __xdr::spec::Builder) -> __p::Result<__xdr::spec::Form, __xdr::Error> {
            #checks
            let __place = __p::concat!(__p::file!(), ":", __p::line!(), ":", __p::column!());
            let __type = __p::TypeSpec { type_name: __p::type_name::<Self>(), place: __place, declared: #declared, is_generic: #is_generic, docs: #docs, calls: #calls };
            #describe
        }
    };
    cx.implement(quote!(__xdr::XdrSpec), &bound::describing(container), items)
}

/// The attributes of a type that run the user's code, each with the path that it names.
fn calls(attrs: &ContainerAttrs) -> TokenStream {
    let all = [
        (Key::Validate, attrs.validate.as_ref().map(spell)),
        (Key::TryFrom, attrs.try_from.as_ref().map(spell)),
        (Key::Into, attrs.into.as_ref().map(spell)),
    ];
    let (keys, paths): (Vec<&str>, Vec<String>) =
        all.into_iter().filter_map(|(key, path)| Some((key.name(), path?))).unzip();
    quote!(&[#((#keys, #paths)),*])
}

fn of_enum(cx: &Context, cases: &Cases) -> TokenStream {
    let arms = cases.arms().map(|(variant, range)| {
        let name = variant.name();
        let docs = docs(&variant.input.attrs);
        let fields = fields(cx, variant.payload());
        let chosen = variant.attrs.names.first().map_or(quote!(__p::None), |name| quote!(__p::Some(#name)));
        let words = range.map(|index| cases.word(index));
        let signed = cases.signed();
        quote!(__p::ArmSpec { name: #name, chosen: #chosen, docs: #docs, cases: &[#(__p::widen(#words, #signed)),*], fields: #fields })
    });
    let words = cases.bind(cx);
    let switch = declare(&FormTokens::bare(cx, &cx.container.switch()));
    quote!(#words __type.union(__builder, #switch, &[#(#arms),*]))
}

fn fields<'a>(cx: &Context, fields: impl Iterator<Item = &'a Field<'a>>) -> TokenStream {
    let specs = fields.map(|field| {
        let name =
            if let Member::Named(name) = &field.member { unraw(name) } else { String::new() };
        let path = &field.path;
        let docs = docs(&field.input.attrs);
        let declare = declare(&FormTokens::of(cx, field));
        quote!(__p::FieldSpec { name: #name, path: #path, docs: #docs, declare: #declare })
    });
    quote!(&[#(#specs),*])
}

fn declare(form: &FormTokens) -> TokenStream {
    quote!(|__builder| #form.describe(__builder))
}

fn docs(attrs: &[Attribute]) -> TokenStream {
    let lines = attrs.iter().filter_map(|attr| match &attr.meta {
        Meta::NameValue(doc) if doc.path.is_ident("doc") => Some(&doc.value),
        _ => None,
    });
    quote!(&[#(#lines),*])
}
