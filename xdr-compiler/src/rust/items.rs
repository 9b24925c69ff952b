//! Constants, aliases and structs.

use std::collections::HashSet;

use super::attributes::Derives;
use super::docs::name_note;
use super::max_len::Size;
use super::names::Case;
use super::shapes::{Typed, is_long_array, literal};
use super::{INDENT, Printer, WIDTH};
use crate::model::{Constant, ConstantId, Field, Kind, Shape, TypeId, Value};

/// Prints `head = tail;` as rustfmt would, on one line if that fits and on two if not.
pub fn assignment(head: &str, tail: &str) -> String {
    let gap =
        if head.len() + tail.len() + 4 <= WIDTH { " ".to_owned() } else { format!("\n{INDENT}") };
    format!("{head} ={gap}{tail};\n")
}

/// `head(fields)end` after `indent`, on one line if that fits and on several if not.
pub fn tuple(indent: &str, head: &str, visibility: &str, fields: &[Typed], end: &str) -> String {
    let fields: Vec<String> = fields.iter().map(|field| field.in_tuple(visibility)).collect();
    let line = format!("{indent}{head}({}){end}", fields.join(", "));
    if line.len() <= WIDTH {
        return line + "\n";
    }
    let lines: String = fields.iter().map(|field| format!("{indent}{INDENT}{field},\n")).collect();
    format!("{indent}{head}(\n{lines}{indent}){end}\n")
}

impl Printer<'_> {
    pub(super) fn constant(&self, id: ConstantId) -> String {
        let Constant { name, docs, value, origin, .. } = &self.model.constants[id];
        if origin.import.is_some() {
            return String::new();
        }
        let (ty, value) = match value {
            Value::Text(text) => ("&str", format!("{text:?}")),
            Value::Number(number) => match number.value {
                0..=0xffff_ffff => ("u32", literal(*number)),
                -0x8000_0000..0 => ("i32", literal(*number)),
                ..0 => ("i64", literal(*number)),
                _ => ("u64", literal(*number)),
            },
        };
        let rust_name = &self.names.constants[id];
        self.named_docs(docs, name, rust_name, "")
            + &assignment(&format!("pub const {rust_name}: {ty}"), &value)
    }

    pub(super) fn definition(&self, id: TypeId) -> String {
        let definition = &self.model.types[id];
        let name = &self.names.types[id];
        let text = match &definition.kind {
            _ if (self.plan.omitted[id] || definition.origin.import.is_some())
                && !self.plan.adopted[id] =>
            {
                return String::new();
            }
            Kind::Extern(ty) if ty.text == *name => return String::new(),
            Kind::Extern(ty) => assignment(&format!("pub type {name}"), &ty.text),
            kind @ Kind::Typedef(Shape::Single(ty)) if self.model.alias(kind).is_some() => {
                assignment(&format!("pub type {name}"), &self.ty(*ty))
            }
            Kind::Typedef(shape) => self.newtype(
                &definition.name,
                name,
                self.derives(id),
                *shape,
                self.plan.boxed.contains(&(id, 0)),
            ),
            Kind::Struct(fields) => self.structure(id, self.fields(id, fields).collect()),
            Kind::Linked { item, link } => {
                let Kind::Struct(fields) = &self.model.types[*item].kind else {
                    return String::new();
                };
                self.structure(id, self.fields(*item, fields).chain([(link, false)]).collect())
            }
            Kind::Enum(members) => self.enumeration(id, members),
            Kind::Union(union) => match self.plan.optional[id] {
                Some(index) => self.optional(id, index, &union.arms[index].field),
                None => self.union(id, union),
            },
        };
        let bound: Option<String> = match definition.kind {
            Kind::Typedef(shape) => self.bound_note(shape),
            _ => None,
        };
        let size = self.sizes.get(id).and_then(Size::note);
        self.docs(&definition.docs, bound.into_iter().chain(size).chain([self.origin_note(id)]), "")
            + &self.type_alias(id)
            + &self.allow_acronym(name)
            + &text
    }

    /// Each of the `fields` of the struct `id`, and whether it is boxed.
    fn fields<'f>(
        &self,
        id: TypeId,
        fields: &'f [Field],
    ) -> impl Iterator<Item = (&'f Field, bool)> {
        fields
            .iter()
            .enumerate()
            .map(move |(index, field)| (field, self.plan.boxed.contains(&(id, index))))
    }

    fn structure(&self, id: TypeId, fields: Vec<(&Field, bool)>) -> String {
        // The item of a list has the attributes of its node.
        let name = &self.names.types[id];
        let owner = &self.model.types[self.plan.nodes.get(&id).copied().unwrap_or(id)].name;
        let names =
            Case::Snake.distinct(fields.iter().map(|(field, _)| &*field.name), &mut HashSet::new());
        let mut body = String::new();
        let bits = self.model.bitmaps.get(&id);
        for (index, (&(field, boxed), name)) in fields.iter().zip(&names).enumerate() {
            let Typed { mut attributes, ty } = self.field(owner, &field.name, field.shape, boxed);
            attributes.splice(
                ..0,
                bits.map(|bits| format!("#[xdr(bit = {})]", self.number(bits[index]))),
            );
            // The specification has no name for a bitmap's field, so the docs give the constant of
            // its bit.
            let original = bits.and_then(|bits| self.name_of(bits[index])).unwrap_or(&field.name);
            let notes = [name_note(original)].into_iter().chain(self.bound_note(field.shape));
            body += &self.docs(&field.docs, notes, INDENT);
            body += &self.doc_alias(original, name, INDENT);
            body.extend(attributes.iter().map(|attribute| format!("{INDENT}{attribute}\n")));
            body += &format!("{INDENT}pub {name}: {ty},\n");
        }
        let derives_default = !fields.iter().any(|(field, _)| is_long_array(field.shape));
        let default = || {
            let values = fields.iter().zip(&names).map(|((field, _), name)| {
                format!("{INDENT}{name}: {},\n", self.default_of(field.shape))
            });
            format!("Self {{\n{}}}", values.collect::<String>())
        };
        let default =
            if derives_default { String::new() } else { self.impl_default(name, default) };
        let header = self.header(owner, name, Derives { derives_default, ..self.derives(id) })
            + bits.map_or("", |_| "#[xdr(bitmap)]\n");
        format!(
            "{header}pub struct {name} {{{}{body}}}\n{default}",
            if body.is_empty() { "" } else { "\n" }
        )
    }
}
