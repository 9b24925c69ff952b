//! `impl XdrDecode`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Member, Type};

use super::cases::Cases;
use super::form::{FormTokens, verdict};
use super::layout::may_start_run;
use super::locals::{binding, tried};
use super::{Context, bitmap, chains, checks};
use crate::bound;
use crate::expression::earlier;
use crate::model::{Data, Field, Variant};
use crate::tokens::{call_at, is_primitive};

/// The bodies of `decode_from`, and of `__decode_fixed` if the layout could be fixed.
type Bodies = (TokenStream, Option<TokenStream>);

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let (read, fixed) = match (cx.wire, &container.data, &cx.cases) {
        (Some(wire), ..) if !cx.refused => of_wire(cx, wire),
        (_, Data::Struct(fields), _) if !cx.refused && cx.is_bitmap() => of_bitmap(cx, fields),
        (_, Data::Struct(fields), _) if !cx.refused => of_struct(cx, fields),
        (.., Some(cases)) if !cx.refused => of_enum(cx, cases),
        _ => (quote!(__p::refused()), None),
    };
    let fixed = fixed.map(|body| {
        quote! {
            #[inline]
            fn __decode_fixed(__bytes: &[__p::u8], __offset: __p::usize) -> __p::Result<Self, __xdr::Error> {
                #body
            }
        }
    });

    let (generics, de) = bound::decoding(container);
    let layout = cx.layout();
    let checks = checks::types(cx);
    let inline = cx.inline();
    let unlink = chains::unlink(cx);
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
    let name = cx.container.name();
    let read = read_bare(cx, wire, &name);
    let arguments = quote!(__decoder, #name, |__decoder| #read);
    let read = call_at(wire, quote!(__p::read_converted::<_, Self>), arguments);
    (checked(cx, read), None)
}

fn of_struct(cx: &Context, fields: &[Field]) -> Bodies {
    let read =
        wrapped(cx, &quote!(Self), fields).unwrap_or_else(|| construct(cx, &quote!(Self), fields));
    if let Some(Field { path, member, .. }) = cx.container.link() {
        let next = quote!(|__node| &mut __node.#member);
        let read = quote!(__p::read_chain(__decoder, #path, |__decoder| { #read }, #next));
        return (read, None);
    }
    if !cx.may_be_fixed(fields) {
        return (checked(cx, read), None);
    }
    let fixed = quote!(const { <Self as __xdr::XdrDecode>::__LAYOUT.is_read_whole::<Self>() });
    let takes = fields.iter().map(|field @ Field { member, path, .. }| {
        let ty: &Type = field.ty();
        let checked = tried(&quote!(__p::Direct::<#ty>::take(__fixed, #path)));
        let taken = quote!(if __p::Direct::<#ty>::TAKES_ANY { __p::Direct::<#ty>::take_any(__fixed) } else { #checked });
        let value = if field.on_wire() { taken } else { cx.unread(field) };
        quote!(#member: #value)
    });
    let read = quote!(if #fixed { __p::read_fixed(__decoder) } else { #read });
    let bytes =
        tried(&quote!(__p::Fixed::new(__bytes, __offset, &<Self as __xdr::XdrDecode>::__LAYOUT)));
    (read, Some(quote!(let __fixed = &mut #bytes; __p::Ok(Self { #(#takes),* }))))
}

fn of_bitmap(cx: &Context, fields: &[Field]) -> Bodies {
    let members = fields.iter().map(|field| &field.member);
    let empty = fields
        .iter()
        .map(|field| if field.on_wire() { quote!(__p::None) } else { cx.unread(field) });
    let arm = |index: usize| {
        let member = &fields[index].member;
        let read = read_field(cx, fields, index);
        quote!(__p::Result::map(#read, |__field| __whole.#member = __field))
    };
    let bits = bitmap::bits(cx);
    let choice = bitmap::choose(cx, arm, &quote!(__p::Ok(())));
    let filled = tried(&quote! {
        #bits.read(__decoder, &mut __whole, |__whole, __decoder, __index, __is_present| #choice, <Self as __xdr::XdrDecode>::__unlink)
    });
    let read = quote!(let mut __whole = Self { #(#members: #empty),* }; #filled; __p::Ok(__whole));
    (checked(cx, read), None)
}

/// A debug build gives each arm's value its own place on the stack. So the arms without data share one,
/// and the others return at once.
fn of_enum(cx: &Context, cases: &Cases) -> Bodies {
    let choice = cases.choose(|variant| {
        let path = variant.path();
        let fields = &variant.fields[..];
        if !variant.has_data() {
            return cx.without_data(&path, fields);
        }
        let read = wrapped(cx, &path, fields)
            .unwrap_or_else(|| cases.in_own_frame(variant, &construct(cx, &path, fields)));
        quote!(return #read)
    });
    let has_empty = !cx.container.variants().iter().all(Variant::has_data);
    let words = cases.bind(cx);
    let choice = if has_empty { quote!(__p::Ok(#choice)) } else { choice };
    if cx.is_fixed_enum() {
        let fixed = quote!(#words let __word = __p::fixed_case(__bytes); #choice);
        return (quote!(__p::read_fixed(__decoder)), Some(fixed));
    }
    let name = cx.container.name();
    let case = tried(&quote!(__p::read_case::<true>(__decoder, #name)));
    (checked(cx, quote!(#words let (__word, __offset) = #case; #choice)), None)
}

/// Reads a tuple of one field without attributes in one call, which is far less to compile.
fn wrapped(cx: &Context, name: &TokenStream, fields: &[Field]) -> Option<TokenStream> {
    let [field @ Field { member: Member::Unnamed(_), path, .. }] = fields else { return None };
    let ty = field.ty();
    let is_direct = field.is_bare() && !cx.owns() && !cx.container.is_link(field);
    is_direct.then(|| quote!(__p::Direct::<#ty>::read_as(__decoder, #path, #name)))
}

/// Adds the type's `validate`, if it has one, to `read`.
fn checked(cx: &Context, read: TokenStream) -> TokenStream {
    let Some(function) = &cx.container.attrs.validate else { return read };
    let name = cx.container.name();
    let verdict = verdict(function, &quote!(__value), &quote!(__at));
    let judge = quote!(|__value, __at| __p::within(#verdict, #name));
    let unlink = quote!(<Self as __xdr::XdrDecode>::__unlink);
    quote!(__p::validate::read_validated::<Self>(__decoder, |__decoder| { #read }, #judge, #unlink))
}

/// Reads a `ty` that has no attributes.
fn read_bare(cx: &Context, ty: &Type, path: &str) -> TokenStream {
    if !cx.owns() {
        return quote!(__p::Direct::<#ty>::read(__decoder, #path));
    }
    let form = FormTokens::bare(cx, ty);
    quote!(#form.read(__decoder, #path))
}

/// Reads field number `index` from `__decoder`.
pub fn read_field(cx: &Context, fields: &[Field], index: usize) -> TokenStream {
    let field = &fields[index];
    let path = &fields[index].path;
    let ty = fields[index].ty();
    if may_start_run(fields, index) && (!cx.owns() || is_primitive(ty)) {
        return quote!(__p::Direct::<#ty>::read_part(__decoder, __layout, #index));
    } else if field.is_bare() {
        return read_bare(cx, ty, path);
    }
    let form = FormTokens::of(cx, field);
    quote!(#form.read(__decoder, #path))
}

/// Reads `fields` and returns the value that `name` makes of them. A chain's link is left empty.
fn construct(cx: &Context, name: &TokenStream, fields: &[Field]) -> TokenStream {
    let is_link = |field: &Field| cx.container.is_link(field);
    let members = fields.iter().map(|field| &field.member);
    let value = |(index, field): (usize, &Field)| match field.holds_case || !field.on_wire() {
        true => cx.unread(field),
        false if is_link(field) => quote!(__p::None),
        false => tried(&read_field(cx, fields, index)),
    };
    let mut values: Vec<TokenStream> = fields.iter().enumerate().map(value).collect();

    // If a later field fails, a linked list in an earlier one must be freed in a loop. So each field
    // that may hold one gets a guard, up to the last field that can fail.
    let last = fields.iter().rposition(|field| field.on_wire() && !is_link(field)).unwrap_or(0);
    let guarded = |index: usize| index < last && chains::may_hold(cx, &fields[index]);
    let mut reads = Vec::new();
    let mut guards = Vec::new();
    let needs_locals = (0..last).any(|index| guarded(index) || fields[index].is_named);
    for index in (0..=last).filter(|_| needs_locals) {
        let field = binding(index);
        let guard = format_ident!("__guard{index}");
        let value = std::mem::replace(&mut values[index], quote!(#field));
        if guarded(index) {
            let ty: &Type = &fields[index].input.ty;
            reads.push(quote!(let mut #field = #value; let #guard = __p::Direct::<#ty>::guard(&mut #field);));
            guards.push(quote!(__p::forget(#guard);));
        } else {
            reads.push(quote!(let #field = #value;));
        }
        if fields[index].is_named {
            let local = earlier(index);
            let place = if guarded(index) { quote!(*#guard.0) } else { quote!(#field) };
            reads.push(quote!(let #local = &#place;));
        }
    }
    let layout = cx.bind_layout(fields);
    quote!(#layout #(#reads)* #(#guards)* __p::Ok(#name { #(#members: #values),* }))
}
