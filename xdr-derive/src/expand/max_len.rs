//! `impl XdrMaxLen`, which is only a sum. `xdr-core/src/max_len.rs` has the arithmetic.
//!
//! The constant of each field is read through a trait of that field's own. If the type has no greatest
//! size, the compiler then prints that trait's message, which names the field.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Type};

use super::form;
use crate::attr::Key;
use crate::bound::{self, inner_types};
use crate::constant::Constant;
use crate::errors::Errors;
use crate::model::{Container, Data, Field};
use crate::tokens::{argument_of, ours};

pub fn expand(container: &Container, errors: &mut Errors) -> TokenStream {
    let mut sizes = Sizes { container, errors, traits: Vec::new() };
    let len = sizes.of_container();
    let traits = sizes.traits;
    let len = if errors.is_empty() { len } else { quote!(0) };
    let generics = bound::measuring(container);
    let (parameters, _, predicates) = generics.split_for_impl();
    let arguments = container.input.generics.split_for_impl().1;
    let name = ours(&container.input.ident);
    let krate = container.krate();
    let allow = container.allows_deprecated().then(|| quote!(#[allow(deprecated)]));
    quote! {
        #errors
        #allow
        const _: () = {
            use #krate as __xdr;
            use __xdr::__private as __p;
            use __p::max_len::{self as __len, Unknown as _};
            #(#traits)*
            #[automatically_derived]
            impl #parameters __xdr::XdrMaxLen for #name #arguments #predicates {
                const MAX_LEN: __p::usize = #len;
            }
        };
    }
}

/// Writes an expression for the greatest length of each part of a type.
struct Sizes<'a> {
    container: &'a Container<'a>,
    errors: &'a mut Errors,
    /// The traits that those expressions need.
    traits: Vec<TokenStream>,
}

impl Sizes<'_> {
    fn of_container(&mut self) -> TokenStream {
        let container = self.container;
        match (&container.attrs.into, &container.data) {
            _ if !self.errors.is_empty() => quote!(0),
            (Some(wire), _) => self.of_type(wire, &container.name()),
            (None, Data::Struct(fields)) if container.attrs.bitmap.is_some() => {
                let bits = fields.iter().filter_map(Field::bit).map(number);
                let fields = self.of_fields(fields);
                quote!(__len::bitmap(&[#(#bits),*], #fields))
            }
            (None, Data::Struct(fields)) => self.of_fields(fields),
            (None, _) => {
                let arms = container.variants().iter().filter(|variant| variant.has_data());
                let arms = arms.map(|variant| self.of_fields(&variant.fields));
                quote!(__len::sum(&[4, __len::greatest(&[#(#arms),*])]))
            }
        }
    }

    fn of_fields(&mut self, fields: &[Field]) -> TokenStream {
        let sent = fields.iter().filter(|field| field.on_wire() && !field.holds_case);
        let lengths = sent.map(|field| self.of_field(field));
        quote!(__len::sum(&[#(#lengths),*]))
    }

    fn of_field(&mut self, field: &Field) -> TokenStream {
        match (field.has(Key::Opaque), field.max().map(number)) {
            (false, max) => self.of_contents(field, max),
            (true, None) => {
                let contents = self.of_contents(field, None);
                quote!(__len::opaque(#contents))
            }
            // `max` is enough here, but what the data holds may be shorter.
            (true, Some(max)) => {
                let ty = field
                    .described_as()
                    .filter(|ty| field.has_own_length() && !self.holds_self(ty));
                let contents = ty.map_or(quote!(__p::None), |ty| quote!(__len::Known::<#ty>::LEN));
                quote!(__len::opaque_within(#max, #contents))
            }
        }
    }

    /// The length of `field` without any `opaque` around it, if it has at most `max` elements.
    fn of_contents(&mut self, field: &Field, max: Option<TokenStream>) -> TokenStream {
        let path = &field.path;
        let Some(ty) = field.described_as() else {
            return self.refuse(
                field.ty(),
                path,
                "only its `with` module knows what it writes; add `wire = Type`",
            );
        };
        let method = if field.has(Key::List) {
            quote!(listed)
        } else if field.has(Key::Count) {
            quote!(padded)
        } else if field.has(Key::Rest) {
            quote!(unpadded)
        } else {
            quote!(counted)
        };
        match max {
            None if field.has_own_length() => self.of_type(ty, path),
            None => self.ask_for_max(field, ty),
            Some(max) => {
                let why = "its elements have none, or it is no string or array";
                let fix = "wrap a string or array within it in a newtype that has `max`, and derive `XdrMaxLen` for a type of your own";
                let constant = Lookup {
                    of: quote!(__len::HasItems),
                    name: quote!(ITEMS),
                    ty: quote!(__len::Items),
                };
                self.look_up(ty, path, &constant, why, fix)
                    .map_or(quote!(0), |items| quote!(#items.#method(#max)))
            }
        }
    }

    /// An expression that does not compile, for a `list`, `count` or `rest` without `max`. If the attribute does
    /// not suit `ty` at all, `max` would not help, so the error is then the one that the other derives give.
    fn ask_for_max(&mut self, field: &Field, ty: &Type) -> TokenStream {
        let why = "nothing limits the number of its elements; add `max`";
        let fix = "`max` counts the elements, as in `#[xdr(list, max = 100)]`";
        let constant =
            Lookup { of: quote!(__len::Never), name: quote!(LEN), ty: quote!(__p::usize) };
        let local_trait = self.own_trait(&field.path, &constant, why, fix);
        let item = form::item_of(field, ty);
        quote!(<#item as #local_trait>::VALUE)
    }

    fn of_type(&mut self, ty: &Type, path: &str) -> TokenStream {
        let why = "`{Self}` has no bound";
        let fix = "add `#[xdr(max = ...)]` to a string or array, and derive `XdrMaxLen` for a type of your own";
        let constant =
            Lookup { of: quote!(__xdr::XdrMaxLen), name: quote!(MAX_LEN), ty: quote!(__p::usize) };
        self.look_up(ty, path, &constant, why, fix).unwrap_or(quote!(0))
    }

    /// Reads a `constant` of `ty`, which is the type of the field at `path`. If it has none, the error says
    /// `why` and names the `fix`.
    fn look_up(
        &mut self,
        ty: &Type,
        path: &str,
        constant: &Lookup,
        why: &str,
        fix: &str,
    ) -> Option<TokenStream> {
        let Lookup { of, name, .. } = constant;
        if self.holds_self(ty) {
            self.refuse(
                ty,
                path,
                "the type holds itself there; add `opaque` and `max`, or remove the derive",
            );
            return None;
        } else if self.container.is_generated() {
            return Some(quote!(<#ty as #of>::#name));
        }
        let local_trait = self.own_trait(path, constant, why, fix);
        Some(quote!(<#ty as #local_trait>::VALUE))
    }

    /// Adds a trait whose `VALUE` is the `constant`, and returns its name.
    fn own_trait(&mut self, path: &str, constant: &Lookup, why: &str, fix: &str) -> Ident {
        let Lookup { of, name, ty: constant_type } = constant;
        let local_trait = format_ident!("__Field{}", self.traits.len());
        let message = format!("`{path}` has no greatest size: {why}");
        self.traits.push(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "has no greatest size", note = #fix)]
            trait #local_trait {
                const VALUE: #constant_type;
            }

            #[diagnostic::do_not_recommend]
            impl<__T: #of + ?__p::Sized> #local_trait for __T {
                const VALUE: #constant_type = <__T as #of>::#name;
            }
        });
        local_trait
    }

    fn holds_self(&self, ty: &Type) -> bool {
        let is_marker = argument_of("PhantomData", ty).is_some();
        self.container.is_self(ty)
            || (!is_marker && inner_types(ty).into_iter().any(|ty| self.holds_self(ty)))
    }

    fn refuse(&mut self, ty: &Type, path: &str, why: &str) -> TokenStream {
        self.errors.at(ty, format!("`{path}` has no greatest size: {why}"));
        quote!(0)
    }
}

/// A constant of a trait.
struct Lookup {
    of: TokenStream,
    name: TokenStream,
    ty: TokenStream,
}

fn number(constant: &Constant) -> TokenStream {
    let wide = constant.wide();
    quote!(#wide as __p::usize)
}
