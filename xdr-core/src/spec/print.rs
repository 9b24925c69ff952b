//! Writes definitions in the XDR language.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::builder::BOOL;
use super::model::{Arm, Body, Declaration, Definition, Element, Id, Member, Notes, Shape};
use super::names::Scope;
use super::order::order;

const INDENT: &str = "    ";

struct Printer<'a> {
    definitions: &'a [Definition],
    scope: Scope,
    names: Vec<String>,
    /// For each enum, the names of its members.
    members: Vec<Vec<String>>,
    printed: Vec<bool>,
    /// The names under which types are held before they are complete.
    references: BTreeMap<Id, String>,
    text: String,
}

pub(super) fn print(definitions: &[Definition]) -> String {
    let mut scope = Scope::default();
    let name = |definition: &Definition| {
        if definition.body == Body::None { String::new() } else { scope.global(&definition.name) }
    };
    let names: Vec<String> = definitions.iter().map(name).collect();
    // XDR has one namespace, so each member carries the name of its enum.
    let members = definitions.iter().zip(&names).map(|(definition, name)| match &definition.body {
        Body::Enum(members) | Body::Open(_, members) => {
            let named = |member: &Member| match member.is_chosen {
                true => scope.chosen(&member.name),
                false => scope.global(&format!("{name}_{}", member.name)),
            };
            members.iter().map(named).collect()
        }
        _ => Vec::new(),
    });
    let members = members.collect();
    let printed = vec![false; definitions.len()];
    let mut printer = Printer {
        definitions,
        scope,
        names,
        members,
        printed,
        references: BTreeMap::new(),
        text: String::new(),
    };

    let order = order(definitions);
    for id in order.ids {
        let text = printer.definition(id, order.is_recursive[id]);
        printer.text += &format!("\n{}{text}", comment(definitions[id].docs, &[], ""));
        printer.printed[id] = true;
    }
    printer.text.trim_start().into()
}

impl Printer<'_> {
    fn definition(&mut self, id: Id, is_recursive: bool) -> String {
        let name = self.names[id].clone();
        match &self.definitions[id].body {
            Body::None | Body::Exact(_) => String::new(),
            // C can point ahead to a struct, but not to a typedef.
            Body::Typedef(field) if is_recursive => {
                self.structure(&name, core::slice::from_ref(field))
            }
            Body::Typedef(field) => {
                format!(
                    "{}typedef {};\n",
                    comment(field.docs, &self.notes(&field.notes), ""),
                    self.declaration(field.shape, &name)
                )
            }
            Body::Struct(fields) => self.structure(&name, fields),
            Body::Enum(members) => {
                let lines = self
                    .member_lines(id, members, INDENT, |name, value| format!("{name} = {value}"));
                format!("enum {name} {{\n{}\n}};\n", lines.join(",\n"))
            }
            Body::Open(switch, members) => {
                let lines = self.member_lines(id, members, "", |name, value| {
                    format!("const {name} = {value};\n")
                });
                format!("typedef {} {name};\n{}", self.element(*switch, false), lines.concat())
            }
            Body::Union(switch, arms) => self.union(&name, *switch, arms),
        }
    }

    fn member_lines(
        &self,
        id: Id,
        members: &[Member],
        indent: &str,
        line: fn(&str, i128) -> String,
    ) -> Vec<String> {
        let named = members.iter().zip(&self.members[id]);
        named
            .map(|(member, name)| {
                format!("{}{indent}{}", comment(member.docs, &[], indent), line(name, member.value))
            })
            .collect()
    }

    fn structure(&mut self, name: &str, fields: &[Declaration]) -> String {
        let mut scope = Scope::default();
        let fields: String = fields.iter().map(|field| self.field(field, &mut scope)).collect();
        format!("struct {name} {{\n{fields}}};\n")
    }

    fn union(&mut self, name: &str, switch: Element, arms: &[Arm]) -> String {
        let mut scope = Scope::default();
        let mut text = format!(
            "union {name} switch ({} {}) {{\n",
            self.element(switch, false),
            scope.local("kind")
        );
        for Arm { cases, field } in arms {
            text.extend(
                cases.iter().map(|&value| format!("case {}:\n", self.label(switch, value))),
            );
            text.extend(cases.is_empty().then_some("default:\n"));
            text += &self.field(field, &mut scope);
        }
        text + "};\n"
    }

    /// The name that `switch` has for `value`, or else the number.
    fn label(&self, switch: Element, value: i128) -> String {
        let Some(id) = switch.id() else {
            return match value {
                0 if switch == BOOL => "FALSE".into(),
                1 if switch == BOOL => "TRUE".into(),
                _ => value.to_string(),
            };
        };
        let named = |members: &[Member]| {
            members
                .iter()
                .position(|member| member.value as u32 == value as u32)
                .map(|index| self.members[id][index].clone())
        };
        match &self.definitions[id].body {
            Body::Enum(members) => named(members),
            Body::Open(inner, members) => {
                named(members).or_else(|| Some(self.label(*inner, value)))
            }
            Body::Typedef(Declaration { shape: Shape::Single(inner), .. }) => {
                Some(self.label(*inner, value))
            }
            _ => None,
        }
        .unwrap_or_else(|| value.to_string())
    }

    fn field(&mut self, field: &Declaration, scope: &mut Scope) -> String {
        let declaration = self.declaration(field.shape, &scope.local(&field.name));
        format!(
            "{}{INDENT}{declaration};\n",
            comment(field.docs, &self.notes(&field.notes), INDENT)
        )
    }

    fn notes(&self, notes: &Notes) -> Vec<String> {
        let name = |element: Option<Element>| match element {
            Some(Element::Primitive(spelling, _)) => spelling,
            Some(Element::Named(id) | Element::Boxed(id)) => &self.names[id],
            None => "void",
        };
        notes.iter().map(|(text, element)| text.replace("{}", name(*element))).collect()
    }

    fn declaration(&mut self, shape: Shape, name: &str) -> String {
        let bound = |max: Option<u32>| max.map_or(String::new(), |max| max.to_string());
        match shape {
            Shape::Void => "void".into(),
            Shape::Single(element) => format!("{} {name}", self.element(element, false)),
            Shape::Optional(element) => format!("{} *{name}", self.element(element, true)),
            Shape::Array(element, len) => format!("{} {name}[{len}]", self.element(element, false)),
            Shape::Vector(element, max) => {
                format!("{} {name}<{}>", self.element(element, true), bound(max))
            }
            Shape::FixedOpaque(len) => format!("opaque {name}[{len}]"),
            Shape::Opaque(max) => format!("opaque {name}<{}>", bound(max)),
            Shape::String(max) => format!("string {name}<{}>", bound(max)),
        }
    }

    /// How to name `element` here, where C may hold it `by_pointer`.
    fn element(&mut self, element: Element, by_pointer: bool) -> String {
        match element {
            Element::Primitive(spelling, _) => spelling.into(),
            Element::Named(id) | Element::Boxed(id) if self.printed[id] => self.names[id].clone(),
            Element::Named(id) | Element::Boxed(id) if by_pointer => {
                format!("struct {}", self.names[id])
            }
            Element::Named(id) | Element::Boxed(id) => self.reference(id),
        }
    }

    /// XDR lets a union hold itself and C does not, so rpcgen is given a pointer with no flag.
    fn reference(&mut self, id: Id) -> String {
        let target = &self.names[id];
        let declare = || {
            let name = self.scope.global(&format!("{target}_ref"));
            self.text += &format!(
                "
/* The same bytes as {target}. C holds it through a pointer. */
#if defined(RPC_HDR)
%typedef struct {target} *{name};
%extern bool_t xdr_{name}(XDR *, {name} *);
#elif defined(RPC_XDR)
%bool_t xdr_{name}(XDR *xdrs, {name} *objp) {{
%    return xdr_reference(xdrs, (char **)objp, sizeof **objp, (xdrproc_t)xdr_{target});
%}}
#else
typedef {target} {name};
#endif
"
            );
            name
        };
        self.references.entry(id).or_insert_with(declare).clone()
    }
}

/// Doc comments and notes as one comment.
fn comment(docs: &[&str], notes: &[String], indent: &str) -> String {
    let text = docs
        .iter()
        .copied()
        .chain(notes.iter().map(String::as_str))
        .collect::<Vec<&str>>()
        .join("\n");
    // Nothing in the text may end the comment early, not even when two of its lines are joined.
    let text = text
        .replace("*/", "* /")
        .replace("/*", "/ *")
        .replace(|char: char| char.is_control() && char != '\n', " ");
    let lines: Vec<&str> =
        text.trim().lines().map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()).collect();
    match lines[..] {
        [] => String::new(),
        [line] => format!("{indent}/* {line} */\n"),
        _ => {
            let lines: String = lines
                .iter()
                .map(|line| format!("{indent}{}\n", format!(" * {line}").trim_end()))
                .collect();
            format!("{indent}/*\n{lines}{indent} */\n")
        }
    }
}
