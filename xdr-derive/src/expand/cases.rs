//! The discriminants of an enum or union.
//!
//! If the derive can see their numbers, or `include_xdr!` has worked them out, they are *settled* and are
//! written as literals. Otherwise it writes a table of constants, which `xdr-core` resolves and checks.

use std::ops::Range;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{Context, Derive};
use crate::attr::Generated;
use crate::constant::Constant;
use crate::model::{Container, Field, Variant};
use crate::tokens::{call_at, ours, replace_self};

pub struct Cases<'a> {
    container: &'a Container<'a>,
    /// Every case: its arm, and its `discriminant` if it has one.
    all: Vec<(&'a Variant<'a>, Option<&'a Constant>)>,
    /// Whether a case depends on generics, so that it is known only once they are.
    generic: bool,
    /// Whether the switch is signed, and each case's word, if they are known to be right.
    settled: Option<(bool, Vec<u32>)>,
}

/// A stable hash (FNV-1a), by which arms find the members of their names. `xdr-core` has the same.
fn key(name: &str) -> u64 {
    name.bytes().fold(0, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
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
        // Rust keeps its own numbers distinct, and an unsigned `repr` has no negative ones.
        let signed = container.repr().is_none_or(|repr| repr != "u32");
        let word_of = |&(variant, case): &(&Variant, Option<&Constant>)| {
            let number = literal_number(variant).filter(|_| case.is_none())?;
            i32::try_from(number).ok().map(|number| number as u32)
        };
        let settled = match &container.attrs.generated {
            Some(Generated::Cases(signed, words)) => Some((*signed, words.clone())),
            _ if container.attrs.switch.is_some() => None,
            _ => all.iter().map(word_of).collect::<Option<_>>().map(|words| (signed, words)),
        };
        Self {
            container,
            settled: settled.filter(|(_, words)| words.len() == all.len()),
            all,
            generic,
        }
    }

    /// The word of case number `index`, after [`bind`](Self::bind).
    pub fn word(&self, index: usize) -> TokenStream {
        match &self.settled {
            Some((_, words)) => words[index].to_token_stream(),
            None => format_ident!("__word{index}").into_token_stream(),
        }
    }

    /// Whether the switch is signed, likewise.
    pub fn signed(&self) -> TokenStream {
        self.settled.as_ref().map_or(quote!(__signed), |(signed, _)| quote!(#signed))
    }

    /// A pattern for `__word` if it is among these `cases`.
    pub fn pattern(&self, cases: Range<usize>) -> TokenStream {
        match (cases.is_empty(), cases.map(|index| self.word(index))) {
            (true, _) => quote!(_ if false),
            (_, words) if self.settled.is_some() => quote!(#(#words)|*),
            (_, words) => quote!(_ if #(__word == #words)||*),
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Each variant, with the places of its cases in `words`.
    pub fn arms(&self) -> impl Iterator<Item = (&'a Variant<'a>, Range<usize>)> {
        self.container.variants().iter().scan(0, |next, variant| {
            let start = *next;
            *next += variant.cases().len();
            Some((variant, start..*next))
        })
    }

    /// The free constant `__CASES`, and one check for each thing that can be wrong. Being free, they are
    /// evaluated by `cargo check`, also for a generic type.
    pub fn items(&self, cx: &Context) -> TokenStream {
        if self.generic || self.settled.is_some() {
            return TokenStream::new();
        }
        let count = self.count();
        let table = replace_self(self.table(cx), &self.container.input.ident);
        // A view needs `XdrDecode`, which makes them.
        let checks = if cx.derive == Derive::View { Vec::new() } else { self.checks() };
        quote! {
            const __CASES: &__p::Cases<#count> = &#table;
            const __WORDS: ([__p::u32; #count], __p::bool) = (__CASES.words, __CASES.switch.signed);
            #(const _: () = #checks;)*
        }
    }

    /// Binds each case's [`word`](Self::word) within a method.
    pub fn bind(&self, cx: &Context) -> TokenStream {
        let words = (0..self.count()).map(|index| self.word(index));
        let all = match self.generic {
            _ if self.settled.is_some() => return TokenStream::new(),
            true => {
                let table = self.table(cx);
                let checks = self.checks();
                quote!(const { let __cases = &#table; #(#checks;)* (__cases.words, __cases.switch.signed) })
            }
            false => quote!(__WORDS),
        };
        quote!(let ([#(#words),*], __signed) = #all;)
    }

    /// The values of an enum without data, for the unions that switch on it.
    pub fn domain(&self) -> TokenStream {
        let name = self.container.name();
        let open = self.container.variants().iter().any(Variant::is_default);
        let Some((signed, words)) = &self.settled else {
            return quote!(__CASES.domain(__p::module_path!(), #name, #open));
        };
        let names = self.all.iter().map(|(variant, _)| variant.name());
        let members = quote!(&__p::Member::all([#(#names),*], [#(#words),*], #signed));
        quote!(__p::Domain::of_enum(__p::module_path!(), #name, #open, #signed, #members))
    }

    /// Evaluates the `arm` that `__word`, at `__offset`, selects, or else returns an error.
    pub fn choose(&self, arm: impl Fn(&Variant) -> TokenStream) -> TokenStream {
        let listed = self.arms().filter(|(variant, _)| !variant.is_default());
        let (patterns, bodies): (Vec<TokenStream>, Vec<TokenStream>) =
            listed.map(|(variant, cases)| (self.pattern(cases), arm(variant))).unzip();
        let name = self.container.name();
        let signed = self.signed();
        let unknown = quote!(return __p::Err(__p::unknown_case(__word, #signed, __offset, #name)));
        let default = self.container.variants().iter().find(|variant| variant.is_default());
        let otherwise = default.map_or(unknown, &arm);
        quote!(match __word { #(#patterns => #bodies,)* _ => #otherwise })
    }

    /// The block for one arm. A debug build gives every temporary of a function its own place
    /// on the stack, so that one function for all arms would be as large as all of them together.
    pub fn in_own_frame(&self, variant: &Variant, body: &TokenStream) -> TokenStream {
        let others = self.container.variants().iter().filter(|arm| arm.has_data()).count() > 1;
        if others && variant.has_data() { quote!({ (|| { #body })() }) } else { quote!({ #body }) }
    }

    /// The discriminant of `value`, which is a reference to an `owner`, as a word.
    pub fn word_of(&self, cx: &Context, owner: &impl ToTokens, value: &TokenStream) -> TokenStream {
        let attrs = &self.container.attrs;
        // A generated enum is `Copy`, and has its words as Rust's numbers.
        if matches!(attrs.generated, Some(Generated::Checked))
            && self.count() == self.container.variants().len()
        {
            return quote!(*#value as __p::u32);
        }
        let arms = self.arms().map(|(variant, cases)| {
            let name = ours(&variant.input.ident);
            let Some(Field { member, .. }) = variant.case_field() else {
                let word = self.word(cases.start);
                return quote!(#owner::#name { .. } => #word);
            };
            let value = value_of(&quote!(__held), &cx.direction());
            quote!(#owner::#name { #member: __held, .. } => __p::word_of(#value))
        });
        quote!(match #value { #(#arms,)* })
    }

    fn table(&self, cx: &Context) -> TokenStream {
        let direction = cx.direction();
        let switch = self.container.switch();
        let labelled = self.all.iter().any(|(_, case)| case.is_some());
        let cases = self.all.iter().map(|&(variant, case)| {
            let arm = variant.name();
            let key = key(&arm);
            let number = self.number(variant);
            let label = label(case, &direction);
            let numbered = variant.input.discriminant.is_some() && !variant.holds_discriminant();
            quote!(__p::Case { arm: #arm, key: #key, label: #label, number: #number, numbered: #numbered })
        });
        quote! {
            __p::Cases::new(__p::Probe::<#direction, #switch, _>::new().domain(), #labelled, &[#(#cases),*])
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
        let mut checks = Vec::new();
        for (index, &(variant, case)) in self.all.iter().enumerate() {
            let place = match (case, &variant.input.discriminant) {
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
