//! Constants, typedefs, structs and enums.

use std::collections::HashSet;

use super::docs::doc_comment;
use super::names::Case;
use super::shapes::{Typed, last_segment, literal};
use super::{Printer, WIDTH};
use crate::model::{
    Constant, ConstantId, Field, Kind, Member, Primitive, Shape, Type, TypeId, Value,
};

pub const INDENT: &str = "    ";

/// `head` and `tail` on one line if they fit, and on two if not.
fn assignment(head: &str, tail: &str) -> String {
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
        let Constant { docs, value, .. } = &self.model.constants[id];
        let (ty, value) = match value {
            Value::Text(text) => ("&str", format!("{text:?}")),
            Value::Number(number) => match number.value {
                0..=0xffff_ffff => ("u32", literal(*number)),
                -0x8000_0000..0 => ("i32", literal(*number)),
                ..0 => ("i64", literal(*number)),
                _ => ("u64", literal(*number)),
            },
        };
        doc_comment(docs, "")
            + &assignment(&format!("pub const {}: {ty}", self.names.constants[id]), &value)
    }

    pub(super) fn definition(&self, id: TypeId) -> String {
        let (definition, name) = (&self.model.types[id], &self.names.types[id]);
        let header = || self.header(self.plan.is_copy[id], self.plan.is_ordered[id]);
        let text = match &definition.kind {
            _ if self.plan.omitted[id] => return String::new(),
            Kind::Extern(path) if path == name => return String::new(),
            Kind::Extern(path) => assignment(&format!("pub type {name}"), path),
            Kind::Typedef(Shape::Single(ty)) => {
                assignment(&format!("pub type {name}"), &self.ty(*ty))
            }
            Kind::Typedef(shape) => {
                let field = self.shape(*shape, self.plan.boxed.contains(&(id, 0)));
                header() + &tuple("", &format!("pub struct {name}"), "pub ", &[field], ";")
            }
            Kind::Struct(fields) => {
                header() + &self.structure(name, self.fields(id, fields).collect())
            }
            Kind::Linked { item, link } => {
                let Kind::Struct(fields) = &self.model.types[*item].kind else {
                    return String::new();
                };
                header()
                    + &self.structure(
                        name,
                        self.fields(*item, fields).chain([(link, false)]).collect(),
                    )
            }
            Kind::Enum(members) => header() + &self.enumeration(id, members),
            Kind::Union(union) => header() + &self.union(id, union),
        };
        doc_comment(&definition.docs, "") + &self.allow_acronym(name) + &text
    }

    pub(super) fn narrow_byte(&self) -> String {
        let field = self.shape(Shape::Single(Type::Primitive(Primitive::U8)), false);
        "/// An `unsigned char` in an array, where it takes four bytes.\n".to_owned()
            + &self.header(true, true)
            + &tuple("", &format!("pub struct {}", self.names.narrow_byte), "pub ", &[field], ";")
    }

    /// The attributes that every struct and enum has.
    fn header(&self, is_copy: bool, is_ordered: bool) -> String {
        let standard = [("Debug", true), ("Clone", true), ("Copy", is_copy), ("PartialEq", true)];
        let ordered = ["Eq", "PartialOrd", "Ord", "Hash"].map(|name| (name, is_ordered));
        let standard = standard
            .into_iter()
            .chain(ordered)
            .filter(|(_, holds)| *holds)
            .map(|(name, _)| name.to_owned());
        let mut derives: Vec<String> =
            standard.chain(["XdrEncode", "XdrDecode"].map(|name| self.core(name))).collect();
        let own: Vec<String> = derives.iter().map(|path| last_segment(path).to_owned()).collect();
        derives.extend(
            self.options
                .derives
                .iter()
                .filter(|path| !own.iter().any(|name| name == last_segment(path)))
                .cloned(),
        );

        let list = derives.join(", ");
        let mut text = match list.len() {
            len if len + 14 <= WIDTH => format!("#[derive({list})]\n"),
            len if len + INDENT.len() <= WIDTH => format!("#[derive(\n{INDENT}{list},\n)]\n"),
            _ => format!("#[derive(\n{INDENT}{},\n)]\n", derives.join(&format!(",\n{INDENT}"))),
        };
        text.extend(self.options.krate.iter().map(|krate| format!("#[xdr(crate = {krate})]\n")));
        text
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

    fn structure(&self, name: &str, fields: Vec<(&Field, bool)>) -> String {
        let names =
            Case::Snake.distinct(fields.iter().map(|(field, _)| &*field.name), &mut HashSet::new());
        let mut body = String::new();
        for ((field, boxed), name) in fields.into_iter().zip(names) {
            let Typed { attributes, ty } = self.shape(field.shape, boxed);
            body += &doc_comment(&field.docs, INDENT);
            body.extend(attributes.iter().map(|attribute| format!("{INDENT}{attribute}\n")));
            body += &format!("{INDENT}pub {name}: {ty},\n");
        }
        format!("pub struct {name} {{{}{body}}}\n", if body.is_empty() { "" } else { "\n" })
    }

    fn enumeration(&self, id: TypeId, members: &[Member]) -> String {
        let (name, variants) = (&self.names.types[id], &self.names.variants[id]);
        let (mut body, mut aliases, mut names) = (String::new(), String::new(), Vec::new());
        for (index, (member, own)) in members.iter().zip(&variants.names).enumerate() {
            let docs = doc_comment(&member.docs, INDENT);
            if variants.first[index] == index {
                body += &format!("{docs}{INDENT}{own} = {},\n", literal(member.number));
                names.push(&**own);
            } else {
                aliases += &format!(
                    "{docs}{INDENT}pub const {own}: Self = Self::{};\n",
                    variants.of(index)
                );
            }
        }
        let is_unsigned = members.iter().any(|member| member.number.value > i32::MAX.into());
        let repr = if is_unsigned { "#[repr(u32)]\n" } else { "" };
        let aliases =
            if aliases.is_empty() { aliases } else { format!("\nimpl {name} {{\n{aliases}}}\n") };
        format!(
            "{repr}{}pub enum {name} {{\n{body}}}\n{aliases}",
            self.allow_for_variants(name, &names, false)
        )
    }
}
