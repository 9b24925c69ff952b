//! The cases of an enum or union, as constants that `xdr-core` resolves and checks.

use std::ops::Range;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{Context, Derive};
use crate::constant::Constant;
use crate::model::{Container, Field, Variant};
use crate::tokens::{call_at, ours, replace_self};

pub struct Cases<'a> {
    container: &'a Container<'a>,
    /// Every case: its arm, and its `discriminant` if it has one.
    all: Vec<(&'a Variant<'a>, Option<&'a Constant>)>,
    /// Whether a case depends on generics, so that it is known only once they are.
    generic: bool,
}

/// The local that holds the wire value of case number `index`.
pub fn word(index: usize) -> Ident {
    format_ident!("__word{index}")
}

/// A stable hash (FNV-1a), by which arms find the members of their names.
pub fn key(name: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    name.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

impl<'a> Cases<'a> {
    pub fn new(container: &'a Container<'a>) -> Self {
        let all: Vec<_> = container
            .variants()
            .iter()
            .filter(|variant| variant.sound)
            .flat_map(|variant| variant.cases().into_iter().map(move |case| (variant, case)))
            .collect();
        let generics = &container.input.generics;
        let generic =
            all.iter().filter_map(|(_, case)| *case).any(|case| case.depends_on(generics));
        Self { container, all, generic }
    }

    /// Each variant, with the places of its cases in `words`.
    pub fn arms(&self) -> impl Iterator<Item = (&'a Variant<'a>, Range<usize>)> {
        self.container.variants().iter().scan(0, |next, variant| {
            let start = *next;
            *next += variant.cases().len();
            Some((variant, start..*next))
        })
    }

    /// The free constants `__CASES` and `__UNION`, and one check for each thing that can be wrong.
    /// Being free, they are evaluated by `cargo check`, also for a generic type.
    pub fn items(&self, cx: &Context) -> TokenStream {
        if self.generic {
            return TokenStream::new();
        }
        let (count, name) = (self.all.len(), self.container.name());
        let table = replace_self(self.table(cx), &self.container.input.ident);
        // A view needs `XdrDecode`, which makes them.
        let checks = if cx.derive == Derive::View || self.container.attrs.is_generated {
            Vec::new()
        } else {
            self.checks()
        };
        quote! {
            const __CASES: &__p::Cases<#count> = &#table;
            const __UNION: &__p::Union<#count> = &__CASES.union(#name);
            #(const _: () = #checks;)*
        }
    }

    /// Binds `__union` within a method, and each case's [`word`].
    pub fn bind(&self, cx: &Context) -> TokenStream {
        let union = if self.generic {
            let (table, checks, name) = (self.table(cx), self.checks(), self.container.name());
            quote!(&const { let __cases = &#table; #(#checks;)* __cases.union(#name) })
        } else {
            quote!(__UNION)
        };
        let words = (0..self.all.len()).map(word);
        quote!(let __union = #union; let [#(#words),*] = __union.words;)
    }

    /// Evaluates the `arm` that `__word`, at `__offset`, selects, or else gives an error.
    pub fn choose(&self, arm: impl Fn(&Variant) -> TokenStream) -> TokenStream {
        let arms =
            self.arms().filter(|(variant, _)| !variant.is_default()).map(|(variant, range)| {
                let (words, body) = (range.map(word), arm(variant));
                quote!(_ if #(__word == #words)||* => #body)
            });
        let default = self.container.variants().iter().find(|variant| variant.is_default());
        let otherwise = default.map_or(quote!(__p::Err(__union.unknown(__word, __offset))), &arm);
        quote!(match () { #(#arms)* _ => #otherwise })
    }

    /// The block for one arm. A debug build gives every temporary of a function its own place on the
    /// stack, so that one function for all arms would be as large as all of them together.
    pub fn in_own_frame(&self, body: &TokenStream) -> TokenStream {
        match self.container.variants() {
            [first, second] if first.payload().next().and(second.payload().next()).is_none() => {
                quote!({ #body })
            }
            [_] => quote!({ #body }),
            _ => quote!({ (|| { #body })() }),
        }
    }

    /// The discriminant of `self` as a word, in the given `direction`.
    pub fn word_of_self(&self, direction: &TokenStream) -> TokenStream {
        let arms = self.arms().map(|(variant, range)| {
            let name = ours(&variant.input.ident);
            match variant.holder() {
                Some(Field { member, .. }) => {
                    let value = value_of(&quote!(__held), direction);
                    quote!(Self::#name { #member: __held, .. } => __p::word_of(#value))
                }
                None => {
                    let word = word(range.start);
                    quote!(Self::#name { .. } => #word)
                }
            }
        });
        quote!(match self { #(#arms,)* })
    }

    fn table(&self, cx: &Context) -> TokenStream {
        let (direction, switch) = (cx.direction(), self.container.switch());
        let labelled = self.all.iter().any(|(_, case)| case.is_some());
        let is_quiet = cx.is_quiet();
        let cases = self.all.iter().map(|&(variant, case)| {
            let arm = variant.name();
            let (key, number) = (key(&arm), self.number(variant));
            let label = label(case, &direction);
            let numbered = variant.input.discriminant.is_some() && !variant.holds_discriminant();
            quote!(__p::Case { arm: #arm, key: #key, label: #label, number: #number, numbered: #numbered })
        });
        quote! {
            __p::Cases::new(__p::Probe::<#direction, #switch, _>::new().domain(), #labelled, #is_quiet, &[#(#cases),*])
        }
    }

    /// The variant's discriminant in Rust, as an `i128`.
    fn number(&self, variant: &Variant) -> TokenStream {
        if let Some(number) = literal_number(variant) {
            return Literal::i128_unsuffixed(number).into_token_stream();
        }
        let (base, distance) = &variant.number;
        let base = base.as_ref().map(Constant::operand);
        let repr = self.container.repr().unwrap_or_else(|| format_ident!("isize"));
        let distance = Literal::usize_unsuffixed(*distance);
        quote!((__p::identity::<__p::primitive::#repr> #base as __p::i128 + #distance))
    }

    fn checks(&self) -> Vec<TokenStream> {
        let Container { attrs, .. } = self.container;
        let cases = if self.generic { quote!(__cases) } else { quote!(__CASES) };
        let numbered = attrs.switch.is_none() && self.all.iter().all(|(_, case)| case.is_none());
        // An unsigned `repr` has no negative numbers to begin with.
        let safe = i128::from(i32::MIN)..=i32::MAX.into();
        let mut checks = Vec::new();
        for (index, &(variant, case)) in self.all.iter().enumerate() {
            // Most cases are small numbers of Rust's, which the compiler keeps distinct.
            let small = literal_number(variant).is_some_and(|n| safe.contains(&n));
            let place = match (case, &variant.input.discriminant) {
                _ if numbered && small => continue,
                (Some(case), _) => case.to_token_stream(),
                (None, Some((_, number))) => number.to_token_stream(),
                (None, None) => variant.input.ident.to_token_stream(),
            };
            checks.push(call_at(place, quote!(__p::Cases::check_case), quote!(#cases, #index)));
        }
        if let Some(switch) = &attrs.switch {
            let written = switch.to_token_stream().to_string().replace(' ', "");
            let exhaustive = attrs.partial.is_none()
                && self.container.variants().iter().all(|arm| arm.sound && !arm.is_default());
            let arguments = quote!(#cases, #written, #exhaustive);
            checks.push(call_at(switch, quote!(__p::Cases::check_switch), arguments));
        }
        checks
    }
}

fn literal_number(variant: &Variant) -> Option<i128> {
    let (base, distance) = &variant.number;
    base.as_ref().map_or(Some(0), Constant::literal)?.checked_add(*distance as i128)
}

fn label(case: Option<&Constant>, direction: &TokenStream) -> TokenStream {
    match case {
        None => quote!(__p::Label::Implicit),
        Some(case) if case.is_arithmetic() => {
            let value = case.wide();
            quote!(__p::Label::Integer(#value))
        }
        Some(case) => {
            let case = case.operand();
            let value = value_of(&quote!(__case), direction);
            quote!({
                let __case = &#case;
                __p::Label::Typed(#value, __p::probe::<#direction, _, _>(__case).domain())
            })
        }
    }
}

/// The number that `reference`, to a value of a switch type, stands for.
pub fn value_of(reference: &TokenStream, direction: &TokenStream) -> TokenStream {
    quote!(__p::probe::<#direction, _, _>(#reference).reader().value(#reference))
}
