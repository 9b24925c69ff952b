//! `impl XdrEncode`.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use syn::Type;

use super::cases::{Cases, value_of};
use super::fields::{binding, may_be_fixed, may_start_run, pattern, tried, verdict};
use super::{Context, bitmap, checks};
use crate::bound;
use crate::model::{Data, Field, Form, Variant};
use crate::tokens::ours;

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
    let generics = bound::encoding(container);
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let (name, layout, checks, inline) =
        (ours(&container.input.ident), cx.layout(), checks::types(cx), cx.inline());
    let validate = container.attrs.validate.as_ref().map(|function| {
        let verdict = tried(&verdict(
            function,
            &quote!(self),
            &quote!(__encoder.offset()),
            &container.name(),
        ));
        quote!(#verdict;)
    });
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
                #validate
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

fn of_wire(cx: &Context, wire: &Type) -> Bodies {
    let (codec, name) = (cx.codec_of(wire), cx.container.name());
    let convert = quote_spanned!(wire.span()=> converted::<Self, #wire>);
    let value = quote!(&__p::#convert(self));
    Bodies {
        write: quote!(#codec::write(#value, __encoder, #name)),
        len: quote!(#codec::add_len(__len, #value)),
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
        let bodies = of_fields(cx, fields, fields.len(), &access);
        return if fields.iter().all(may_be_fixed) && cx.container.attrs.validate.is_none() {
            or_fixed(cx, fields, &access, bodies)
        } else {
            bodies
        };
    };
    let count = fields.iter().take_while(|field| field.member != link.member).count();
    let Bodies { write, len, .. } = of_fields(cx, fields, count, &of(quote!(__node)));
    let Field { path, member, .. } = link;
    let next = quote!(|__node| &__node.#member);
    Bodies {
        write: quote!(__p::write_linked(self, __encoder, #path, |__node, __encoder| { #write }, #next)),
        len: quote!(__p::linked_len(self, __len, |__node, __len| { #len }, #next)),
        fixed: None,
    }
}

fn of_bitmap(cx: &Context, fields: &[Field], access: Access) -> Bodies {
    let (bits, present) = (bitmap::bits(cx), bitmap::present(cx));
    let write =
        bitmap::choose(cx, |index| of_field(cx, fields, index, access).0, &quote!(__p::Ok(())));
    let end = bitmap::choose(cx, |index| of_field(cx, fields, index, access).1, &quote!(__len));
    Bodies {
        write: quote!(#bits.write(__encoder, #present, |__encoder, __index| #write)),
        len: quote!(#bits.end(__len, #present, |__len, __index| #end)),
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

/// One match finds the discriminant, and a second writes what follows it.
fn of_enum(cx: &Context, cases: &Cases) -> Bodies {
    let (union, word) = (cases.bind(cx), cases.word_of_self(&cx.direction()));
    if cx.is_fixed_enum() {
        return Bodies {
            write: quote!(__p::write_fixed(self, __encoder)),
            len: quote!(__len.saturating_add(4)),
            fixed: Some(quote!(#union __p::Encode::<__p::u32>::put(&#word, &mut __bytes);)),
        };
    }
    let [mut holders, mut payloads, mut lens] = [const { Vec::new() }; 3];
    for (variant, range) in cases.arms() {
        let (fields, bound) = (&variant.fields, pattern(&quote!(Self), variant));
        if variant.holds_discriminant() {
            let check = tried(&check_held(cx, variant, range));
            holders.push(quote!(#bound => #check,));
        }
        if variant.payload().next().is_some() {
            let access = |index: usize, _: &Field| binding(index).into_token_stream();
            let Bodies { write, len, .. } = of_fields(cx, fields, fields.len(), &access);
            payloads.push(quote!(#bound => { #write }));
            lens.push(quote!(#bound => { #len }));
        }
    }
    let holders = (!holders.is_empty()).then(|| quote!(match self { #(#holders)* _ => {} }));
    let case = tried(&quote!(__p::write_case(__encoder, #word)));
    Bodies {
        write: quote!(#union #holders #case; match self { #(#payloads)* _ => __p::Ok(()) }),
        len: quote!(let __len = __len.saturating_add(4); match self { #(#lens)* _ => __len }),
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

/// Writes those of the first `count` of `fields` that follow any discriminant, and adds their length
/// to `__len`.
fn of_fields(cx: &Context, fields: &[Field], count: usize, access: Access) -> Bodies {
    let sent = (0..count).filter(|&index| fields[index].on_wire() && !fields[index].is_holder);
    let (mut writes, lens): (Vec<TokenStream>, Vec<TokenStream>) =
        sent.map(|index| of_field(cx, fields, index, access)).unzip();
    let last = writes.pop().unwrap_or_else(|| quote!(__p::Ok(())));
    let (layout, writes) = (cx.bind_layout(fields), writes.iter().map(tried));
    Bodies {
        write: quote!(#layout #(#writes;)* #last),
        len: quote!(#(let __len = #lens;)* __len),
        fixed: None,
    }
}

/// Writes field number `index` through each of its layers, and finds where it ends.
fn of_field(
    cx: &Context,
    fields: &[Field],
    index: usize,
    access: Access,
) -> (TokenStream, TokenStream) {
    let field = &fields[index];
    let (whole, codec, path) = (access(index, field), cx.codec(field), &field.path);
    let value = if field.may_be_absent() { quote!(__present) } else { whole.clone() };
    let max = checks::max(cx.container, field.form.max());
    let mut end = quote!(#codec::add_len(__len, #value));
    let mut write = match &field.form {
        Form::Bare if may_start_run(fields, index) => {
            quote!(#codec::write_part(#value, __encoder, __layout, #index))
        }
        Form::Max(_) => quote!(#codec::write_max(#value, __encoder, #max, #path)),
        Form::List(_) => {
            end = quote!(#codec::add_list_len(__len, #value));
            quote!(#codec::write_list(#value, __encoder, #max, #path))
        }
        Form::With(module, _) => {
            let function = quote_spanned!(module.span()=> #module::encode);
            let write = quote!(#function(#value, __encoder));
            end = quote!(__p::add_measured_len(__len, &|__encoder| #write));
            quote!(__p::within(#write, #path))
        }
        Form::Bare | Form::Skip | Form::Unknown => quote!(#codec::write(#value, __encoder, #path)),
    };
    if let Some(opaque) = &field.opaque {
        let max = checks::max(cx.container, opaque.max.as_ref());
        write = quote!(__p::write_opaque(__encoder, #max, #path, |__encoder| #write));
        end = quote!(__p::enclosed_end(__len, |__len| #end));
    }
    if field.may_be_absent() {
        let trailing =
            if field.trailing.is_some() { quote!(__p::Some(#path)) } else { quote!(__p::None) };
        write = quote!(__p::write_if(#whole, __encoder, #trailing, |#value, __encoder| #write));
        end = quote!(__p::end_if(#whole, __len, |#value, __len| #end));
    }
    if let Some(function) = &field.validate {
        let verdict = tried(&verdict(function, &whole, &quote!(__encoder.offset()), path));
        write = quote!({ #verdict; #write });
    }
    (write, end)
}
