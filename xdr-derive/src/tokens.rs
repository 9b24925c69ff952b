//! Questions about tokens, and control over their spans.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{GenericArgument, PathArguments, Type};

/// Whether any identifier in `tokens`, at any depth, satisfies `wanted`.
pub fn mentions(tokens: impl ToTokens, wanted: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => wanted(&ident),
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}

/// Whether `tokens` hold the lifetime `'name`.
pub fn mentions_lifetime(tokens: impl ToTokens, name: &str) -> bool {
    let found = std::cell::Cell::new(false);
    substitute(tokens, &|ident, is_lifetime| {
        found.set(found.get() || (is_lifetime && ident == name));
        None
    });
    found.get()
}

/// Gives each token the span that `span` makes of its own.
pub fn respan(tokens: TokenStream, span: &dyn Fn(Span) -> Span) -> TokenStream {
    let respanned = tokens.into_iter().map(|mut token| {
        let new_span = span(token.span());
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        token.set_span(new_span);
        token
    });
    respanned.collect()
}

/// Replaces `Self` with `name`, so that `tokens` can stand outside an impl.
pub fn replace_self(tokens: impl ToTokens, name: &impl ToTokens) -> TokenStream {
    substitute(tokens, &|ident, _| (ident == "Self").then(|| name.to_token_stream()))
}

/// Marks a name as the derive's own, which keeps lints such as `deprecated` away from it.
pub fn ours(ident: &Ident) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(Span::call_site().located_at(ident.span()));
    ident
}

/// [`ours`] for the parts of a type that the derive defines.
pub fn all_ours(tokens: impl ToTokens) -> TokenStream {
    respan(tokens.into_token_stream(), &|span| Span::call_site().located_at(span))
}

/// A name as messages show it.
pub fn unraw(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// `function(arguments)`, placed so that an error in the call underlines exactly `place`.
///
/// No token may belong to the derive: the errors of two derives would then differ, and the
/// compiler would print both.
pub fn call_at(place: impl ToTokens, function: TokenStream, arguments: TokenStream) -> TokenStream {
    let mut spans = place.into_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let mut arguments = Group::new(Delimiter::Parenthesis, arguments);
    arguments.set_span(spans.last().unwrap_or(first));
    let mut call = respan(function, &|_| first);
    call.extend([TokenTree::from(arguments)]);
    call
}

/// Looks through parentheses, and the invisible groups that `macro_rules!` leaves.
pub fn ungroup(mut ty: &Type) -> &Type {
    loop {
        match ty {
            Type::Group(group) => ty = &group.elem,
            Type::Paren(paren) => ty = &paren.elem,
            _ => return ty,
        }
    }
}

/// The `T` of a type spelled `wrapper<T>`, with any path before it.
pub fn argument_of<'a>(wrapper: &str, ty: &'a Type) -> Option<&'a Type> {
    let Type::Path(path) = ungroup(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(argument) => Some(argument),
        _ => None,
    }
}

/// Whether `ty` is a number, a `bool`, a reference or an array of those, which Rust itself names.
pub fn is_primitive(ty: &Type) -> bool {
    const NAMES: [&str; 11] =
        ["bool", "f32", "f64", "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"];

    match ungroup(ty) {
        Type::Array(array) => is_primitive(&array.elem),
        Type::Path(path) => NAMES.iter().any(|name| path.path.is_ident(name)),
        ty => matches!(ty, Type::Reference(_)),
    }
}

/// Whether `ident` is a type or const parameter.
pub fn names_parameter(ident: &Ident, generics: &syn::Generics) -> bool {
    generics.type_params().any(|param| param.ident == *ident)
        || generics.const_params().any(|param| param.ident == *ident)
}

/// Replaces each identifier for which `replacement` has tokens. It is told whether that names a lifetime.
pub fn substitute(
    tokens: impl ToTokens,
    replacement: &dyn Fn(&Ident, bool) -> Option<TokenStream>,
) -> TokenStream {
    let mut after_quote = false;
    let replaced = tokens.into_token_stream().into_iter().map(|token| {
        let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_quote, is_quote), token) {
            (is_lifetime, TokenTree::Ident(ident)) => {
                replacement(&ident, is_lifetime).unwrap_or_else(|| ident.into_token_stream())
            }
            (_, TokenTree::Group(group)) => {
                let mut inner =
                    Group::new(group.delimiter(), substitute(group.stream(), replacement));
                inner.set_span(group.span());
                inner.into_token_stream()
            }
            (_, other) => other.into(),
        }
    });
    replaced.collect()
}
