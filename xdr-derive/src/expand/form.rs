//! A field's attributes as one value of `xdr-core`, its *form*, through which every derive calls.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericArgument, Path, PathArguments, Type};

use super::{Context, Derive, chains};
use crate::attr::Value;
use crate::constant::Constant;
use crate::model::Field;
use crate::tokens::{call_at, respan, substitute, ungroup};

pub struct Form {
    /// Its type, for the layout.
    ty: TokenStream,
    value: TokenStream,
    /// The type of its view, for `XdrView`.
    pub view: TokenStream,
    /// Statements that fail to compile if an attribute does not suit the field's type.
    pub checks: TokenStream,
}

impl Form {
    /// The one place that knows what each attribute of a field becomes.
    pub fn of(cx: &Context, field: &Field) -> Self {
        let (ty, path, derive) = (field.ty(), &field.path, cx.derive);
        let max = field.integer("max").map(|max| cx.bound(max));
        let optional = |max: Option<&TokenStream>| {
            max.map_or(quote!(__p::None), |max| quote!(__p::Some(#max)))
        };
        let elements_max: TokenStream = optional(max.as_ref().filter(|_| !field.has("opaque")));
        let mut form = match field.described_as() {
            _ if derive != Derive::Spec && field.uses_traits() => Self::bare(cx, ty),
            _ if derive != Derive::Spec => Self::by_impl(ty),
            Some(described) => Self::by_impl(described),
            None if field.has("opaque") => Self::by_impl(quote!(())),
            None => Self::by_impl(quote!(__p::with::NoWire)),
        };
        for attr in &field.attrs {
            form = match (attr.key.name, &attr.value) {
                ("max", _) if field.own_max().is_some() => {
                    match form.check(ty, quote!(max::has_length)) {
                        form if derive == Derive::Encode => {
                            form.within(quote!(max::Bounded), quote!(max: #max))
                        }
                        form => Self {
                            value: form.value.into_iter().chain(quote!(.at_most(#max))).collect(),
                            ..form
                        },
                    }
                }
                ("list", _) => {
                    let form = form.within(quote!(list::Linked), quote!(max: #elements_max));
                    form.viewed_by(cx, quote!(list::Linked), ty).check(ty, quote!(list::is_list))
                }
                (name @ ("count" | "rest" | "when"), _) if derive == Derive::Spec => {
                    Self { value: quote!(__p::Inexpressible(#name)), ..form }
                }
                ("count", Value::Expression(count)) => {
                    let count: TokenStream = count.closure(quote!(wide));
                    let form = form
                        .within(quote!(count::Counted), quote!(max: #elements_max, count: #count));
                    form.check(ty, quote!(sequence::is_sequence))
                }
                ("rest", _) => {
                    let form =
                        form.within(quote!(rest::Rest), quote!(max: #elements_max, path: #path));
                    form.viewed_by(cx, quote!(rest::Rest), ty)
                        .check(ty, quote!(sequence::is_sequence))
                }
                ("with", Value::Path(module)) if derive == Derive::Encode => {
                    let encode = quote_spanned!(module.span()=> #module::encode);
                    let encode = quote!(|__value: &__p::Exactly<#ty>, __encoder| #encode(__value, __encoder));
                    form.within(quote!(with::WrittenWith), quote!(encode: #encode))
                }
                ("with", Value::Path(module)) if derive != Derive::Spec => {
                    let (decode, unlink) = (
                        quote_spanned!(module.span()=> #module::decode),
                        chains::unlinker(cx, field),
                    );
                    form.within(quote!(with::ReadWith), quote!(decode: #decode, unlink: #unlink))
                }
                ("opaque", _) => {
                    let (max, extensible) = (optional(max.as_ref()), field.has("extensible"));
                    form.checks.extend(field.has_own_length().then(|| warn_of_two_lengths(ty)));
                    form.within(quote!(opaque::Opaque), quote!(max: #max, extensible: #extensible))
                }
                ("trailing", _) => form.optional(quote!(__p::trailing::Trailing(#path))),
                ("when", Value::Expression(condition)) => {
                    let condition: TokenStream = condition.closure(quote!(condition));
                    form.optional(quote!(__p::when::When(#condition)))
                }
                ("bit", _) if matches!(derive, Derive::Encode | Derive::Spec) => {
                    form.optional(quote!(true))
                }
                ("bit", _) => form.optional(quote!(__is_present)),
                ("validate", Value::Path(function)) if derive != Derive::Spec => {
                    let (declared, verdict) =
                        (&field.input.ty, verdict(function, &quote!(__value), &quote!(__at)));
                    form.within(
                        quote!(validate::Validated),
                        quote!(judge: |__value: &__p::Exactly<#declared>, __at| #verdict),
                    )
                }
                // It only adds to another, or means nothing to this derive.
                _ => form,
            };
        }
        form
    }

    /// The form of a `ty` that has no attributes.
    pub fn bare(cx: &Context, ty: &Type) -> Self {
        let (mut form, viewed, de) = (Self::by_impl(ty), cx.viewed(ty), &cx.de);
        let span = Span::call_site().located_at(ty.span());
        form.view = quote_spanned!(span=> <#viewed as __xdr::XdrView<#de>>::View);
        if cx.owns() {
            // A field that borrows all the same is reported at its type.
            form.value = call_at(ty, quote!(__p::owned::form::<#ty, _, #viewed>), choice(ty));
        }
        form
    }

    fn by_impl(ty: impl ToTokens) -> Self {
        let (value, checks) = (quote!(__p::bare::Bare::<#ty>::FORM), TokenStream::new());
        Self { ty: quote!(__p::bare::Bare<#ty>), value, view: quote!(#ty), checks }
    }

    /// This form within the struct at `path`, which has these other `fields`.
    fn within(self, path: TokenStream, fields: TokenStream) -> Self {
        let Self { ty, value, .. } = &self;
        Self {
            ty: quote!(__p::#path<#ty>),
            value: quote!(__p::#path { inner: #value, #fields }),
            ..self
        }
    }

    /// This form with the view that the struct at `path` has of a `ty`.
    fn viewed_by(self, cx: &Context, path: TokenStream, ty: &Type) -> Self {
        let (viewed, de, span) = (cx.viewed(ty), &cx.de, Span::call_site().located_at(ty.span()));
        Self {
            view: quote_spanned!(span=> <__p::#path<__p::bare::Bare<#viewed>> as __p::Look<#de>>::View),
            ..self
        }
    }

    /// This form within an `Option` that has this `presence` in place of a flag.
    fn optional(self, presence: TokenStream) -> Self {
        let view: &TokenStream = &self.view;
        let form = Self { view: quote!(__p::Option<#view>), ..self };
        form.within(quote!(optional::Flagless), quote!(presence: #presence))
    }

    /// Adds a call of `function`, which compiles only if the attribute suits `ty`.
    fn check(mut self, ty: &Type, function: TokenStream) -> Self {
        let function = respan(quote!(__p::#function), &|_| ty.span());
        self.checks.extend(quote_spanned!(ty.span()=> #function::<#ty>();));
        self
    }

    pub fn layout(&self, cx: &Context) -> TokenStream {
        let (ty, name) = (&self.ty, cx.layout_name());
        quote!(__p::Field::<#ty>::#name)
    }
}

/// What its methods are called on.
impl ToTokens for Form {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let value: &TokenStream = &self.value;
        tokens.extend(quote!(__p::Field(#value)));
    }
}

impl Context<'_> {
    /// Whether this derive reads fields, and must not borrow for them.
    pub(super) fn owns(&self) -> bool {
        self.container.attrs.is_owned && matches!(self.derive, Derive::Decode | Derive::View)
    }

    /// `ty` as a view knows it. In an owned type it may have any lifetime, so it gets that of the bytes.
    pub(super) fn viewed(&self, ty: &Type) -> TokenStream {
        match &self.de {
            Some(de) if self.owns() => {
                substitute(ty, &|_, is_lifetime| is_lifetime.then(|| de.ident.to_token_stream()))
            }
            _ => quote!(#ty),
        }
    }

    /// A `max` as a `u32`. One that depends on generics is checked when they are known.
    fn bound(&self, max: &Constant) -> TokenStream {
        let wide = max.wide();
        match max.literal().map(u32::try_from) {
            Some(Ok(max)) => quote!(#max),
            _ if max.depends_on(&self.container.input.generics) => {
                let check = check_max(max);
                quote!(const { #check; #wide as __p::u32 })
            }
            _ => quote!(const { #wide as __p::u32 }),
        }
    }
}

pub fn check_max(max: &Constant) -> TokenStream {
    let wide = max.wide();
    call_at(max, quote!(__p::max::check_max), wide)
}

/// Asks the user's `function` about `value`, which lies at `offset`.
pub fn verdict(function: &Path, value: &TokenStream, offset: &TokenStream) -> TokenStream {
    // The closure lets the reference coerce. Its `()` keeps clippy from calling it redundant.
    let call = quote_spanned!(function.span()=> |__checked, ()| #function(__checked));
    call_at(function, quote!(__p::validate::validate), quote!(#value, #call, #offset))
}

/// Lets the compiler choose how to read a `ty` without borrowing, and so each part of a tuple within it.
fn choice(ty: &Type) -> TokenStream {
    fn parts(ty: &Type) -> Vec<TokenStream> {
        match ungroup(ty) {
            Type::Tuple(tuple) => tuple.elems.iter().map(choice).collect(),
            Type::Array(array) => parts(&array.elem),
            Type::Slice(slice) => parts(&slice.elem),
            Type::Path(path) => match path.path.segments.last().map(|last| &last.arguments) {
                Some(PathArguments::AngleBracketed(all)) => match all.args.last() {
                    Some(GenericArgument::Type(inner)) => parts(inner),
                    _ => Vec::new(),
                },
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    let parts: Vec<TokenStream> = parts(ty);
    quote!(__p::owned::Choice::<#ty, _, _>(__p::PhantomData, (#(#parts,)*)).reading())
}

/// Warns if `ty`, which is in opaque data, is bytes or a string. That stays a warning where warnings
/// are denied, so that a program which built without it keeps building.
fn warn_of_two_lengths(ty: &Type) -> TokenStream {
    // Naming `deprecated` is an error where that lint is forbidden, so only a sure case does.
    const ENDINGS: [&str; 8] =
        ["<u8>", "[u8]", "[u8]>", "str", "str>", "String", "Bytes", "BytesMut"];

    let spelled: String = quote!(#ty).to_string().replace(' ', "");
    let lint = ENDINGS.iter().any(|end| spelled.ends_with(end)).then(|| quote!(deprecated));
    let probe = quote!(__p::Probe::<__p::Encoding, #ty, _>::new());
    let call = quote_spanned!(ty.span()=> #probe.xdr_warning());
    quote!(#[warn(warnings, #lint)] #call;)
}
