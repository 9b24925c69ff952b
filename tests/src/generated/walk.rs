//! For each definition, a function that visits every part of its view, as the manual describes it.

use super::{Family, Field, Form, Kind, Selection, Type};

impl Family {
    pub(super) fn walks(&self) -> String {
        let walk = |id: usize| {
            format!(
                "#[allow(unused)]
fn walk{id}<'a>(v: <{} as xdr_core::XdrView<'a>>::View, w: &mut c::Walk) -> c::Done {{
    {}
    w.step()
}}\n",
                self.spell(&Type::Named(id)),
                self.walk_definition(id)
            )
        };
        (0..self.definitions.len()).map(walk).collect()
    }

    /// The field of a newtype that is viewed as that field, unless it holds itself.
    fn newtype(&self, id: usize) -> Option<&Field> {
        let Kind::Struct { fields, is_chain: false } = &self.definitions[id].kind else {
            return None;
        };
        let [field] = &fields.all[..] else { return None };
        let declared = self.declared(field);
        let mut words = declared.split(|char: char| !char.is_alphanumeric());
        let has_pointer = words.any(|word| ["Box", "Rc", "Arc"].contains(&word));
        (!fields.are_named && field.bit.is_none() && field.form != Form::Skip && !has_pointer)
            .then_some(field)
    }

    /// Whether the view of `ty` has more than so many `newtypes` within each other.
    fn is_endless(&self, ty: &Type, newtypes: usize) -> bool {
        match self.resolve(ty) {
            Type::Named(id) => self.newtype(*id).is_some_and(|field| {
                newtypes == 0
                    || (field.form != Form::With && self.is_endless(&field.ty, newtypes - 1))
            }),
            Type::Array(..) | Type::Sequence(..) => false,
            ty => ty.parts().iter().any(|part| self.is_endless(part, newtypes)),
        }
    }

    fn walk_definition(&self, id: usize) -> String {
        let definition = &self.definitions[id];
        let is_sent = |field: &&Field| field.form != Form::Skip;
        if let Some(field) = self.newtype(id) {
            let is_endless = !field.is_parameter && self.is_endless(&Type::Named(id), 12);
            return self.walk_field(field, if is_endless { "v.field0()?" } else { "v" });
        }
        match &definition.kind {
            Kind::Alias(target) => self.walk(target),
            Kind::Struct { fields, is_chain } => {
                let method = |name: &str, index: usize| match fields.are_named {
                    true => format!("v.{name}()?"),
                    false => format!("v.field{index}()?"),
                };
                let mut sent = Vec::from_iter(
                    fields.all.iter().enumerate().filter(|(_, field)| is_sent(field)),
                );
                sent.sort_by_key(|(_, field)| field.bit);
                let sent = sent.into_iter();
                let parts =
                    sent.map(|(index, field)| self.walk_field(field, &method(&field.name, index)));
                let link = method("link", fields.all.len());
                parts
                    .chain(
                        is_chain
                            .then(|| format!("for v in {link}.into_iter() {{ walk{id}(v, w)?; }}")),
                    )
                    .collect()
            }
            Kind::Enum { arms, .. } if definition.fields().iter().any(is_sent) => {
                let view = if definition.has_view_name { "Ref" } else { "View" };
                let arms = arms.iter().map(|arm| {
                    let first = usize::from(arm.selection != Selection::One);
                    let (mut pattern, mut body) = (String::new(), String::new());
                    for (field, at) in arm.fields.all.iter().filter(is_sent).zip(first..) {
                        let member =
                            if arm.fields.are_named { field.name.clone() } else { at.to_string() };
                        pattern += &format!("{member}: v{at}, ");
                        body += &self.walk_field(field, &format!("v{at}"));
                    }
                    format!(
                        "{}{view}Arm::{} {{ {pattern}.. }} => {{ {body} }}\n",
                        definition.name, arm.name
                    )
                });
                format!("match v.arm()? {{ {} }}", arms.collect::<String>())
            }
            _ => String::new(),
        }
    }

    fn walk_field(&self, field: &Field, view: &str) -> String {
        let body = if field.form == Form::With { String::new() } else { self.walk(&field.ty) };
        match field.may_be_absent() {
            true => format!("for v in {view}.into_iter() {{ {body} }}"),
            false => format!("{{ let v = {view}; {body} }}"),
        }
    }

    /// Statements that visit `v`.
    fn walk(&self, ty: &Type) -> String {
        match ty {
            Type::Scalar(_) | Type::String(_) | Type::Bytes(_) => "w.leaf(&v);".to_owned(),
            Type::Array(element, _) | Type::Sequence(_, element) => {
                format!("for v in v {{ w.step()?; let v = v?; {} }}", self.walk(element))
            }
            Type::Option(inner) => format!("for v in v.into_iter() {{ {} }}", self.walk(inner)),
            Type::Pointer(_, target) => self.walk(target),
            Type::Tuple(parts) => {
                let part = |(at, part): (usize, &Type)| {
                    format!("{{ let v = v.{at}; {} }}", self.walk(part))
                };
                parts.iter().enumerate().map(part).collect()
            }
            Type::Named(id) => format!("walk{id}(v, w)?;"),
        }
    }
}
