//! Splits attributes into items, so that a mistake in one does not hide the others.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Meta, Token};

use super::keys::{Key, Syntax, Target};
use super::suggest::nearest;
use crate::errors::Errors;

/// `name`, `name = value` or `name(...)`.
pub struct Item {
    pub key: Key,
    pub name: Ident,
    rest: TokenStream,
}

/// The items on one type, variant or field that are known, in their place, and not in conflict.
pub struct Items(Vec<Item>);

impl Items {
    pub fn collect(attrs: &[Attribute], target: Target, errors: &mut Errors) -> Self {
        let mut items = Self(Vec::new());
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("xdr")) {
            let Meta::List(list) = &attr.meta else {
                errors
                    .at(&attr.meta, "`xdr` takes a list in parentheses, as in `#[xdr(max = 255)]`");
                continue;
            };
            for tokens in split(list.tokens.clone()) {
                let named = |input: ParseStream| Ok((Ident::parse_any(input)?, input.parse()?));
                match named.parse2(tokens.clone()) {
                    Ok((name, rest)) => items.add(name, rest, target, errors),
                    Err(_) => errors.at(tokens, format!("expected a name; {}", choices(target))),
                }
            }
        }
        items
    }

    fn add(&mut self, name: Ident, rest: TokenStream, target: Target, errors: &mut Errors) {
        let Some(key) = Key::find(&name) else {
            let advice = match nearest(&name.to_string()) {
                Some(known) => format!("did you mean `{known}`?"),
                None => choices(target),
            };
            return errors.at(&name, format!("unknown XDR attribute `{name}`; {advice}"));
        };
        let conflict =
            self.0.iter().find_map(|other| Some((&other.name, key.conflict(other.key)?)));
        let Syntax { targets, home, .. } = key.syntax();
        if !targets.contains(&target) {
            errors.at(&name, format!("`{name}` does not belong here; it goes on {home}"));
        } else if self.get(key).is_some() {
            let advice = match key {
                Key::Discriminant => "for several cases write `discriminant = [A, B]`",
                _ => "remove one",
            };
            errors.at(&name, format!("`{name}` is given twice; {advice}"));
        } else if let Some((other, why)) = conflict {
            errors.at(&name, format!("`{name}` conflicts with `{other}`: {why}; remove one"));
        } else {
            self.0.push(Item { key, name, rest });
        }
    }

    pub fn get(&self, key: Key) -> Option<&Item> {
        self.0.iter().find(|item| item.key == key)
    }

    pub fn flag(&self, key: Key, errors: &mut Errors) -> Option<Ident> {
        let item = self.get(key)?;
        item.parse(errors, |_| Ok(item.name.clone()))
    }

    pub fn value<T>(
        &self,
        key: Key,
        errors: &mut Errors,
        parse: impl FnOnce(ParseStream) -> syn::Result<T>,
    ) -> Option<T> {
        self.get(key)?.parse(errors, |input| {
            input.parse::<Token![=]>()?;
            parse(input)
        })
    }
}

impl Item {
    /// Parses what follows the name. Any failure is reported as the usage of the item.
    pub fn parse<T>(
        &self,
        errors: &mut Errors,
        parse: impl FnOnce(ParseStream) -> syn::Result<T>,
    ) -> Option<T> {
        let Self { key, name, rest } = self;
        let value = parse.parse2(rest.clone()).ok();
        if value.is_none() {
            errors.at(quote!(#name #rest), format!("`{name}` takes {}", key.syntax().usage));
        }
        value
    }
}

fn choices(target: Target) -> String {
    let keys = Key::ALL
        .iter()
        .filter(|key| **key != Key::Generated && key.syntax().targets.contains(&target));
    let names: Vec<String> = keys.map(|key| format!("`{}`", key.name())).collect();
    match names.as_slice() {
        [] => "no XDR attribute goes here".to_owned(),
        names => format!("here you can use {}", names.join(", ")),
    }
}

/// Splits at commas, but not at those between generic arguments.
fn split(tokens: TokenStream) -> Vec<TokenStream> {
    let mut items: Vec<Vec<TokenTree>> = Vec::new();
    let mut item: Vec<TokenTree> = Vec::new();
    let mut depth = 0_usize;
    for token in tokens {
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == ',' && depth == 0 => {
                items.push(std::mem::take(&mut item));
                continue;
            }
            TokenTree::Punct(punct)
                if punct.as_char() == '<' && (depth > 0 || opens_generics(&item)) =>
            {
                depth += 1
            }
            TokenTree::Punct(punct) if punct.as_char() == '>' => depth = depth.saturating_sub(1),
            _ => {}
        }
        item.push(token);
    }
    items.push(item);
    items.into_iter().filter(|item| !item.is_empty()).map(TokenStream::from_iter).collect()
}

/// Whether a `<` after `item` opens generic arguments. In an expression it needs `::` for that.
fn opens_generics(item: &[TokenTree]) -> bool {
    let takes_expression = |name: &Ident| Key::find(name).is_some_and(Key::takes_expression);
    match item {
        [TokenTree::Ident(name), ..] if !takes_expression(name) => true,
        [.., TokenTree::Punct(first), TokenTree::Punct(second)] => {
            (first.as_char(), first.spacing(), second.as_char()) == (':', Spacing::Joint, ':')
        }
        [_, TokenTree::Punct(equals)] => equals.as_char() == '=',
        _ => false,
    }
}
