//! Parses the `#[xdr(...)]` attributes, and the few of Rust's own that matter.
//!
//! One wrong attribute must not hide the others, so `item.rs` first splits them into items. This file
//! then parses each into a typed value. Read `keys.rs` first, which lists them all.

mod item;
mod keys;
mod suggest;

use proc_macro2::{Ident, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitStr, Meta, Path, Token, Type, WherePredicate, bracketed, token};

use self::item::Item;
pub use self::item::Items;
pub use self::keys::{Key, Target};
use crate::constant::Constant;
use crate::errors::Errors;
use crate::expression::Expression;
use crate::tokens::mentions;

/// Hand-written bounds, which replace the inferred ones.
#[derive(Default)]
pub struct Bounds {
    pub encode: Option<Predicates>,
    pub decode: Option<Predicates>,
    pub spec: Option<Predicates>,
    pub max_len: Option<Predicates>,
}

pub type Predicates = Punctuated<WherePredicate, Token![,]>;

pub struct ContainerAttrs {
    pub krate: Option<Path>,
    pub bounds: Bounds,
    pub switch: Option<Type>,
    pub partial: Option<Ident>,
    pub validate: Option<Path>,
    pub try_from: Option<Type>,
    pub into: Option<Type>,
    pub view: Option<Ident>,
    pub bitmap: Option<Ident>,
    pub is_owned: bool,
    pub generated: Option<Generated>,
}

/// What the compiler of `.x` files knows of a type.
pub enum Generated {
    Checked,
    /// A struct whose size is not fixed.
    Varying,
    /// A union: whether its switch is signed, and the word of each case.
    Cases(bool, Vec<u32>),
}

pub enum Discriminant {
    One(Constant),
    /// `[A, B]`, with the tokens of the whole list.
    Several(Vec<Constant>, TokenStream),
}

pub struct VariantAttrs {
    pub discriminant: Option<Discriminant>,
    pub default: Option<Ident>,
    /// The first is the one that is written.
    pub names: Vec<LitStr>,
}

/// One attribute of a field.
pub struct FieldAttr {
    pub key: Key,
    pub name: Ident,
    pub value: Value,
}

/// What an attribute of a field says.
pub enum Value {
    Max(Constant),
    List,
    Count(Expression),
    Rest,
    With(Path),
    Wire(Type),
    Skip,
    Opaque,
    Extensible,
    Trailing,
    When(Expression),
    Bit(Constant),
    Validate(Path),
}

impl ContainerAttrs {
    pub fn parse(attrs: &[Attribute], target: Target, errors: &mut Errors) -> Self {
        let items = Items::collect(attrs, target, errors);
        Self {
            krate: items.value(Key::Crate, errors, quoted),
            bounds: items
                .get(Key::Bound)
                .and_then(|item| item.parse(errors, bounds))
                .unwrap_or_default(),
            switch: items.value(Key::Switch, errors, Type::parse),
            partial: items.flag(Key::Partial, errors),
            validate: items.value(Key::Validate, errors, quoted),
            try_from: items.value(Key::TryFrom, errors, quoted),
            into: items.value(Key::Into, errors, quoted),
            bitmap: items.flag(Key::Bitmap, errors),
            is_owned: items.flag(Key::Owned, errors).is_some(),
            generated: items.get(Key::Generated).and_then(|item| item.parse(errors, generated)),
            view: items.value(Key::View, errors, Ident::parse),
        }
    }
}

impl VariantAttrs {
    pub fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let items = Items::collect(attrs, Target::Variant, errors);
        Self {
            discriminant: items.value(Key::Discriminant, errors, discriminant),
            default: items.flag(Key::Default, errors),
            names: items.value(Key::Name, errors, names).unwrap_or_default(),
        }
    }
}

impl FieldAttr {
    /// The attributes of one field, in the order of their keys.
    pub fn all(attrs: &[Attribute], errors: &mut Errors) -> Vec<Self> {
        let items = Items::collect(attrs, Target::Field, errors);
        for &(key, needed, job) in keys::NEEDS {
            if let (Some(Item { name, .. }), None) = (items.get(key), items.get(needed)) {
                errors.at(name, format!("`{name}` {job}; add `{}`, or remove it", needed.name()));
            }
        }
        if let (Some(max), Some(_), None) =
            (items.get(Key::Max), items.get(Key::With), items.get(Key::Opaque))
        {
            errors.at(&max.name, "`max` conflicts with `with`: the module alone decides the field's form; remove one");
        }
        let parse = |item: &Item| {
            let value = Value::parse(item.key, &items, errors)?;
            Some(Self { key: item.key, name: item.name.clone(), value })
        };
        Key::ALL.iter().filter_map(|&key| items.get(key)).filter_map(parse).collect()
    }
}

impl Value {
    fn parse(key: Key, items: &Items, errors: &mut Errors) -> Option<Self> {
        let mut flag = |value: Self| items.flag(key, errors).map(|_| value);
        match key {
            Key::List => flag(Self::List),
            Key::Rest => flag(Self::Rest),
            Key::Skip => flag(Self::Skip),
            Key::Opaque => flag(Self::Opaque),
            Key::Extensible => flag(Self::Extensible),
            Key::Trailing => flag(Self::Trailing),
            Key::Max => items.value(key, errors, integer).map(Self::Max),
            Key::Bit => items.value(key, errors, integer).map(Self::Bit),
            Key::Count => items.value(key, errors, Expression::parse).map(Self::Count),
            Key::When => items.value(key, errors, Expression::parse).map(Self::When),
            Key::With => items.value(key, errors, quoted).map(Self::With),
            Key::Validate => items.value(key, errors, quoted).map(Self::Validate),
            Key::Wire => items.value(key, errors, Type::parse).map(Self::Wire),
            // `Items::collect` has refused these on a field.
            Key::Crate
            | Key::Bound
            | Key::View
            | Key::TryFrom
            | Key::Into
            | Key::Owned
            | Key::Bitmap
            | Key::Generated
            | Key::Switch
            | Key::Partial
            | Key::Discriminant
            | Key::Default
            | Key::Name => None,
        }
    }
}

/// A path or a type, by itself or in quotes as serde has it.
fn quoted<T: Parse>(input: ParseStream) -> syn::Result<T> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

/// Nothing, `varying`, or `signed` or `unsigned` and then numbers.
fn generated(input: ParseStream) -> syn::Result<Generated> {
    let Some(word) = input.parse::<Option<Ident>>()? else { return Ok(Generated::Checked) };
    let numbers = std::iter::from_fn(|| input.parse::<syn::LitInt>().ok()?.base10_parse().ok());
    Ok(if word == "varying" {
        Generated::Varying
    } else {
        Generated::Cases(word == "signed", numbers.collect())
    })
}

/// `"NAME"` or `["NAME", "OTHER"]`.
fn names(input: ParseStream) -> syn::Result<Vec<LitStr>> {
    if !input.peek(token::Bracket) {
        return identifier(input).map(|name| vec![name]);
    }
    let list;
    bracketed!(list in input);
    let names = list.parse_terminated(identifier, Token![,])?;
    if names.is_empty() { Err(input.error("no name")) } else { Ok(names.into_iter().collect()) }
}

fn identifier(input: ParseStream) -> syn::Result<LitStr> {
    let name: LitStr = input.parse()?;
    let text = name.value();
    let is_word = text.chars().all(|char| char.is_ascii_alphanumeric() || char == '_');
    let starts_well = text.starts_with(|first: char| !first.is_ascii_digit());
    if is_word && starts_well { Ok(name) } else { Err(input.error("not a name")) }
}

fn integer(input: ParseStream) -> syn::Result<Constant> {
    let constant: Constant = input.parse()?;
    if constant.is_bool() { Err(input.error("not an integer")) } else { Ok(constant) }
}

fn discriminant(input: ParseStream) -> syn::Result<Discriminant> {
    if !input.peek(token::Bracket) {
        return input.parse().map(Discriminant::One);
    }
    let tokens = input.fork().parse()?;
    let list;
    bracketed!(list in input);
    let cases = Punctuated::<Constant, Token![,]>::parse_terminated(&list)?;
    Ok(Discriminant::Several(cases.into_iter().collect(), tokens))
}

/// `= "..."` for every derive, or `(encode = "...", decode = "...", spec = "...", max_len = "...")`.
fn bounds(input: ParseStream) -> syn::Result<Bounds> {
    let predicates = |input: ParseStream| {
        input.parse::<Token![=]>()?;
        input.parse::<LitStr>()?.parse_with(Predicates::parse_terminated).map(Some)
    };
    if !input.peek(token::Paren) {
        let all = predicates(input)?;
        return Ok(Bounds {
            encode: all.clone(),
            decode: all.clone(),
            spec: all.clone(),
            max_len: all,
        });
    }
    let mut bounds = Bounds::default();
    let list;
    syn::parenthesized!(list in input);
    while !list.is_empty() {
        let slot = match list.parse::<Ident>()?.to_string().as_str() {
            "encode" if bounds.encode.is_none() => &mut bounds.encode,
            "decode" if bounds.decode.is_none() => &mut bounds.decode,
            "max_len" if bounds.max_len.is_none() => &mut bounds.max_len,
            "spec" if bounds.spec.is_none() => &mut bounds.spec,
            _ => return Err(list.error("unknown or repeated derive")),
        };
        *slot = predicates(&list)?;
        list.parse::<Option<Token![,]>>()?;
    }
    Ok(bounds)
}

/// The word in `#[repr(...)]` that satisfies `wanted`.
pub fn repr(attrs: &[Attribute], wanted: impl Fn(&str) -> bool) -> Option<Ident> {
    attrs
        .iter()
        .filter(|attr| attr.path().is_ident("repr"))
        .filter_map(|attr| {
            attr.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()
        })
        .flatten()
        .filter_map(|meta| meta.path().get_ident().cloned())
        .find(|ident| wanted(&ident.to_string()))
}

/// Whether the user has silenced the `deprecated` lint here, so that the impls must too.
pub fn allows_deprecated(attrs: &[Attribute]) -> bool {
    attrs.iter().any(|attr| {
        (attr.path().is_ident("allow") || attr.path().is_ident("expect"))
            && mentions(attr, &|ident| ident == "deprecated")
    })
}
