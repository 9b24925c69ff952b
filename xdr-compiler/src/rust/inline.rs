//! The option `inline_typedefs`: rewrites a model so that fields hold the contents of newtypes.
//!
//! A field of type `word` takes the shape of that typedef. A shape cannot hold another, so `word *`
//! gets a type of its own for what is within the `Option`. That is one of [`Model::in_place`].

use std::collections::HashMap;

use super::Options;
use super::attributes::SERDE;
use super::chosen::Chosen;
use super::externs::extern_in;
use super::shapes::is_long_array;
use crate::graph::{self, Graph};
use crate::model::{Definition, INNER, Kind, Model, Origin, RustType, Shape, Type, TypeId};

/// How many typedefs of optional data are opened within each other. A longer chain keeps a newtype, so
/// that no specification gives a type that is too deep for Rust's compiler.
const MAX_OPTIONS: usize = 3;

struct Inliner<'a> {
    model: Model,
    options: &'a Options,
    chosen: &'a Chosen<'a>,
    /// What stands in a field for each newtype that can be left out.
    contents: HashMap<TypeId, Shape>,
}

pub fn inlined(model: &Model, options: &Options, chosen: &Chosen) -> Model {
    let targets = |definition: &Definition| {
        definition.kind.shapes().iter().filter_map(Shape::target).collect()
    };
    let uses: Graph = model.types.iter().map(targets).collect();
    let component = graph::components(&uses);
    let mut inliner = Inliner { model: model.clone(), options, chosen, contents: HashMap::new() };

    // Each typedef has its turn after those that it holds, whose contents are then known.
    for id in graph::post_order(&uses) {
        let Definition { name, kind: Kind::Typedef(shape), .. } = &model.types[id] else {
            continue;
        };
        let is_recursive = uses[id].iter().any(|&target| component[target] == component[id]);
        // A typedef of a single type is an alias, or else an extern has replaced its contents.
        // Neither has anything to inline.
        let keeps_its_name = is_recursive
            || matches!(shape, Shape::Single(_))
            || chosen.names(name)
            // A newtype of a `Cow<'static, _>` may need `owned`, which can only stand on a type.
            || extern_in(model, *shape).is_some_and(RustType::has_static_lifetime);
        if !keeps_its_name {
            let contents = inliner.opened(name, *shape);
            inliner.contents.insert(id, contents);
        }
    }

    // The item of a list has the attributes of its node.
    let nodes = model.nodes();
    for (id, definition) in model.types.iter().enumerate() {
        if definition.origin.import.is_none() && model.alias(&definition.kind).is_none() {
            let owner = &model.types[nodes.get(&id).copied().unwrap_or(id)].name;
            inliner.model.types[id].kind = inliner.kind(owner, definition.kind.clone());
        }
    }
    inliner.model
}

impl Inliner<'_> {
    /// `kind`, which the specification calls `owner`, with the new shapes of its fields.
    fn kind(&mut self, owner: &str, mut kind: Kind) -> Kind {
        match &mut kind {
            Kind::Struct(fields) => {
                for field in fields {
                    field.shape = self.field(owner, &field.name, field.shape);
                }
            }
            Kind::Union(union) => {
                // An alias of `Option` has no field for an attribute to stand on.
                let is_alias = self.options.idiomatic && union.optional_arm().is_some();
                for field in union.arms.iter_mut().map(|arm| &mut arm.field) {
                    let shape = self.field(owner, &field.name, field.shape);
                    if !(is_alias && self.needs_attribute(shape)) {
                        field.shape = shape;
                    }
                }
            }
            Kind::Linked { link, .. } => link.shape = self.field(owner, &link.name, link.shape),
            Kind::Typedef(shape) => *shape = self.field(owner, INNER, *shape),
            Kind::Enum(_) | Kind::Extern(_) => {}
        }
        kind
    }

    /// The new shape of the field `name`. An `#[xdr]` attribute of the user's applies to the type that it
    /// was written for, so that field stays as it is.
    fn field(&mut self, owner: &str, name: &str, shape: Shape) -> Shape {
        let has_attribute = self.chosen.may_have(&format!("{owner}.{name}"), &["xdr"]);
        if has_attribute { shape } else { self.opened(owner, shape) }
    }

    /// `shape` with the contents of its newtype, if a field of `owner` can have those.
    fn opened(&mut self, owner: &str, shape: Shape) -> Shape {
        let (Shape::Single(ty) | Shape::Optional(ty)) = shape else { return shape };
        let Type::Named(id) = self.model.resolve(ty) else { return shape };
        let Some(&contents) = self.contents.get(&id) else { return shape };
        if let Shape::Single(_) = shape {
            return if self.is_beyond_serde(owner, contents, 0) { shape } else { contents };
        }
        // `list` does not look within an `Option`, as `max` does.
        if matches!(contents, Shape::List(_))
            || self.is_beyond_serde(owner, contents, 1)
            || self.model.layers(contents).count() > MAX_OPTIONS
        {
            return shape;
        }
        let place: TypeId = self.model.types.len();
        self.model.types.push(Definition {
            kind: Kind::Typedef(contents),
            origin: Origin::default(),
            ..self.model.types[id].clone()
        });
        self.model.in_place.insert(place);
        Shape::Optional(Type::Named(place))
    }

    /// Whether inlining `contents` would break the serde derives of `owner`. `serde_array` writes a
    /// long array, but cannot reach one within an `Option`. `options` is how many `Option`s the
    /// field itself puts around the contents.
    fn is_beyond_serde(&self, owner: &str, contents: Shape, options: usize) -> bool {
        let layers: Vec<Shape> = self.model.layers(contents).collect();
        layers.len() + options > 1
            && layers.into_iter().any(is_long_array)
            && self.chosen.has_derive(self.options, owner, &SERDE)
    }

    fn needs_attribute(&self, shape: Shape) -> bool {
        let inner = self.model.declared(shape);
        inner.has_attribute() || is_long_array(inner)
    }
}
