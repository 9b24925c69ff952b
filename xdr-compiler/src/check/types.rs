//! Enums, structs and typedefs.

use super::{Checker, Meaning, Pending};
use crate::model::{Field, Kind, Member, Notation, Number, Primitive, Shape, Type, TypeId};
use crate::syntax::tree::{self, Body};

impl Checker<'_> {
    pub(super) fn define_types(&mut self) {
        // A union needs the finished type of its discriminant, so unions are put off until all
        // other types are defined. `pending` can grow meanwhile, because a type may use a built-in
        // one for the first time.
        let mut next = 0;
        let mut unions = Vec::new();
        loop {
            while let Some(&pending) = self.pending.get(next) {
                match pending {
                    Pending::Body(tree::Type::Union(union)) => {
                        unions.push((next, union, self.shape(&union.switch.shape)))
                    }
                    Pending::Body(tree::Type::Enum(members)) => {
                        self.model.types[next].kind = self.enumeration(next, members)
                    }
                    Pending::Body(tree::Type::Struct(fields)) => {
                        self.model.types[next].kind = self.structure(fields)
                    }
                    Pending::Typedef(shape) => {
                        self.model.types[next].kind =
                            Kind::Typedef(self.shape(shape).unwrap_or(Shape::Void));
                    }
                    Pending::Body(_) | Pending::Nothing => {}
                }
                next += 1;
            }
            let Some((id, union, switch)) = unions.pop() else { return };
            self.model.types[id].kind = Kind::Union(self.union(union, switch));
        }
    }

    fn enumeration(&mut self, id: TypeId, members: &[tree::Member]) -> Kind {
        let first = self.first_members[&id];
        let member = |(index, tree::Member { name, docs, value }): (usize, &tree::Member)| {
            let mut number = self.slot(first + index).unwrap_or_default();
            if !(i32::MIN.into()..=u32::MAX.into()).contains(&number.value) {
                let span = value.as_ref().map_or(name.span, |value| value.span);
                self.errors.error(
                    span,
                    format!("a member of an enum must fit 32 bits, but this is {}", number.value),
                );
                number = Number::default();
            }
            Member {
                name: name.text.to_string(),
                span: Some(name.span),
                docs: docs.clone(),
                number,
            }
        };
        let mut members: Vec<Member> = members.iter().enumerate().map(member).collect();
        // An enum is signed or unsigned as a whole. If it has both a negative member and one above
        // `i32::MAX`, the high one wraps around, as it does in C.
        if members.iter().any(|member| member.number.value < 0) {
            for member in members.iter_mut().filter(|member| member.number.value > i32::MAX.into())
            {
                member.number = Number {
                    value: (member.number.value as i32).into(),
                    notation: Notation::Decimal,
                };
            }
        }
        for (index, member) in members.iter().enumerate() {
            self.member_values.entry((id, member.number.value)).or_insert(index);
        }
        Kind::Enum(members)
    }

    fn structure(&mut self, fields: &[tree::Declaration]) -> Kind {
        let fields = || fields.iter().filter(|field| !matches!(field.shape, tree::Shape::Void));
        self.unique(fields().map(|field| &field.name), "fields of this struct");
        Kind::Struct(fields().map(|field| self.field(field)).collect())
    }

    pub(super) fn field(
        &mut self,
        tree::Declaration { name, docs, shape, .. }: &tree::Declaration,
    ) -> Field {
        Field {
            name: name.text.to_string(),
            span: Some(name.span),
            docs: docs.clone(),
            shape: self.shape(shape).unwrap_or(Shape::Void),
        }
    }

    /// Resolves the names and numbers in `shape`. If this returns `None`, an error has been
    /// reported.
    fn shape(&mut self, shape: &tree::Shape) -> Option<Shape> {
        let element = shape.element().and_then(|ty| self.ty(ty));
        Some(match shape {
            tree::Shape::Void => Shape::Void,
            tree::Shape::Single(_) => Shape::Single(element?),
            tree::Shape::Optional(_) => Shape::Optional(element?),
            tree::Shape::Array(_, len) => {
                self.unsigned(len, "a size").zip(element).map(|(len, ty)| Shape::Array(ty, len))?
            }
            tree::Shape::Vector(_, max) => {
                let max = max.as_ref().and_then(|max| self.bound(max));
                Shape::Vector(element?, max)
            }
            tree::Shape::FixedOpaque(len) => Shape::FixedOpaque(self.unsigned(len, "a size")?),
            tree::Shape::Opaque(max) => Shape::Opaque(max.as_ref().and_then(|max| self.bound(max))),
            tree::Shape::String(max) => Shape::String(max.as_ref().and_then(|max| self.bound(max))),
        })
    }

    pub(super) fn built_in_primitive(&self, name: &tree::Name) -> Option<Primitive> {
        let fallback =
            self.fallbacks.get(&*name.text).filter(|_| !self.names.contains_key(&*name.text));
        match fallback?.body {
            Body::Type(tree::Shape::Single(tree::Type::Primitive(primitive))) => Some(primitive),
            _ => None,
        }
    }

    pub(super) fn ty(&mut self, ty: &tree::Type) -> Option<Type> {
        let name = match ty {
            tree::Type::Primitive(primitive) => return Some(Type::Primitive(*primitive)),
            tree::Type::Named(name) => name,
            body => return self.bodies.get(&std::ptr::from_ref(body)).copied().map(Type::Named),
        };
        if let Some(ty) = self.passed_type(name) {
            return Some(ty);
        }
        // A name such as `uint32_t` becomes the primitive itself, so that no alias is printed for
        // it.
        if let Some(primitive) = self.built_in_primitive(name) {
            return Some(Type::Primitive(primitive));
        }
        match self.meaning(name, true)? {
            Meaning::Type(id) => Some(Type::Named(id)),
            _ => {
                self.errors.error(
                    name.span,
                    format!("`{}` is a constant, but a type is needed here", name.text),
                );
                None
            }
        }
    }
}
