//! `impl XdrDecode`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Type;

use super::cases::Cases;
use super::fields::{binding, may_start_run, tried};
use super::form::{Form, verdict};
use super::{Context, bitmap, chains, checks};
use crate::bound;
use crate::model::{Data, Field, Variant};
use crate::tokens::{call_at, is_primitive};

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

    let (generics, de) = bound::decoding(container);
    let (layout, checks, inline, unlink) =
        (cx.layout(), checks::types(cx), cx.inline(), chains::unlink(cx));
    let items = quote! {
        const __LAYOUT: __p::Layout = #layout;

        #inline
        fn decode_from(__decoder: &mut __xdr::Decoder<#de>) -> __p::Result<Self, __xdr::Error> {
            #checks
            #read
        }

        #fixed
        #unlink
    };
    cx.implement(quote!(__xdr::XdrDecode<#de>), &generics, items)
}

fn of_wire(cx: &Context, wire: &Type) -> Bodies {
    let name: String = cx.container.name();
    let read: TokenStream = read_bare(cx, wire, &name);
    let arguments = quote!(__decoder, #name, |__decoder| #read);
    let read = call_at(wire, quote!(__p::read_converted::<_, Self>), arguments);
    Bodies { read: checked(cx, read), fixed: None }
}

fn of_struct(cx: &Context, fields: &[Field]) -> Bodies {
    let read = construct(cx, &quote!(Self), fields, Origin::Decoder);
    if let Some(Field { path, member, .. }) = cx.container.link() {
        let next = quote!(|__node| &mut __node.#member);
        let read = quote!(__p::read_chain(__decoder, #path, |__decoder| { #read }, #next));
        return Bodies { read, fixed: None };
    }
    if !cx.may_be_fixed(fields) {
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
        let value = construct(cx, &variant.path(), &variant.fields, origin);
        if let Origin::Fixed = origin { quote!({ #value }) } else { cases.in_own_frame(&value) }
    };
    let (words, choice) = (cases.bind(cx), cases.choose(arm));
    match origin {
        Origin::Fixed => Bodies {
            read: quote!(__p::read_fixed(__decoder)),
            fixed: Some(quote!(#words let __word = __fixed.peek_case(); #choice)),
        },
        Origin::Decoder => {
            let name = cx.container.name();
            let case = tried(&quote!(__p::read_case(__decoder, #name)));
            let read = quote!(#words let (__word, __offset) = #case; #choice);
            Bodies { read: checked(cx, read), fixed: None }
        }
    }
}

/// Adds the type's `validate`, if it has one, to `read`.
fn checked(cx: &Context, read: TokenStream) -> TokenStream {
    let Some(function) = &cx.container.attrs.validate else { return read };
    let (name, verdict) = (cx.container.name(), verdict(function, &quote!(__value), &quote!(__at)));
    let (judge, unlink) = (
        quote!(|__value, __at| __p::within(#verdict, #name)),
        quote!(<Self as __xdr::XdrDecode>::__unlink),
    );
    quote!(__p::validate::read_validated::<Self>(__decoder, |__decoder| { #read }, #judge, #unlink))
}

/// Reads a `ty` that has no attributes.
fn read_bare(cx: &Context, ty: &Type, path: &str) -> TokenStream {
    if !cx.owns() {
        return quote!(__p::Decode::<#ty>::read(__decoder, #path));
    }
    let form = Form::bare(cx, ty);
    quote!(#form.read(__decoder, #path))
}

/// Reads field number `index` from `__decoder`.
fn read_field(cx: &Context, fields: &[Field], index: usize) -> TokenStream {
    let (field, path, ty) = (&fields[index], &fields[index].path, fields[index].ty());
    if may_start_run(fields, index) && (!cx.owns() || is_primitive(ty)) {
        return quote!(__p::Decode::<#ty>::read_part(__decoder, __layout, #index));
    } else if field.is_bare() {
        return read_bare(cx, ty, path);
    }
    let form = Form::of(cx, field);
    quote!(#form.read(__decoder, #path))
}

/// Reads `fields` and returns the value that `name` makes of them. A chain's link is left empty.
fn construct(cx: &Context, name: &TokenStream, fields: &[Field], origin: Origin) -> TokenStream {
    let is_link = |field: &Field| cx.container.is_link(field);
    let members = fields.iter().map(|field| &field.member);
    let values = fields.iter().enumerate().map(|(index, field)| {
        let (codec, path) = (cx.codec(field.ty()), &field.path);
        match origin {
            _ if is_link(field) => quote!(__p::None),
            _ if field.holds_case || !field.on_wire() => cx.unread(field),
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
                (cx.codec(&fields[index].input.ty), format_ident!("__guard{index}"));
            reads.push(quote!(let mut #field = #value; let #guard = #codec::guard(&mut #field);));
            guards.push(quote!(__p::forget(#guard);));
        } else {
            reads.push(quote!(let #field = #value;));
        }
    }
    let layout = cx.bind_layout(fields);
    quote!(#layout #(#reads)* #(#guards)* __p::Ok(#name { #(#members: #values),* }))
}
