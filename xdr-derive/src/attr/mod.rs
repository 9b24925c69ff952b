//! The `#[xdr(...)]` attributes, and the few of Rust's own that matter.

mod item;
mod keys;

use proc_macro2::{Ident, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitStr, Meta, Path, Token, Type, WherePredicate, bracketed, token};

use self::item::Items;
pub use self::keys::Place;
use crate::constant::Constant;
use crate::errors::Errors;
use crate::tokens::mentions;

/// Hand-written bounds, which replace the inferred ones.
#[derive(Default)]
pub struct Bounds {
    pub encode: Option<Predicates>,
    pub decode: Option<Predicates>,
    pub spec: Option<Predicates>,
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
    pub is_generated: bool,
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

pub struct FieldAttrs {
    pub max: Option<Constant>,
    pub list: bool,
    pub with: Option<Path>,
    pub wire: Option<Type>,
    pub skip: bool,
    pub opaque: bool,
    pub extensible: bool,
    pub trailing: Option<Ident>,
    pub bit: Option<Constant>,
    pub validate: Option<Path>,
}

impl ContainerAttrs {
    pub fn parse(attrs: &[Attribute], place: Place, errors: &mut Errors) -> Self {
        let items = Items::collect(attrs, place, errors);
        Self {
            krate: items.value("crate", errors, path),
            bounds: items
                .get("bound")
                .and_then(|item| item.parse(errors, bounds))
                .unwrap_or_default(),
            switch: items.value("switch", errors, Type::parse),
            partial: items.flag("partial", errors),
            validate: items.value("validate", errors, path),
            try_from: items.value("try_from", errors, wire),
            into: items.value("into", errors, wire),
            bitmap: items.flag("bitmap", errors),
            is_owned: items.flag("owned", errors).is_some(),
            is_generated: items.flag(keys::GENERATED, errors).is_some(),
            view: items.value("view", errors, Ident::parse),
        }
    }
}

impl VariantAttrs {
    pub fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let items = Items::collect(attrs, Place::Variant, errors);
        Self {
            discriminant: items.value("discriminant", errors, discriminant),
            default: items.flag("default", errors),
            names: items.value("name", errors, names).unwrap_or_default(),
        }
    }
}

impl FieldAttrs {
    pub fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let items = Items::collect(attrs, Place::Field, errors);
        if let (Some(wire), None) = (items.get("wire"), items.get("with")) {
            errors.at(
                &wire.name,
                "`wire` says what a `with` module writes; add `with`, or remove it",
            );
        }
        if items.get("opaque").is_none() {
            if let Some(extensible) = items.get("extensible") {
                errors.at(
                    &extensible.name,
                    "`extensible` passes over the rest of opaque data; add `opaque`, or remove it",
                );
            }
            if let (Some(max), Some(_)) = (items.get("max"), items.get("with")) {
                errors.at(&max.name, "`max` conflicts with `with`: the module alone decides the field's form; remove one");
            }
        }
        Self {
            max: items.value("max", errors, integer),
            list: items.flag("list", errors).is_some(),
            with: items.value("with", errors, path),
            wire: items.value("wire", errors, Type::parse),
            skip: items.flag("skip", errors).is_some(),
            opaque: items.flag("opaque", errors).is_some(),
            extensible: items.flag("extensible", errors).is_some(),
            bit: items.value("bit", errors, integer),
            trailing: items.flag("trailing", errors),
            validate: items.value("validate", errors, path),
        }
    }
}

/// Reports any attribute in a `place` that takes none.
pub fn refuse(attrs: &[Attribute], place: Place, errors: &mut Errors) {
    Items::collect(attrs, place, errors);
}

/// A path, bare or in quotes as serde has it.
fn path(input: ParseStream) -> syn::Result<Path> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

/// A type, likewise.
fn wire(input: ParseStream) -> syn::Result<Type> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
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

/// `= "..."` for every derive, or `(encode = "...", decode = "...", spec = "...")`.
fn bounds(input: ParseStream) -> syn::Result<Bounds> {
    let predicates = |input: ParseStream| {
        input.parse::<Token![=]>()?;
        input.parse::<LitStr>()?.parse_with(Predicates::parse_terminated).map(Some)
    };
    if !input.peek(token::Paren) {
        let all = predicates(input)?;
        return Ok(Bounds { encode: all.clone(), decode: all.clone(), spec: all });
    }
    let mut bounds = Bounds::default();
    let list;
    syn::parenthesized!(list in input);
    while !list.is_empty() {
        let slot = match list.parse::<Ident>()?.to_string().as_str() {
            "encode" if bounds.encode.is_none() => &mut bounds.encode,
            "decode" if bounds.decode.is_none() => &mut bounds.decode,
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
