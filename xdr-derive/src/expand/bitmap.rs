//! What the derives share for a bitmap struct: the table of its bits, and the choice of a field.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, Derive};
use crate::attr::Key;
use crate::constant::Constant;
use crate::model::Field;
use crate::tokens::{call_at, replace_self};

/// The fields that have a bit, each with its index among all fields.
pub fn chosen<'a>(cx: &Context<'a>) -> impl Iterator<Item = (usize, &'a Field<'a>, &'a Constant)> {
    let fields = cx.container.fields().enumerate();
    fields.filter_map(|(index, field)| Some((index, field, field.bit()?)))
}

fn is_generic(cx: &Context) -> bool {
    chosen(cx).any(|(.., bit)| bit.depends_on(&cx.container.input.generics))
}

/// The table, and one check of `bits` for each field.
fn table(cx: &Context, bits: &TokenStream) -> (TokenStream, Vec<TokenStream>) {
    let name = cx.container.name();
    let rows = chosen(cx).map(|(_, field, bit)| {
        let field_name = field.name();
        let number = bit.wide();
        let is_validated = field.has(Key::Validate);
        quote!(__p::Bit { name: #field_name, number: #number, is_validated: #is_validated })
    });
    let checks = chosen(cx)
        .enumerate()
        .map(|(index, (.., bit))| call_at(bit, quote!(__p::Bits::check), quote!(#bits, #index)));
    let is_checked = cx.derive != Derive::View && !cx.container.is_generated();
    (quote!(&__p::Bits::new(#name, [#(#rows),*])), checks.filter(|_| is_checked).collect())
}

/// The free constant `__BITS` and its checks, which `cargo check` evaluates, and `impl Bitmap`.
pub fn items(cx: &Context) -> TokenStream {
    if cx.container.attrs.bitmap.is_none() {
        return TokenStream::new();
    }
    let constants = (!is_generic(cx) && !cx.refused).then(|| {
        let count = chosen(cx).count();
        let (table, checks) = table(cx, &quote!(__BITS));
        let table = replace_self(table, &cx.container.input.ident);
        quote!(const __BITS: &__p::Bits<#count> = #table; #(const _: () = #checks;)*)
    });
    let masks = (cx.derive == Derive::Encode).then(|| masks(cx));
    quote!(#constants #masks)
}

/// The table, within a method.
pub fn bits(cx: &Context) -> TokenStream {
    if !is_generic(cx) {
        return quote!(__BITS);
    }
    let (table, checks) = table(cx, &quote!(&__bits));
    quote!((&const { let __bits = *#table; #(#checks;)* __bits }))
}

/// Which fields of `self` are there.
pub fn present(cx: &Context) -> TokenStream {
    let members = chosen(cx).map(|(_, field, _)| &field.member);
    quote!(&[#(match self.#members { __p::Some(_) => true, __p::None => false }),*])
}

/// Evaluates `arm` for field number `__index` of the table.
pub fn choose(
    cx: &Context,
    arm: impl Fn(usize) -> TokenStream,
    otherwise: &TokenStream,
) -> TokenStream {
    let arms = chosen(cx).enumerate().map(|(number, (index, ..))| {
        let arm = arm(index);
        quote!(#number => #arm,)
    });
    quote!(match __index { #(#arms)* _ => #otherwise })
}

fn masks(cx: &Context) -> TokenStream {
    let bits = bits(cx);
    let count = chosen(cx).count();
    let clears = chosen(cx).enumerate().map(|(number, (_, Field { member, .. }, _))| {
        quote!(if !__bits.is_in(#number, __mask) { self.#member = __p::None; })
    });
    let present = present(cx);
    let bodies = [
        quote!(#bits.mask(&[true; #count])),
        quote!(#bits.mask(#present)),
        quote!(let __bits = #bits; #(#clears)*),
    ];
    let [full, mask, retain] =
        bodies.map(|body| if cx.refused { quote!(__p::refused()) } else { body });
    let items = quote! {
        fn full_mask() -> __p::Vec<__p::u32> {
            #full
        }

        fn mask(&self) -> __p::Vec<__p::u32> {
            #mask
        }

        fn retain(&mut self, __mask: &[__p::u32]) {
            #retain
        }
    };
    cx.implement(quote!(__xdr::bitmap::Bitmap), &cx.container.input.generics, items)
}
