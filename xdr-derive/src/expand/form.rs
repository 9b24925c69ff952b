//! A field's attributes as one value of `xdr-core`, its *form*, through which every derive calls.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericArgument, Path, PathArguments, Type};

use super::{Context, Derive, chains};
use crate::attr::{Key, Value};
use crate::constant::Constant;
use crate::expression::Expression;
use crate::model::Field;
use crate::spelling::{spell, spell_expression};
use crate::tokens::{call_at, respan, substitute, ungroup};

pub struct FormTokens {
    /// Its type, for the layout.
    ty: TokenStream,
    value: TokenStream,
    /// The type of its view, for `XdrView`.
    pub view: TokenStream,
    /// Statements that fail to compile if an attribute does not suit the field's type.
    pub checks: TokenStream,
}

impl FormTokens {
    /// The form of `field`: its type, within each of its attributes.
    pub fn of(cx: &Context, field: &Field) -> Self {
        let innermost = Self::innermost(cx, field);
        field.attrs.iter().fold(innermost, |form, attr| form.wrap(cx, field, &attr.value))
    }

    fn innermost(cx: &Context, field: &Field) -> Self {
        match field.described_as() {
            _ if cx.derive != Derive::Spec && field.uses_traits() => Self::bare(cx, field.ty()),
            _ if cx.derive != Derive::Spec => Self::by_impl(field.ty()),
            Some(described) => Self::by_impl(described),
            None if field.has(Key::Opaque) => Self::by_impl(quote!(())),
            None => Self::by_impl(quote!(__p::with::NoWire)),
        }
    }

    /// This form within one attribute of `field`. It is the one place that knows what each becomes.
    fn wrap(mut self, cx: &Context, field: &Field, attribute: &Value) -> Self {
        let ty = field.ty();
        let path = &field.path;
        let is_spec = cx.derive == Derive::Spec;
        let optional = |max: Option<&Constant>| match max.map(|max| cx.bound(max)) {
            Some(max) => quote!(__p::Some(#max)),
            None => quote!(__p::None),
        };
        // With `opaque`, `max` bounds the size of the data and not the number of elements.
        let max_elements = || optional(field.max().filter(|_| !field.has(Key::Opaque)));
        let spelled = |expression: &Expression| {
            spell_expression(expression.source(), cx.container.fields_beside(field))
        };
        match attribute {
            // The bound belongs to the `list`, `count`, `rest` or `opaque` around it.
            Value::Max(_) if field.own_max().is_none() => self,
            Value::Max(max) => self.check(ty, quote!(max::has_length)).bounded(cx, max),
            Value::List => {
                let max = max_elements();
                self.within(quote!(list::Linked), quote!(max: #max))
                    .viewed_by(cx, quote!(list::Linked), ty)
                    .check_items(field, ty)
            }
            Value::Count(count) if is_spec => {
                let count = spelled(count);
                self.uncounted(cx, field).layered(quote!(Count(#count)))
            }
            Value::Count(count) => {
                let max = max_elements();
                let count = count.closure(quote!(wide));
                self.within(quote!(count::Counted), quote!(max: #max, count: #count))
                    .check_items(field, ty)
            }
            Value::Rest if is_spec => self.uncounted(cx, field).layered(quote!(Rest)),
            Value::Rest => {
                let max = max_elements();
                self.within(quote!(rest::Rest), quote!(max: #max, path: #path))
                    .viewed_by(cx, quote!(rest::Rest), ty)
                    .check_items(field, ty)
            }
            // A specification has the `wire` type in place of the module.
            Value::With(module) if is_spec => self.calling(Key::With, module),
            Value::With(module) if cx.derive == Derive::Encode => {
                let encode = quote_spanned!(module.span()=> #module::encode);
                let encode =
                    quote!(|__value: &__p::Exactly<#ty>, __encoder| #encode(__value, __encoder));
                self.within(quote!(with::WrittenWith), quote!(encode: #encode))
            }
            Value::With(module) => {
                let decode = quote_spanned!(module.span()=> #module::decode);
                let unlink = chains::unlinker(cx, field);
                self.within(quote!(with::ReadWith), quote!(decode: #decode, unlink: #unlink))
            }
            Value::Opaque => {
                let max = optional(field.max());
                let extensible = field.has(Key::Extensible);
                self.checks.extend(field.has_own_length().then(|| warn_of_two_lengths(cx, ty)));
                let fields = quote!(max: #max, extensible: #extensible);
                if is_spec {
                    self.layered(quote!(Opaque { #fields }))
                } else {
                    self.within(quote!(opaque::Opaque), fields)
                }
            }
            Value::Trailing if is_spec => self.layered(quote!(Trailing)),
            Value::Trailing => self.optional(quote!(__p::trailing::Trailing(#path))),
            Value::When(condition) if is_spec => {
                let condition = spelled(condition);
                self.layered(quote!(When(#condition)))
            }
            Value::When(condition) => {
                let condition = condition.closure(quote!(condition));
                self.optional(quote!(__p::when::When(#condition)))
            }
            Value::Bit(_) if is_spec => self,
            Value::Bit(_) if cx.derive == Derive::Encode => self.optional(quote!(true)),
            Value::Bit(_) => self.optional(quote!(__is_present)),
            Value::Validate(function) if is_spec => self.calling(Key::Validate, function),
            Value::Validate(function) => {
                let declared = &field.input.ty;
                let verdict = verdict(function, &quote!(__value), &quote!(__at));
                let judge = quote!(|__value: &__p::Exactly<#declared>, __at| #verdict);
                self.within(quote!(validate::Validated), quote!(judge: #judge))
            }
            // `with` and `opaque` look at the first two, and a skipped field does not travel.
            Value::Wire(_) | Value::Extensible | Value::Skip => self,
        }
    }

    /// This form with a bound on the length of its type.
    fn bounded(mut self, cx: &Context, max: &Constant) -> Self {
        let max = cx.bound(max);
        if cx.derive == Derive::Encode {
            return self.within(quote!(max::Bounded), quote!(max: #max));
        }
        self.value.extend(quote!(.at_most(#max)));
        self
    }

    /// For `XdrSpec`, this form within a variant of `Layer`.
    fn layered(self, layer: TokenStream) -> Self {
        self.within(quote!(Layered), quote!(layer: __p::Layer::#layer))
    }

    /// For `XdrSpec`, this form with the `path` that the attribute `key` names.
    fn calling(self, key: Key, path: &Path) -> Self {
        let key = key.name();
        let path = spell(path);
        self.layered(quote!(Calls(#key, #path)))
    }

    /// For `XdrSpec`, the sequence of a `field` with `count` or `rest`, with any bound on its elements.
    fn uncounted(self, cx: &Context, field: &Field) -> Self {
        match field.max().filter(|_| !field.has(Key::Opaque)) {
            Some(max) => self.bounded(cx, max),
            None => self,
        }
    }

    /// The form of a `ty` that has no attributes.
    pub fn bare(cx: &Context, ty: &Type) -> Self {
        let mut form = Self::by_impl(ty);
        let viewed = cx.viewed(ty);
        let de = &cx.de;
        let span = Span::call_site().located_at(ty.span());
        form.view = quote_spanned!(span=> <#viewed as __xdr::XdrView<#de>>::View);
        if cx.owns() {
            // A field that borrows all the same is reported at its type.
            form.value = call_at(ty, quote!(__p::owned::form::<#ty, _, #viewed>), choice(ty));
        }
        form
    }

    fn by_impl(ty: impl ToTokens) -> Self {
        let value = quote!(__p::bare::Bare::<#ty>::FORM);
        let checks = TokenStream::new();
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
        let viewed = cx.viewed(ty);
        let de = &cx.de;
        let span = Span::call_site().located_at(ty.span());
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

    /// Adds a statement that compiles only if `list`, `count` or `rest` suits `ty`.
    fn check_items(mut self, field: &Field, ty: &Type) -> Self {
        let item = item_of(field, ty);
        self.checks.extend(quote!(let _ = __p::PhantomData::<#item>;));
        self
    }

    pub fn layout(&self, cx: &Context) -> TokenStream {
        let ty = &self.ty;
        let name = cx.layout_name();
        quote!(__p::Outermost::<#ty>::#name)
    }
}

/// What its methods are called on.
impl ToTokens for FormTokens {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let value: &TokenStream = &self.value;
        tokens.extend(quote!(__p::Outermost(#value)));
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

/// The type of the elements of a `field` with `list`, `count` or `rest`. If that attribute does not suit `ty`,
/// naming this gives the error.
pub fn item_of(field: &Field, ty: &Type) -> TokenStream {
    let of = if field.has(Key::List) { quote!(list::IsVec) } else { quote!(sequence::Sequence) };
    let of = respan(quote!(__p::#of), &|_| ty.span());
    quote_spanned!(ty.span()=> <#ty as #of>::Item)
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
fn warn_of_two_lengths(cx: &Context, ty: &Type) -> TokenStream {
    // Naming `deprecated` is an error where that lint is forbidden, so only a sure case does.
    const ENDINGS: [&str; 8] =
        ["<u8>", "[u8]", "[u8]>", "str", "str>", "String", "Bytes", "BytesMut"];

    let spelled = quote!(#ty).to_string().replace(' ', "");
    let lint = ENDINGS.iter().any(|end| spelled.ends_with(end)).then(|| quote!(deprecated));
    let probe = match cx.derive {
        Derive::Encode => quote!(__p::Probe::<__p::Encoding, #ty, _>::new()),
        _ => quote!(__p::Probe::<__p::Encoding, Self, _>::new().unless_encoded::<#ty, _>()),
    };
    let call = quote_spanned!(ty.span()=> #probe.xdr_warning());
    quote!(#[warn(warnings, #lint)] #call;)
}
