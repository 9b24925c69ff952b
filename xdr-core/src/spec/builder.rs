//! Collects definitions, and makes up those that XDR needs where Rust nests types.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::model::{Body, Calls, Declaration, Definition, Docs, Element, Id, Shape};
use super::{Form, names};
use crate::Error;

pub(super) const BOOL: Element = Element::Primitive("bool", "bool");
pub(super) const UNSIGNED: Element = Element::Primitive("unsigned int", "u32");

/// The definitions of a specification so far.
#[derive(Debug)]
pub struct Builder {
    /// Whether they are for a snapshot, which keeps all that decides the bytes.
    pub(super) is_exact: bool,
    definitions: Vec<Definition>,
    /// Each Rust type's latest definition, and whether it is being described now.
    types: BTreeMap<(&'static str, &'static str), (Id, bool)>,
}

/// A Rust type that gets a definition.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct TypeSpec {
    pub type_name: &'static str,
    /// Where it is declared, since two types can have one name.
    pub place: &'static str,
    pub declared: &'static str,
    pub is_generic: bool,
    pub docs: Docs,
    pub calls: Calls,
}

impl Builder {
    pub(super) fn new(is_exact: bool) -> Self {
        Self { is_exact, definitions: Vec::new(), types: BTreeMap::new() }
    }

    pub(super) fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// The form of a Rust type, whose body `describe` gives when it is first met.
    pub(super) fn define(
        &mut self,
        identity: &TypeSpec,
        describe: &dyn Fn(&mut Self, &str) -> Result<Body, Error>,
    ) -> Result<Form, Error> {
        let key = (identity.type_name, identity.place);
        let name = names::of_type(identity.type_name);
        let body_as = |builder: &mut Self, id: Id| {
            builder.types.insert(key, (id, true));
            let body = describe(builder, &name);
            builder.types.insert(key, (id, false));
            body
        };
        let known = match self.types.get(&key).copied() {
            Some((id, true)) => return Ok(Form(Shape::Single(Element::Named(id)))),
            // Two instances of a generic type can have the same name, so only their bodies can tell
            // them apart.
            Some((id, false)) if identity.is_generic => {
                (body_as(self, id)? == self.definitions[id].body).then_some(id)
            }
            known => known.map(|(id, _)| id),
        };
        let id = known.unwrap_or(self.definitions.len());
        if known.is_none() {
            self.definitions.push(Definition {
                name: name.clone(),
                declared: identity.declared,
                docs: identity.docs,
                calls: identity.calls,
                body: Body::None,
            });
            self.definitions[id].body = body_as(self, id)?;
        }
        let is_void = self.definitions[id].body == Body::None;
        Ok(Form(if is_void { Shape::Void } else { Shape::Single(Element::Named(id)) }))
    }

    /// A definition that no Rust type stands behind. Its `body` may refer to it by the given id.
    pub(super) fn helper(&mut self, name: String, body: impl Fn(Id) -> Body) -> Element {
        let same = |(id, known): (Id, &Definition)| known.name == name && known.body == body(id);
        let id =
            self.definitions.iter().enumerate().position(same).unwrap_or(self.definitions.len());
        if id == self.definitions.len() {
            self.definitions.push(Definition {
                name,
                declared: "",
                docs: &[],
                calls: &[],
                body: body(id),
            });
        }
        Element::Named(id)
    }

    /// Turns `shape` into a type that another declaration can hold, defining a name for it if it
    /// needs one. Returns `None` for void, which the XDR language cannot hold.
    pub(super) fn element(&mut self, shape: Shape) -> Option<Element> {
        match shape {
            Shape::Void => self.is_exact.then_some(Element::Primitive("void", "void")),
            Shape::Single(element) => Some(element),
            _ => Some(
                self.helper(self.word(shape), |_| Body::Typedef(Declaration::new("value", shape))),
            ),
        }
    }

    /// The standard's linked list of `item`.
    pub(super) fn list(&mut self, item: Shape) -> Shape {
        let node = self.helper(format!("Node_{}", self.word(item)), |id| {
            let next = Declaration::new("next", Shape::Optional(Element::Named(id)));
            Body::Struct(
                [Declaration::new("item", item), next]
                    .into_iter()
                    .filter(|field| field.shape != Shape::Void)
                    .collect(),
            )
        });
        Shape::Optional(node)
    }

    /// A name for `shape`.
    fn word(&self, shape: Shape) -> String {
        let of = |element: Element| match element {
            Element::Primitive(_, word) => word,
            Element::Named(id) | Element::Boxed(id) => &self.definitions[id].name,
        };
        let bound = |max: Option<u32>| max.map_or(String::new(), |max| max.to_string());
        match shape {
            Shape::Void => "Void".into(),
            Shape::Single(element) => of(element).into(),
            Shape::Optional(element) => format!("Option_{}", of(element)),
            Shape::Array(element, len) => format!("Array{len}_{}", of(element)),
            Shape::Vector(element, max) => format!("Vec{}_{}", bound(max), of(element)),
            Shape::FixedOpaque(len) => format!("FixedOpaque{len}"),
            Shape::Opaque(max) => format!("Opaque{}", bound(max)),
            Shape::String(max) => format!("String{}", bound(max)),
        }
    }

    /// Makes sure that the type which was asked for has a definition of its own name.
    pub(super) fn name_root(&mut self, root: Shape, type_name: &str) {
        let name = names::of_type(type_name);
        if !matches!(root, Shape::Single(Element::Named(id)) if self.definitions[id].name == name) {
            let shape = if root == Shape::Void { Shape::FixedOpaque(0) } else { root };
            self.helper(name, |_| Body::Typedef(Declaration::new("value", shape)));
        }
    }
}
