//! `impl XdrDecode`.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use syn::{Path, Type};

use super::cases::Cases;
use super::fields::{binding, may_be_fixed, may_start_run, read_if, tried, verdict};
use super::{Context, bitmap, chains, checks, owned};
use crate::bound;
use crate::model::{Data, Field, Form, Opaque, Variant};
use crate::tokens::{call_at, ours};

/// The bodies of `decode_from`, and of `__decode_fixed` if the layout could be fixed.
struct Bodies {
    read: TokenStream,
    fixed: Option<TokenStream>,
}

/// Where fields come from.
#[derive(Clone, Copy)]
enum Origin {
    /// `__decoder`.
    Decoder,
    /// `__fixed`, the bytes of a fixed type.
    Fixed,
}

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let Bodies { read, fixed } = match (cx.wire, &container.data, &cx.cases) {
        (Some(wire), ..) if !cx.refused => of_wire(cx, wire),
        (_, Data::Struct(fields), _) if !cx.refused && cx.is_bitmap() => of_bitmap(cx, fields),
        (_, Data::Struct(fields), _) if !cx.refused => of_struct(cx, fields),
        (.., Some(cases)) if !cx.refused => of_enum(cx, cases),
        _ => Bodies { read: quote!(__p::refused()), fixed: None },
    };
    let fixed = fixed.map(|body| {
        let bytes = tried(&quote!(__p::Fixed::of::<Self>(__bytes, __offset)));
        quote! {
            #[inline]
            fn __decode_fixed(__bytes: &[__p::u8], __offset: __p::usize) -> __p::Result<Self, __xdr::Error> {
                let __fixed = &mut #bytes;
                #body
            }
        }
    });

    let unlink = chains::unlink(cx);
    let (generics, de) = bound::decoding(container);
    let (parameters, _, predicates) = generics.split_for_impl();
    let (_, arguments, _) = container.input.generics.split_for_impl();
    let name = ours(&container.input.ident);
    let (layout, checks, inline) = (cx.layout(), checks::types(cx), cx.inline());
    quote! {
        #[automatically_derived]
        impl #parameters __xdr::XdrDecode<#de> for #name #arguments #predicates {
            const __LAYOUT: __p::Layout = #layout;

            #inline
            fn decode_from(__decoder: &mut __xdr::Decoder<#de>) -> __p::Result<Self, __xdr::Error> {
                #checks
                #read
            }

            #fixed
            #unlink
        }
    }
}

fn of_wire(cx: &Context, wire: &Type) -> Bodies {
    let name: String = cx.container.name();
    let read: TokenStream = read_whole(cx, wire, &name);
    let arguments = quote!(__decoder, #name, |__decoder| #read);
    let read = call_at(wire, quote!(__p::read_converted::<_, Self>), arguments);
    Bodies { read: checked(cx, read), fixed: None }
}

fn of_struct(cx: &Context, fields: &[Field]) -> Bodies {
    let read = construct(cx, &quote!(Self), fields, Origin::Decoder);
    if let Some(Field { path, member, .. }) = cx.container.link() {
        let next = quote!(|__node| &mut __node.#member);
        let read = quote!(__p::read_linked(__decoder, #path, |__decoder| { #read }, #next));
        return Bodies { read, fixed: None };
    }
    if !fields.iter().all(may_be_fixed) || cx.container.attrs.validate.is_some() {
        return Bodies { read: checked(cx, read), fixed: None };
    }
    let fixed = quote!(const { <Self as __xdr::XdrDecode>::__LAYOUT.is_read_whole::<Self>() });
    Bodies {
        read: quote!(if #fixed { __p::read_fixed(__decoder) } else { #read }),
        fixed: Some(construct(cx, &quote!(Self), fields, Origin::Fixed)),
    }
}

fn of_bitmap(cx: &Context, fields: &[Field]) -> Bodies {
    let members = fields.iter().map(|field| &field.member);
    let empty = fields
        .iter()
        .map(|field| if field.on_wire() { quote!(__p::None) } else { cx.unread(field) });
    let arm = |index: usize| {
        let (member, read) = (&fields[index].member, read_field(cx, fields, index));
        quote!(__p::Result::map(#read, |__field| __whole.#member = __field))
    };
    let (bits, choice) = (bitmap::bits(cx), bitmap::choose(cx, arm, &quote!(__p::Ok(()))));
    let filled = tried(&quote! {
        #bits.read(__decoder, &mut __whole, |__whole, __decoder, __index, __is_present| #choice, <Self as __xdr::XdrDecode>::__unlink)
    });
    let read = quote!(let mut __whole = Self { #(#members: #empty),* }; #filled; __p::Ok(__whole));
    Bodies { read: checked(cx, read), fixed: None }
}

fn of_enum(cx: &Context, cases: &Cases) -> Bodies {
    let origin = if cx.is_fixed_enum() { Origin::Fixed } else { Origin::Decoder };
    let arm = |variant: &Variant| {
        let name = ours(&variant.input.ident);
        let value = construct(cx, &quote!(Self::#name), &variant.fields, origin);
        if let Origin::Fixed = origin { quote!({ #value }) } else { cases.in_own_frame(&value) }
    };
    let (union, choice) = (cases.bind(cx), cases.choose(arm));
    match origin {
        Origin::Fixed => Bodies {
            read: quote!(__p::read_fixed(__decoder)),
            fixed: Some(quote!(#union let __word = __fixed.peek_case(); #choice)),
        },
        Origin::Decoder => {
            let name = cx.container.name();
            let case = tried(&quote!(__p::read_case(__decoder, #name)));
            let read = quote!(#union let (__word, __offset) = #case; #choice);
            Bodies { read: checked(cx, read), fixed: None }
        }
    }
}

/// Adds the type's `validate`, if it has one, to `read`.
fn checked(cx: &Context, read: TokenStream) -> TokenStream {
    let Some(function) = &cx.container.attrs.validate else { return read };
    let unlink = quote!(<Self as __xdr::XdrDecode>::__unlink);
    validated(&quote!(Self), function, &cx.container.name(), &read, &unlink)
}

fn validated(
    ty: &impl ToTokens,
    function: &Path,
    path: &str,
    read: &TokenStream,
    unlink: &TokenStream,
) -> TokenStream {
    let verdict = verdict(function, &quote!(__value), &quote!(__offset), path);
    quote!(__p::read_validated::<#ty>(__decoder, |__decoder| { #read }, |__value, __offset| #verdict, #unlink))
}

/// Reads a `ty` that has no bound.
fn read_whole(cx: &Context, ty: &Type, path: &str) -> TokenStream {
    let reader: TokenStream = owned::reader(cx, ty);
    match cx.container.attrs.is_owned {
        true => quote!(#reader read_max(__decoder, __p::u32::MAX, #path)),
        false => quote!(#reader read(__decoder, #path)),
    }
}

/// Reads field number `index` from `__decoder`, through each of its layers.
pub fn read_field(cx: &Context, fields: &[Field], index: usize) -> TokenStream {
    let field = &fields[index];
    let (path, ty) = (&field.path, field.ty());
    let reader: TokenStream = owned::reader(cx, ty);
    let max = checks::max(cx.container, field.form.max());
    let mut read = match &field.form {
        Form::Bare if may_start_run(fields, index) => {
            quote!(#reader read_part(__decoder, __layout, #index))
        }
        Form::Max(_) => quote!(#reader read_max(__decoder, #max, #path)),
        Form::List(_) => quote!(#reader read_list(__decoder, #max, #path)),
        Form::With(module, _) => {
            let function = quote_spanned!(module.span()=> #module::decode);
            quote!(__p::read_with::<#ty>(__decoder, #function, #path))
        }
        Form::Bare | Form::Skip | Form::Unknown => read_whole(cx, ty, path),
    };
    let unlink = |ty: &Type| chains::unlinker(cx, field, ty);
    if let Some(Opaque { max, extensible }) = &field.opaque {
        let (max, unlink) = (checks::max(cx.container, max.as_ref()), unlink(ty));
        read = quote!(__p::read_opaque::<#ty>(__decoder, (#max, #extensible), #path, |__decoder| #read, #unlink));
    }
    if field.may_be_absent() {
        read = read_if(field, &read);
    }
    match &field.validate {
        Some(function) => {
            validated(&field.input.ty, function, path, &read, &unlink(&field.input.ty))
        }
        None => read,
    }
}

/// Reads `fields` and returns the value that `name` makes of them. A chain's link is left empty.
fn construct(cx: &Context, name: &TokenStream, fields: &[Field], origin: Origin) -> TokenStream {
    let is_link = |field: &Field| cx.container.is_link(field);
    let members = fields.iter().map(|field| &field.member);
    let values = fields.iter().enumerate().map(|(index, field)| {
        let (codec, path) = (cx.codec(field), &field.path);
        match origin {
            _ if is_link(field) => quote!(__p::None),
            _ if field.is_holder || !field.on_wire() => cx.unread(field),
            Origin::Fixed => {
                let checked: TokenStream = tried(&quote!(#codec::take(__fixed, #path)));
                quote!(if #codec::TAKES_ANY { #codec::take_any(__fixed) } else { #checked })
            }
            Origin::Decoder => tried(&read_field(cx, fields, index)),
        }
    });
    let mut values: Vec<TokenStream> = values.collect();
    let Origin::Decoder = origin else { return quote!(__p::Ok(#name { #(#members: #values),* })) };

    // A field that may hold a chain is guarded for as long as a later one can fail.
    let last = fields.iter().rposition(|field| field.on_wire() && !is_link(field)).unwrap_or(0);
    let guarded = |index: usize| index < last && chains::may_hold(cx, &fields[index]);
    let (mut reads, mut guards) = (Vec::new(), Vec::new());
    for index in (0..=last).filter(|_| (0..last).any(guarded)) {
        let field = binding(index);
        let value = std::mem::replace(&mut values[index], quote!(#field));
        if guarded(index) {
            let (codec, guard) =
                (cx.codec_of(&fields[index].input.ty), format_ident!("__guard{index}"));
            reads.push(quote!(let mut #field = #value; let #guard = #codec::guard(&mut #field);));
            guards.push(quote!(__p::forget(#guard);));
        } else {
            reads.push(quote!(let #field = #value;));
        }
    }
    let layout = cx.bind_layout(fields);
    quote!(#layout #(#reads)* #(#guards)* __p::Ok(#name { #(#members: #values),* }))
}
