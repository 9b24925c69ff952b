//! The attributes that the user has chosen for types and fields.

use super::Options;
use super::plan::Plan;
use crate::model::{Definition, INNER, Kind, Model, Shape, TypeId};
use crate::nearest;
use crate::user_text::Keys;

#[derive(Clone, Debug)]
pub struct Attribute {
    /// `type`, `type.field`, or `*` for every type. The names are the specification's.
    pub target: String,
    /// One or more of `#[...]`.
    pub text: String,
}

/// All of the user's attributes, each with the keys that it has been parsed into.
pub struct Chosen<'a>(Vec<(&'a Attribute, Keys)>);

impl<'a> Chosen<'a> {
    pub fn new(attributes: &'a [Attribute]) -> Self {
        Self(attributes.iter().map(|attribute| (attribute, Keys::new(&attribute.text))).collect())
    }

    fn at(&self, target: &str) -> impl Iterator<Item = &(&'a Attribute, Keys)> {
        let is_type = !target.contains('.');
        let applies = move |attribute: &Attribute| {
            attribute.target == target || (is_type && attribute.target == "*")
        };
        self.0.iter().filter(move |(attribute, _)| applies(attribute))
    }

    /// The attributes for `target`, as the user wrote them.
    pub fn texts(&self, target: &str) -> impl Iterator<Item = &String> {
        self.at(target).map(|(attribute, _)| &attribute.text)
    }

    /// Whether an attribute is for the type `name` itself, or for one of its fields.
    pub fn names(&self, name: &str) -> bool {
        self.0.iter().any(|(attribute, _)| attribute.target.split('.').next() == Some(name))
    }

    /// Whether the type that the specification calls `owner` has a derive of one of these `names`.
    pub fn has_derive(&self, options: &Options, owner: &str, names: &[&str]) -> bool {
        options.derives_any(names)
            || names.iter().any(|name| self.may_have(owner, &["derive", name]))
    }

    /// [`Keys::may_have`] for the attributes of `target`.
    pub fn may_have(&self, target: &str, path: &[&str]) -> bool {
        self.at(target).any(|(_, keys)| keys.may_have(path))
    }

    /// [`Keys::always_has`] for the attributes of `target`.
    pub fn always_has(&self, target: &str, path: &[&str]) -> bool {
        self.at(target).any(|(_, keys)| keys.always_has(path))
    }
}

/// Reports each of the user's attributes that has no place to go, and each extern type that cannot work.
pub fn check(model: &Model, options: &Options) -> Result<(), Vec<String>> {
    let plan = (!options.attributes.is_empty()).then(|| Plan::new(model, options.idiomatic));
    let fault = |Attribute { target, .. }: &Attribute| {
        let (name, part) =
            target.split_once('.').map_or((&**target, None), |(name, part)| (name, Some(part)));
        let hint = |near: Option<&str>| {
            near.map_or(String::new(), |near| format!("; did you mean `{near}`?"))
        };
        let Some(id) = model.types.iter().position(|definition| definition.name == name) else {
            let near = nearest(name, model.types.iter().map(|definition| &*definition.name));
            return (target != "*")
                .then(|| format!("the specification has no type `{name}`{}", hint(near)));
        };
        let Definition { kind, origin, .. } = &model.types[id];
        let parts = parts(model, id);
        if origin.import.is_some() {
            Some(format!("`{name}` is imported; put the attribute where it is generated"))
        } else if matches!(kind, Kind::Extern(_))
            || model.alias(kind).is_some()
            || plan.as_ref()?.optional[id].is_some()
        {
            Some(format!(
                "`{name}` is only an alias in Rust; put the attribute on the fields of that type"
            ))
        } else {
            let part = part.filter(|part| !parts.contains(part))?;
            Some(format!("`{name}` has no field or member `{part}`{}", hint(nearest(part, parts))))
        }
    };
    let errors = options.attributes.iter().filter_map(|attribute| {
        Some(format!("no place for the attribute of `{}`: {}", attribute.target, fault(attribute)?))
    });
    let errors: Vec<String> = errors.chain(super::externs::check_cows(model, options)).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The names of the fields, arms or members of the type `id`.
fn parts(model: &Model, id: TypeId) -> Vec<&str> {
    match &model.types[id].kind {
        Kind::Struct(fields) => fields.iter().map(|field| &*field.name).collect(),
        Kind::Enum(members) => members.iter().map(|member| &*member.name).collect(),
        Kind::Union(union) => union
            .arms
            .iter()
            .filter(|arm| !matches!(arm.field.shape, Shape::Void))
            .map(|arm| &*arm.field.name)
            .collect(),
        Kind::Linked { item, link } => [parts(model, *item), vec![&link.name]].concat(),
        Kind::Typedef(_) => vec![INNER],
        Kind::Extern(_) => Vec::new(),
    }
}
