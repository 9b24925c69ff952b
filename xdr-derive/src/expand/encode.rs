//! `impl XdrEncode`.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::cases::{Cases, value_of, word};
use super::fields::{bare_pattern, binding, may_be_fixed, may_start_run, pattern, tried};
use super::{Context, checks};
use crate::bound;
use crate::model::{Data, Field, Form, Variant};
use crate::tokens::ours;

/// The bodies of `encode_to`, `__end` and, if the layout could be fixed, `__encode_fixed`.
struct Bodies {
    write: TokenStream,
    len: TokenStream,
    fixed: Option<TokenStream>,
}

/// Gives a reference to a field, from its index.
type Access<'a> = &'a dyn Fn(usize, &Field) -> TokenStream;

pub fn expand(cx: &Context) -> TokenStream {
    let container = cx.container;
    let Bodies { write, len, fixed } = match (&container.data, &cx.cases) {
        (Data::Struct(fields), _) if !cx.refused => of_struct(cx, fields),
        (_, Some(cases)) if !cx.refused => of_enum(cx, cases),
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
    let generics = bound::encoding(container);
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let (name, layout, checks, inline) =
        (ours(&container.input.ident), cx.layout(), checks::types(cx), cx.inline());
    let unbounded = container.input.generics.split_for_impl().2;
    quote! {
        #[automatically_derived]
        impl #parameters __p::Checked for #name #arguments #unbounded {}

        #[automatically_derived]
        impl #parameters __xdr::XdrEncode for #name #arguments #predicates {
            const __LAYOUT: __p::Layout = #layout;

            #inline
            fn encode_to(&self, __encoder: &mut __xdr::Encoder<'_>) -> __p::Result<(), __xdr::Error> {
                #checks
                #write
            }

            #inline
            fn __end(&self, __len: __p::usize) -> __p::usize {
                #len
            }

            #fixed
        }
    }
}

fn of_struct(cx: &Context, fields: &[Field]) -> Bodies {
    let packed = cx.container.is_packed();
    let of = |this: TokenStream| {
        move |_: usize, Field { member, .. }: &Field| {
            if packed { quote!(&{ #this.#member }) } else { quote!(&#this.#member) }
        }
    };
    let Some(link) = cx.container.link() else {
        let access = of(quote!(self));
        let bodies = of_fields(cx, fields, fields.len(), false, &access);
        return if fields.iter().all(may_be_fixed) {
            or_fixed(cx, fields, &access, bodies)
        } else {
            bodies
        };
    };
    let count = fields.iter().take_while(|field| field.member != link.member).count();
    let Bodies { write, len, .. } = of_fields(cx, fields, count, false, &of(quote!(__node)));
    let Field { path, member, .. } = link;
    let next = quote!(|__node| &__node.#member);
    Bodies {
        write: quote!(__p::write_linked(self, __encoder, #path, |__node, __encoder| { #write }, #next)),
        len: quote!(__p::linked_len(self, __len, |__node, __len| { #len }, #next)),
        fixed: None,
    }
}

/// Adds to a struct's `bodies` the way to take if its layout turns out to be fixed.
fn or_fixed(cx: &Context, fields: &[Field], access: Access, bodies: Bodies) -> Bodies {
    let Bodies { write, len, .. } = bodies;
    let puts =
        fields.iter().enumerate().filter(|(_, field)| field.on_wire()).map(|(index, field)| {
            let (codec, value) = (cx.codec(field), access(index, field));
            quote!(#codec::put(#value, &mut __bytes);)
        });
    let fixed = quote!(const { <Self as __xdr::XdrEncode>::__LAYOUT.is_fixed() });
    let write = quote!(if #fixed { __p::write_fixed(self, __encoder) } else { #write });
    Bodies { write, len, fixed: Some(puts.collect()) }
}

/// One match finds the discriminant, and a second writes what follows it. An arm that holds its
/// discriminant writes it as its first field instead.
fn of_enum(cx: &Context, cases: &Cases) -> Bodies {
    let [mut words, mut holders, mut payloads, mut lens] = [const { Vec::new() }; 4];
    for (variant, range) in cases.arms() {
        let (fields, holds) = (&variant.fields, variant.holds_discriminant());
        let (ty, word) = (quote!(Self), word(range.start));
        let (bare, bound) = (bare_pattern(&ty, variant), pattern(&ty, variant));
        let access = |index: usize, _: &Field| binding(index).into_token_stream();
        let Bodies { write, len, .. } = of_fields(cx, fields, fields.len(), !holds, &access);
        if holds {
            let check = tried(&check_held(cx, variant, range));
            holders.push(quote!(#bound => { #check; #write }));
            words.push(quote!(#bare => 0));
        } else {
            words.push(quote!(#bare => #word));
        }
        if fields.iter().any(Field::on_wire) {
            payloads.extend((!holds).then(|| quote!(#bound => { #write })));
            lens.push(quote!(#bound => { #len }));
        }
    }
    let (union, word) = (cases.bind(cx), quote!(match self { #(#words,)* }));
    if cx.is_fixed_enum() {
        let put = quote!(#union __p::Encode::<__p::u32>::put(&#word, &mut __bytes););
        return Bodies {
            write: quote!(__p::write_fixed(self, __encoder)),
            len: quote!(__len.saturating_add(4)),
            fixed: Some(put),
        };
    }
    let case = tried(&quote!(__p::write_case(__encoder, __word)));
    let others = quote!(let __word = #word; #case; match self { #(#payloads)* _ => __p::Ok(()) });
    let write = if holders.is_empty() {
        others
    } else {
        quote!(match self { #(#holders)* _ => { #others } })
    };
    Bodies {
        write: quote!(#union #write),
        len: quote!(match self { #(#lens)* _ => __len.saturating_add(4) }),
        fixed: None,
    }
}

/// Checks that the discriminant which `variant` holds selects it.
fn check_held(cx: &Context, variant: &Variant, Range { start, end }: Range<usize>) -> TokenStream {
    let value = value_of(&binding(0).into_token_stream(), &cx.direction());
    let listed = !variant.is_default();
    let words = if listed { quote!(&__union.words[#start..#end]) } else { quote!(&__union.words) };
    let path = format!("{}.{}", cx.container.name(), variant.name());
    quote!(__p::check_held(__encoder, #value, #words, #listed, #path))
}

/// Writes the first `count` of `fields`, and adds their length to `__len`, perhaps `after_case`.
fn of_fields(
    cx: &Context,
    fields: &[Field],
    count: usize,
    after_case: bool,
    access: Access,
) -> Bodies {
    let mut writes = Vec::new();
    let mut lens = Vec::from_iter(after_case.then(|| quote!(__len.saturating_add(4))));
    for (index, field) in fields.iter().enumerate().take(count) {
        let (value, codec, path) = (access(index, field), cx.codec(field), &field.path);
        let max = checks::max(cx.container, field);
        let mut add = quote!(#codec::add_len(__len, #value));
        writes.push(match &field.form {
            Form::Plain if may_start_run(fields, index) => {
                quote!(#codec::write_part(#value, __encoder, __layout, #index))
            }
            Form::Plain => quote!(#codec::write(#value, __encoder, #path)),
            Form::Max(_) => quote!(#codec::write_max(#value, __encoder, #max, #path)),
            Form::List(_) => {
                add = quote!(#codec::add_list_len(__len, #value));
                quote!(#codec::write_list(#value, __encoder, #max, #path))
            }
            Form::With(module, _) => {
                let function = quote_spanned!(module.span()=> #module::encode);
                let write = quote!(#function(#value, __encoder));
                add = quote!(__p::add_measured_len(__len, &|__encoder| #write));
                quote!(__p::within(#write, #path))
            }
            Form::Skip | Form::Unknown => continue,
        });
        lens.push(add);
    }
    let last = writes.pop().unwrap_or_else(|| quote!(__p::Ok(())));
    let (layout, writes) = (cx.bind_layout(fields), writes.iter().map(tried));
    Bodies {
        write: quote!(#layout #(#writes;)* #last),
        len: quote!(#(let __len = #lens;)* __len),
        fixed: None,
    }
}
