//! `impl XdrEncode`.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::cases::Cases;
use super::form::{FormTokens, verdict};
use super::layout::may_start_run;
use super::locals::{binding, pattern, tried};
use super::{Context, bitmap, checks};
use crate::bound;
use crate::expression::earlier;
use crate::model::{Data, Field, Variant};

/// The bodies of `encode_to`, of `__end`, and of `__encode_fixed` if the layout could be fixed.
struct Bodies {
    write: TokenStream,
    len: TokenStream,
    fixed: Option<TokenStream>,
}

/// Gives a reference to a field, from its index.
type Access<'a> = &'a dyn Fn(usize, &Field) -> TokenStream;

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let Bodies { write, len, fixed } = match (cx.wire, &container.data, &cx.cases) {
        (Some(wire), ..) if !cx.refused => of_wire(cx, wire),
        (_, Data::Struct(fields), _) if !cx.refused => of_struct(cx, fields),
        (.., Some(cases)) if !cx.refused => of_enum(cx, cases),
        _ => Bodies { write: quote!(__p::refused()), len: quote!(__len), fixed: None },
    };
    let fixed = fixed.map(|body| {
        quote! {
            #[inline]
            fn __encode_fixed(&self, __bytes: &mut [__p::u8]) {
                let __p::Some(mut __bytes) = __p::room_for::<Self>(__bytes) else { return };
                #body
            }
        }
    });
    let layout = cx.layout();
    let checks = checks::types(cx);
    let inline = cx.inline();
    let validate = container.attrs.validate.as_ref().map(|function| {
        let name = container.name();
        let verdict = verdict(function, &quote!(self), &quote!(__encoder.offset()));
        let verdict = tried(&quote!(__p::within(#verdict, #name)));
        quote!(#verdict;)
    });
    let items = quote! {
        const __LAYOUT: __p::Layout = #layout;

        #inline
        fn encode_to(&self, __encoder: &mut __xdr::Encoder<'_>) -> __p::Result<(), __xdr::Error> {
            #checks
            #validate
            #write
        }

        #inline
        fn __end(&self, __len: __p::usize) -> __p::usize {
            #len
        }

        #fixed
    };
    cx.implement(quote!(__xdr::XdrEncode), &bound::encoding(container), items)
}

fn of_wire(cx: &Context, wire: &Type) -> Bodies {
    let form = FormTokens::bare(cx, wire);
    let name = cx.container.name();
    let convert = quote_spanned!(wire.span()=> converted::<Self, #wire>);
    let value = quote!(&__p::#convert(self));
    Bodies {
        write: quote!(#form.write(#value, __encoder, #name)),
        len: quote!(#form.end(#value, __len)),
        fixed: None,
    }
}

fn of_struct(cx: &Context, fields: &[Field]) -> Bodies {
    let packed = cx.container.is_packed();
    let of = |this: TokenStream| {
        move |_: usize, Field { member, .. }: &Field| {
            if packed { quote!(&{ #this.#member }) } else { quote!(&#this.#member) }
        }
    };
    if cx.is_bitmap() {
        return of_bitmap(cx, fields, &of(quote!(self)));
    }
    let Some(link) = cx.container.link() else {
        let access = of(quote!(self));
        let Bodies { write, len, .. } = of_fields(cx, fields, fields.len(), &access);
        if !cx.may_be_fixed(fields) {
            return Bodies { write, len, fixed: None };
        }
        let puts =
            fields.iter().enumerate().filter(|(_, field)| field.on_wire()).map(|(index, field)| {
                let ty = field.ty();
                let value = access(index, field);
                quote!(__p::Direct::<#ty>::put(#value, &mut __bytes);)
            });
        let fixed = quote!(const { <Self as __xdr::XdrEncode>::__LAYOUT.fixed });
        let write = quote!(if #fixed { __p::write_fixed(self, __encoder) } else { #write });
        return Bodies { write, len, fixed: Some(puts.collect()) };
    };
    let count = fields.iter().take_while(|field| field.member != link.member).count();
    let Bodies { write, len, .. } = of_fields(cx, fields, count, &of(quote!(__node)));
    let Field { path, member, .. } = link;
    let next = quote!(|__node| &__node.#member);
    Bodies {
        write: quote!(__p::write_chain(self, __encoder, #path, |__node, __encoder| { #write }, #next)),
        len: quote!(__p::chain_end(self, __len, |__node, __len| { #len }, #next)),
        fixed: None,
    }
}

fn of_bitmap(cx: &Context, fields: &[Field], access: Access) -> Bodies {
    let bits = bitmap::bits(cx);
    let present = bitmap::present(cx);
    let write =
        bitmap::choose(cx, |index| of_field(cx, fields, index, access).0, &quote!(__p::Ok(())));
    let end = bitmap::choose(cx, |index| of_field(cx, fields, index, access).1, &quote!(__len));
    Bodies {
        write: quote!(#bits.write(__encoder, #present, |__encoder, __index| #write)),
        len: quote!(#bits.end(__len, #present, |__len, __index| #end)),
        fixed: None,
    }
}

/// One match finds the discriminant, and a second writes what follows it.
fn of_enum(cx: &Context, cases: &Cases) -> Bodies {
    let words = cases.bind(cx);
    let word = cases.word_of(cx, &quote!(Self), &quote!(self));
    if cx.is_fixed_enum() {
        return Bodies {
            write: quote!(__p::write_fixed(self, __encoder)),
            len: quote!(__len.saturating_add(4)),
            fixed: Some(quote!(#words __p::Direct::<__p::u32>::put(&(#word), &mut __bytes);)),
        };
    }
    let mut held_checks = Vec::new();
    let mut payloads = Vec::new();
    let mut lens = Vec::new();
    for (variant, range) in cases.arms() {
        let fields = &variant.fields;
        let bound = pattern(&variant.path(), &variant.fields, |field| {
            field.on_wire() && (field.is_named || !field.holds_case)
        });
        if variant.holds_discriminant() {
            held_checks.push(check_held(cx, cases, variant, range));
        }
        if variant.has_data() {
            let access = |index: usize, _: &Field| binding(index).into_token_stream();
            let Bodies { write, len, .. } = of_fields(cx, fields, fields.len(), &access);
            payloads.push(quote!(#bound => { #write }));
            lens.push(quote!(#bound => { #len }));
        }
    }
    let held_checks =
        (!held_checks.is_empty()).then(|| quote!(match self { #(#held_checks)* _ => {} }));
    let case = tried(&quote!(__p::write_case(__encoder, __word)));
    Bodies {
        write: quote!(#words let __word = #word; #held_checks #case; match self { #(#payloads)* _ => __p::Ok(()) }),
        len: quote!(let __len = __len.saturating_add(4); match self { #(#lens)* _ => __len }),
        fixed: None,
    }
}

/// An arm that refuses `variant` if `__word`, which it holds, does not select it.
fn check_held(
    cx: &Context,
    cases: &Cases,
    variant: &Variant,
    its_cases: Range<usize>,
) -> TokenStream {
    let name = variant.path();
    let signed = cases.signed();
    let is_default = variant.is_default();
    let listed = cases.pattern(if is_default { 0..cases.count() } else { its_cases });
    let path = format!("{}.{}", cx.container.name(), variant.name());
    quote! {
        #name { .. } if match __word { #listed => #is_default, _ => !#is_default } => {
            return __p::Err(__p::wrong_arm(__encoder, __word, #signed, #path));
        }
    }
}

/// Writes those of the first `count` of `fields` that follow any discriminant, and adds their length
/// to `__len`.
fn of_fields(cx: &Context, fields: &[Field], count: usize, access: Access) -> Bodies {
    let sent = (0..count).filter(|&index| fields[index].on_wire() && !fields[index].holds_case);
    let (mut writes, lens): (Vec<TokenStream>, Vec<TokenStream>) =
        sent.map(|index| of_field(cx, fields, index, access)).unzip();
    let last = writes.pop().unwrap_or_else(|| quote!(__p::Ok(())));
    let layout = cx.bind_layout(fields);
    let writes = writes.iter();
    let named =
        fields.iter().enumerate().filter(|(_, field)| field.is_named).map(|(index, field)| {
            let local = earlier(index);
            let value = access(index, field);
            quote!(let #local = #value;)
        });
    let named: TokenStream = named.collect();
    Bodies {
        write: quote!(#layout #named #(if let __p::Err(__error) = #writes { return __p::Err(__error) })* #last),
        len: quote!(#named #(let __len = #lens;)* __len),
        fixed: None,
    }
}

/// Writes field number `index` and finds where it ends.
fn of_field(
    cx: &Context,
    fields: &[Field],
    index: usize,
    access: Access,
) -> (TokenStream, TokenStream) {
    let field = &fields[index];
    let value = access(index, &fields[index]);
    let path = &fields[index].path;
    let ty = field.ty();
    let form = FormTokens::of(cx, field);
    let write = match field.is_bare() {
        _ if may_start_run(fields, index) => {
            quote!(__p::Direct::<#ty>::write_part(#value, __encoder, __layout, #index))
        }
        true => quote!(__p::Direct::<#ty>::write(#value, __encoder, #path)),
        false => quote!(#form.write(#value, __encoder, #path)),
    };
    // Nothing can be missing from a generated type, so it needs no stand-in.
    let is_sure = cx.container.is_generated() && field.is_bare();
    let end = if is_sure { quote!(__xdr::XdrEncode::__end) } else { quote!(#form.end) };
    (write, quote!(#end(#value, __len)))
}
