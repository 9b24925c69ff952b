//! Unions: the type of the discriminant, and the values of the cases.

use std::collections::HashMap;

use super::{Checker, Meaning};
use crate::model::{Arm, Kind, Notation, Number, Primitive, Shape, Type, Union};
use crate::syntax::{Expression, Width, tree};

impl Checker<'_> {
    /// Checks a union. `switch` is the shape of its discriminant, or `None` if that has had an
    /// error.
    pub(super) fn union(&mut self, union: &tree::Union, switch: Option<Shape>) -> Union {
        let switch = switch.and_then(|shape| self.switch(shape, &union.switch));
        let declarations = union.arms.iter().map(|arm| &arm.declaration);
        let named =
            declarations.filter(|declaration| !matches!(declaration.shape, tree::Shape::Void));
        self.unique(named.map(|declaration| &declaration.name), "arms of this union");
        let mut defaults = union.arms.iter().filter_map(|arm| arm.default);
        if let (Some(first), Some(second)) = (defaults.next(), defaults.next()) {
            self.errors
                .error(second, "this union has two default arms")
                .related(first, "the first");
        }

        let mut seen = HashMap::new();
        let mut arms = Vec::new();
        for arm in &union.arms {
            let mut cases = Vec::new();
            for (label, docs) in &arm.cases {
                let Some(number) = switch.and_then(|switch| self.case(label, switch)) else {
                    continue;
                };
                if let Some(first) = seen.insert(number.value, label.span) {
                    let message = format!("the case value {} is given twice", number.value);
                    self.errors.error(label.span, message).related(first, "the first");
                }
                cases.push((number, docs.clone()));
            }
            arms.push(Arm {
                cases,
                is_default: arm.default.is_some(),
                field: self.field(&arm.declaration),
            });
        }
        Union {
            tag: union.switch.name.text.to_string(),
            switch: switch.unwrap_or(Type::Primitive(Primitive::I32)),
            arms,
        }
    }

    fn switch(&mut self, shape: Shape, declaration: &tree::Declaration) -> Option<Type> {
        if let Shape::Single(ty) = shape {
            match self.model.resolve(ty) {
                Type::Primitive(Primitive::I8 | Primitive::I16 | Primitive::I32) => {
                    return Some(Type::Primitive(Primitive::I32));
                }
                Type::Primitive(Primitive::U8 | Primitive::U16 | Primitive::U32) => {
                    return Some(Type::Primitive(Primitive::U32));
                }
                ty @ Type::Primitive(Primitive::Bool) => return Some(ty),
                ty @ Type::Named(id) => match self.model.types[id].kind {
                    Kind::Enum(_) | Kind::Extern(_) => return Some(ty),
                    // This typedef is broken or endless, and has been reported where it is defined.
                    Kind::Typedef(Shape::Void | Shape::Single(_)) => return None,
                    _ => {}
                },
                Type::Primitive(_) => {}
            }
        }
        let message = "a union's discriminant must be `int`, `unsigned int`, `bool`, an enum, or a typedef of one of these";
        self.errors.error(declaration.span, message);
        None
    }

    /// The value of `label`, if it is legal for `switch`.
    fn case(&mut self, label: &Expression, switch: Type) -> Option<Number> {
        let number = match (self.own_member(label, switch), switch) {
            (Some(number), _) => number,
            (None, Type::Primitive(Primitive::I32)) => self.converted(label, Width::Int)?,
            (None, Type::Primitive(Primitive::U32)) => self.converted(label, Width::UnsignedInt)?,
            (None, _) => self.evaluate(label)?,
        };
        let value = number.value;
        let fault = match switch {
            Type::Primitive(Primitive::Bool) if !matches!(value, 0 | 1) => "a `bool`".to_owned(),
            Type::Primitive(Primitive::I32) if i32::try_from(value).is_err() => {
                "an `int`".to_owned()
            }
            Type::Primitive(Primitive::U32) if u32::try_from(value).is_err() => {
                "an `unsigned int`".to_owned()
            }
            Type::Named(id) if self.first_members.contains_key(&id) => {
                match self.member_values.get(&(id, value)) {
                    Some(&index) => {
                        return Some(Number { value, notation: Notation::Member(id, index) });
                    }
                    None => format!("a member of `{}`", self.model.types[id].name),
                }
            }
            _ => return Some(number),
        };
        self.errors.error(
            label.span,
            format!("the case value {value} is not {fault}, as the discriminant is"),
        );
        None
    }

    /// The value of `label` if it names a member of `switch`, whatever other enums have that name.
    fn own_member(&self, label: &Expression, switch: Type) -> Option<Number> {
        let (Meaning::Members(slots), _) = self.names.get(&*label.as_name()?.text)? else {
            return None;
        };
        let Type::Named(id) = switch else { return None };
        let first = *self.first_members.get(&id)?;
        let slot = slots.get(slots.partition_point(|&slot| slot < first))?;
        Some(self.model.members(switch)?.get(slot - first)?.number)
    }
}
