//! `impl XdrView`, and the types and methods of the view.

mod field;
mod newtype;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Generics, Lifetime, Member};

use self::field::{check_field, view_field, view_type};
use super::cases::Cases;
use super::fields::{binding, tried};
use super::{Context, bitmap};
use crate::bound;
use crate::model::{Container, Data, Field, Variant};
use crate::tokens::{all_ours, ours, replace_self, substitute, unraw};

/// Whether the view is the decoded value: that of an enum without data, or of a converted type.
pub fn is_its_own_view(container: &Container) -> bool {
    container.attrs.try_from.is_some()
        || matches!(&container.data, Data::Enum(variants) if variants.iter().all(|variant| variant.payload().next().is_none()))
}

/// What one expansion calls things.
struct Names {
    /// The viewed type, with its arguments.
    owner: TokenStream,
    view: Ident,
    arm: Ident,
    generics: Generics,
    de: Lifetime,
}

impl Names {
    fn new(container: &Container) -> Self {
        let (name, (_, arguments, _)) =
            (ours(&container.input.ident), container.input.generics.split_for_impl());
        let view = container
            .attrs
            .view
            .as_ref()
            .map_or_else(|| format_ident!("{}View", unraw(&name), span = name.span()), ours);
        let (generics, de) = bound::viewing(container);
        Self {
            owner: quote!(#name #arguments),
            arm: format_ident!("{view}Arm", span = view.span()),
            view,
            generics,
            de,
        }
    }

    /// `tokens` for use where `Self` is another type.
    fn outside(&self, tokens: TokenStream) -> TokenStream {
        let owner = &self.owner;
        let mut path = owner.clone().into_iter();
        let (name, arguments): (TokenStream, TokenStream) =
            (path.by_ref().take(1).collect(), path.collect());
        let owner = if arguments.is_empty() { name } else { quote!(#name::#arguments) };
        replace_self(tokens, &owner)
    }
}

fn has_view_type(cx: &Context) -> bool {
    !cx.refused && !is_its_own_view(cx.container) && newtype::field(cx.container).is_none()
}

/// The view, and for a union the enum of its arms. They stand beside the user's type.
pub fn types(cx: &Context, krate: &TokenStream) -> TokenStream {
    if !has_view_type(cx) {
        return TokenStream::new();
    }
    let (container, names) = (cx.container, Names::new(cx.container));
    let Names { owner, view, arm, generics, de } = &names;
    let (visibility, predicates, name) =
        (&container.input.vis, &generics.where_clause, container.name());
    let (generics, predicates) = (all_ours(generics), all_ours(predicates));
    let docs = format!("An encoded `{name}`, whose parts are read when they are asked for.");
    let allow = container.allows_deprecated().then(|| quote!(#[allow(deprecated)]));
    let arms = cx.cases.as_ref().map(|_| {
        let variants = container.variants().iter().map(|variant| {
            let (own, docs) = (ours(&variant.input.ident), format!("The arm `{}`.", variant.name()));
            let types = sent(variant).map(|(_, field)| all_ours(view_type(cx, field)));
            let fields = shaped(variant, types, &quote!(#[doc = "The view of this field."]));
            quote!(#[doc = #docs] #own #fields)
        });
        // Its parameters must all be used. No value has this variant, so a match need not name it.
        let is_borrowed = container.fields().any(|field| field.uses_traits() && !field.holds_case);
        let unused = (container.is_generic() || !is_borrowed).then(|| quote!(#[doc(hidden)] __Never(__p::Infallible, __p::PhantomData<(&#de (), #owner)>)));
        let docs = format!("The arm of an encoded `{name}`, with a view of each of its fields.");
        quote!(#[doc = #docs] #allow #visibility enum #arm #generics #predicates { #(#variants,)* #unused })
    });
    let types = quote! {
        #[doc = #docs]
        #allow
        #visibility struct #view #generics (__xdr::view::View<#de, #owner>) #predicates;
        #arms
    };
    substitute(names.outside(types), &|ident, _| match () {
        _ if ident == "__xdr" => Some(krate.clone()),
        _ => (ident == "__p").then(|| quote!(#krate::__private)),
    })
}

/// The fields of `variant` that are on the wire, with their indexes.
fn sent<'a>(variant: &'a Variant) -> impl Iterator<Item = (usize, &'a Field<'a>)> {
    variant.fields.iter().enumerate().filter(|(_, field)| field.on_wire())
}

/// `parts` in the brackets, and with the names, that the fields of `variant` have.
fn shaped(
    variant: &Variant,
    parts: impl Iterator<Item = TokenStream>,
    docs: &TokenStream,
) -> TokenStream {
    let members = sent(variant).map(|(_, field)| &field.member);
    match variant.input.fields {
        _ if sent(variant).next().is_none() => TokenStream::new(),
        syn::Fields::Named(_) => quote!({ #(#docs #members: #parts),* }),
        _ => quote!((#(#parts),*)),
    }
}

pub fn expand(cx: &Context) -> TokenStream {
    let (container, names) = (cx.container, Names::new(cx.container));
    let Names { owner, view, generics, de, .. } = &names;
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let inner = newtype::field(container).filter(|_| !cx.refused && !is_its_own_view(container));
    let (ty, make, holds) = match inner {
        Some(_) => {
            let viewed = newtype::viewed(container, &names);
            (
                quote!(<Self as #viewed>::View),
                quote!(<Self as #viewed>::view(__place)),
                quote!(__p::Held<Self>),
            )
        }
        None if has_view_type(cx) => {
            (quote!(#view #arguments), quote!(__p::Ok(#view(__p::view_at(__place)))), quote!(()))
        }
        None => (quote!(Self), quote!(__place.decode()), quote!(())),
    };
    // `validate` needs the whole value, so such a type is checked by decoding it.
    let validate =
        container.attrs.validate.as_ref().filter(|_| !is_its_own_view(container)).map(|_| {
            let checked = tried(&quote!(
                __place.after(|__decoder| __p::check::<Self>(__decoder, __p::u32::MAX))
            ));
            quote!(#checked;)
        });
    let checks = checks(cx, &names);
    let methods = match inner {
        Some(field) => Some(newtype::impls(cx, field, &names)),
        None => has_view_type(cx).then(|| view_impls(cx, &names)),
    };
    quote! {
        #[automatically_derived]
        impl #parameters __xdr::XdrView<#de> for #owner #predicates {
            type View = #ty;
            type __Sequences = __p::Elements;
            type __Holds = #holds;

            #checks

            #[inline]
            fn __view(__place: __p::Place<#de>, _: __p::u32) -> __p::Result<<Self as __xdr::XdrView<#de>>::View, __xdr::Error> {
                #validate
                #make
            }
        }

        #methods
    }
}

/// `__check`, and for a struct `__check_fields`.
fn checks(cx: &Context, Names { view, generics, de, .. }: &Names) -> TokenStream {
    let (container, checked) = (cx.container, quote!(__p::Result<(), __xdr::Error>));
    let (whole, fields) = match (&container.data, &cx.cases) {
        _ if cx.refused || is_its_own_view(container) => return TokenStream::new(),
        _ if cx.is_bitmap() => {
            let (bits, (_, arguments, _)) = (bitmap::bits(cx), generics.split_for_impl());
            let pass = quote!(|_, __decoder, __index, __is_present| <#view #arguments>::__pass(__decoder, __index, __is_present));
            (quote!(#bits.read(__decoder, &mut (), #pass, |_| {})), None)
        }
        (Data::Struct(fields), _) => {
            let link = container.link();
            let count = fields.iter().take_while(|field| !container.is_link(field)).count();
            let steps = (0..count).filter(|&index| fields[index].on_wire()).map(|index| {
                let check = tried(&check_field(cx, fields, index, &quote!(__count >= #count)));
                quote!(if __count > #index { #check })
            });
            let layout = cx.bind_layout(fields);
            let whole = match link {
                Some(Field { path, .. }) => {
                    quote!(__p::Check::<Self>::chain(__decoder, #count, #path))
                }
                None => quote!(<Self as __xdr::XdrView>::__check_fields(__decoder, #count)),
            };
            let fields = quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn __check_fields(__decoder: &mut __xdr::Decoder<#de>, __count: __p::usize) -> #checked {
                    #layout #(#steps)* __p::Ok(())
                }
            };
            (whole, Some(fields))
        }
        (_, Some(cases)) => {
            let choice = cases.choose(|variant| {
                let steps = sent(variant).map(|(index, field)| match field.holds_case {
                    true => cx.unread(field),
                    false => tried(&check_field(cx, &variant.fields, index, &quote!(true))),
                });
                let layout = cx.bind_layout(&variant.fields);
                let body = quote!(#layout #(let _ = #steps;)* __p::Ok(()));
                if variant.payload().next().is_some() {
                    cases.in_own_frame(&body)
                } else {
                    quote!({ #body })
                }
            });
            let (words, name) = (cases.bind(cx), container.name());
            let case = tried(&quote!(__p::read_case(__decoder, #name)));
            (quote!(#words let (__word, __offset) = #case; #choice), None)
        }
        _ => return TokenStream::new(),
    };
    let whole = container.attrs.validate.is_none().then(|| quote!(#[inline] fn __check(__decoder: &mut __xdr::Decoder<#de>, _: __p::u32) -> #checked { #whole }));
    quote!(#whole #fields)
}

fn view_impls(cx: &Context, names: &Names) -> TokenStream {
    let Names { owner, view, generics, de, .. } = names;
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let methods = match (&cx.container.data, &cx.cases) {
        (Data::Struct(fields), _) => accessors(cx, fields, names),
        (_, Some(cases)) => arm_method(cx, cases, names),
        _ => TokenStream::new(),
    };
    let (methods, predicates) = (names.outside(methods), names.outside(quote!(#predicates)));
    let target = quote!(for #view #arguments #predicates);
    quote! {
        impl #parameters #view #arguments #predicates {
            #methods
        }

        #[automatically_derived]
        impl #parameters __p::Deref #target {
            type Target = __xdr::view::View<#de, #owner>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        #[automatically_derived]
        impl #parameters __p::Copy #target {}

        #[automatically_derived]
        impl #parameters __p::Clone #target {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        #[automatically_derived]
        impl #parameters __p::fmt::Debug #target {
            #[inline]
            fn fmt(&self, __formatter: &mut __p::fmt::Formatter<'_>) -> __p::fmt::Result {
                __p::fmt::Debug::fmt(&self.0, __formatter)
            }
        }

        #[automatically_derived]
        impl #parameters __xdr::XdrEncode #target {
            #[inline]
            fn encode_to(&self, __encoder: &mut __xdr::Encoder<'_>) -> __p::Result<(), __xdr::Error> {
                __encoder.write(&self.0)
            }
        }
    }
}

fn accessors(
    cx: &Context,
    fields: &[Field],
    Names { view, generics, de, .. }: &Names,
) -> TokenStream {
    let (bits, (_, arguments, _)) = (bitmap::bits(cx), generics.split_for_impl());
    let pass = quote!(<#view #arguments>::__pass);
    let methods =
        fields.iter().enumerate().filter(|(_, field)| field.on_wire()).map(|(index, field)| {
            let name = match &field.member {
                Member::Named(name) => name.clone(),
                Member::Unnamed(_) => format_ident!("field{index}"),
            };
            let (visibility, ty, view) =
                (&field.input.vis, view_type(cx, field), view_field(cx, field));
            let docs = format!("Checks the fields before `{}`, and views it.", unraw(&name));
            let (found, place) = match bitmap::chosen(cx).position(|(own, ..)| own == index) {
                Some(number) => (
                    quote!((__place, __is_present)),
                    quote!(__p::place_of_bit(&self.0, #bits, #number, #pass)),
                ),
                None => (quote!(__place), quote!(__p::place_of::<_, #index>(&self.0))),
            };
            let place = tried(&place);
            // If the field's type has no view, the error is about the result.
            let span = Span::call_site().located_at(field.ty().span());
            let result = quote_spanned!(span=> __p::Result<#ty, __xdr::Error>);
            quote! {
                #[doc = #docs]
                #[inline]
                #visibility fn #name(&self) -> #result {
                    let #found = #place;
                    #view
                }
            }
        });
    let pass = cx.is_bitmap().then(|| {
        let choice = bitmap::choose(cx, |index| check_field(cx, fields, index, &quote!(false)), &quote!(__p::Ok(())));
        quote! {
            fn __pass(__decoder: &mut __xdr::Decoder<#de>, __index: __p::usize, __is_present: __p::bool) -> __p::Result<(), __xdr::Error> {
                #choice
            }
        }
    });
    methods.chain(pass).collect()
}

fn arm_method(cx: &Context, cases: &Cases, Names { arm, generics, .. }: &Names) -> TokenStream {
    let choice = cases.choose(|variant| {
        let (fields, own) = (&variant.fields, ours(&variant.input.ident));
        let last = sent(variant).last().map_or(0, |(index, _)| index);
        let views = sent(variant).map(|(index, field)| {
            let view =
                if field.holds_case { cx.unread(field) } else { tried(&view_field(cx, field)) };
            let pass = (index < last && !field.holds_case).then(|| {
                let check = check_field(cx, fields, index, &quote!(false));
                let after = tried(&quote!(__place.after(|__decoder| #check)));
                quote!(let __place = #after;)
            });
            let binding = binding(index);
            quote!(let #binding = #view; #pass)
        });
        let bindings =
            sent(variant).map(|(index, _)| binding(index)).map(|binding| quote!(#binding));
        let (layout, fields) =
            (cx.bind_layout(fields), shaped(variant, bindings, &TokenStream::new()));
        quote!({ #layout #(#views)* __p::Ok(#arm::#own #fields) })
    });
    let (words, visibility, (_, arguments, _)) =
        (cases.bind(cx), &cx.container.input.vis, generics.split_for_impl());
    let case = tried(&quote!(__p::case_of(&self.0)));
    quote! {
        /// Reads the discriminant, and views the arm that it selects.
        #[inline]
        #visibility fn arm(&self) -> __p::Result<#arm #arguments, __xdr::Error> {
            #words
            let ((__word, __offset), __place) = #case;
            __p::explained(__place, (|| #choice)())
        }
    }
}
