//! Fields and their attributes.

use quote::format_ident;
use syn::{Ident, Member, Type};

use crate::attr::{FieldAttr, Key, Value};
use crate::constant::Constant;
use crate::errors::Errors;
use crate::expression::Expression;
use crate::tokens::{argument_of, ours, unraw};

pub struct Field<'a> {
    pub input: &'a syn::Field,
    pub member: Member,
    /// `Type.field` or `Type.Variant.field`, for errors at run time.
    pub path: String,
    /// From the inside out.
    pub attrs: Vec<FieldAttr>,
    /// Whether its attributes have no mistakes. If they have, nothing more is said about it.
    pub sound: bool,
    /// Whether the field holds its arm's discriminant.
    pub holds_case: bool,
    /// Whether an expression of a later field names it.
    pub is_named: bool,
}

impl<'a> Field<'a> {
    pub(super) fn all(fields: &'a syn::Fields, owner: &str, errors: &mut Errors) -> Vec<Self> {
        let field = |(input, member): (&'a syn::Field, Member)| {
            let (member, path) = match member {
                Member::Named(name) => (ours(&name).into(), format!("{owner}.{}", unraw(&name))),
                // The one field of a newtype needs no name.
                Member::Unnamed(_) if fields.len() == 1 => (0.into(), owner.to_owned()),
                Member::Unnamed(at) => {
                    ((at.index as usize).into(), format!("{owner}.{}", at.index))
                }
            };
            let (attrs, sound) = errors.watch(|errors| FieldAttr::all(&input.attrs, errors));
            Self { input, member, path, attrs, sound, holds_case: false, is_named: false }
        };
        fields.iter().zip(fields.members()).map(field).collect()
    }

    pub fn attr(&self, key: Key) -> Option<&FieldAttr> {
        self.attrs.iter().find(|attr| attr.key == key)
    }

    pub fn has(&self, key: Key) -> bool {
        self.attr(key).is_some()
    }

    pub fn max(&self) -> Option<&Constant> {
        if let Value::Max(max) = &self.attr(Key::Max)?.value { Some(max) } else { None }
    }

    pub fn bit(&self) -> Option<&Constant> {
        if let Value::Bit(bit) = &self.attr(Key::Bit)?.value { Some(bit) } else { None }
    }

    /// The type that travels: its own, or what an `Option` without a flag holds.
    pub fn ty(&self) -> &'a Type {
        let declared = &self.input.ty;
        let is_optional = self.attrs.iter().any(|attr| attr.key.is_optional());
        argument_of("Option", declared).filter(|_| is_optional).unwrap_or(declared)
    }

    /// Its name or number, as messages show it.
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => unraw(name),
            Member::Unnamed(at) => at.index.to_string(),
        }
    }

    /// Whether the field has no attribute.
    pub fn is_bare(&self) -> bool {
        self.sound && self.attrs.is_empty()
    }

    pub fn on_wire(&self) -> bool {
        !self.has(Key::Skip)
    }

    /// Whether the field travels through its type's own impls.
    pub fn uses_traits(&self) -> bool {
        self.sound && self.on_wire() && !self.has(Key::With)
    }

    /// The type that stands for the field in a specification.
    pub fn described_as(&self) -> Option<&Type> {
        match self.attr(Key::Wire).map(|wire| &wire.value) {
            Some(Value::Wire(wire)) if self.sound => Some(wire),
            _ => self.uses_traits().then(|| self.ty()),
        }
    }

    /// The `max` that bounds the length of its type, rather than what another attribute makes of it.
    pub fn own_max(&self) -> Option<&Constant> {
        self.max().filter(|_| self.sound && self.has_own_length() && !self.has(Key::Opaque))
    }

    /// Whether its elements, if it has any, are counted on the wire as its type counts them.
    pub fn has_own_length(&self) -> bool {
        ![Key::List, Key::Count, Key::Rest].into_iter().any(|key| self.has(key))
    }

    /// The indexes of the fields that its expressions name.
    pub fn named(&self) -> impl Iterator<Item = usize> {
        let expressions = self.attrs.iter().filter_map(|attr| match &attr.value {
            Value::Count(expression) | Value::When(expression) => Some(expression),
            _ => None,
        });
        expressions.flat_map(Expression::fields)
    }

    /// Its name in an expression and in a view.
    pub fn accessor(&self) -> Ident {
        match &self.member {
            Member::Named(name) => name.clone(),
            Member::Unnamed(at) => format_ident!("field{}", at.index),
        }
    }
}
