//! Writes definitions as a snapshot.
//!
//! Users commit this text, so the same types must always give the same text. `docs/architecture.md` has its
//! grammar, and `xdr-lang/src/diff/snapshot` reads it.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::layer::Layer;
use super::model::{Arm, Body, Declaration, Definition, Element, Exact, Id, Shape};

const FIRST_LINE: &str = "xdr snapshot 1\n";
const INDENT: &str = "    ";

/// The snapshot of these `messages`.
///
/// Several definitions may have one name in Rust, as the instances of a generic type do. Those that print alike
/// are one type, and the others get a number. Whether two print alike depends on the names of what they hold, so
/// this goes on until no name changes.
pub(super) fn print(definitions: &[Definition], messages: &[Shape]) -> String {
    let mut names: Vec<String> =
        definitions.iter().map(|definition| type_name(definition.declared, 1)).collect();
    loop {
        let mut printer = Printer {
            definitions,
            names: &names,
            met: Vec::new(),
            is_met: vec![false; names.len()],
        };
        let mut text = format!("{FIRST_LINE}\n");
        text.extend(messages.iter().map(|&shape| format!("message {}\n", printer.shape(shape))));

        let mut next_names = names.clone();
        let mut kinds: BTreeMap<&str, Vec<(&String, String)>> = BTreeMap::new();
        let mut done = 0;
        while let Some(&id) = printer.met.get(done) {
            let declared = definitions[id].declared;
            let printed = (&names[id], printer.body(id));
            let known = kinds.entry(declared).or_default();
            let index = known.iter().position(|other| *other == printed).unwrap_or(known.len());
            if index == known.len() {
                text += &format!("\ntype {} = {}\n", printed.0, printed.1);
                known.push(printed);
            }
            next_names[id] = type_name(declared, index + 1);
            done += 1;
        }
        if next_names == names {
            return text + "\nend\n";
        }
        names = next_names;
    }
}

/// The format's own words are in lower case, so a name that starts in lower case is marked as in Rust.
fn type_name(declared: &str, number: usize) -> String {
    let mark =
        if declared.starts_with(|first: char| first.is_ascii_lowercase()) { "r#" } else { "" };
    if number == 1 { format!("{mark}{declared}") } else { format!("{mark}{declared}#{number}") }
}

struct Printer<'a> {
    definitions: &'a [Definition],
    names: &'a [String],
    /// The named definitions that the text has referred to so far, in that order.
    met: Vec<Id>,
    is_met: Vec<bool>,
}

impl Printer<'_> {
    fn body(&mut self, id: Id) -> String {
        let Definition { body, calls, .. } = &self.definitions[id];
        let calls: String =
            calls.iter().map(|&(key, path)| prefix(Layer::Calls(key, path))).collect();
        calls
            + &match body {
                Body::Typedef(field) => self.shape(field.shape),
                Body::Struct(fields) => self.fields(fields),
                Body::Exact(Exact::Layer(layer, inner)) => prefix(*layer) + &self.shape(*inner),
                Body::Exact(Exact::Bitmap(fields)) => {
                    let line =
                        |(bit, field): &(u32, Declaration)| format!("{bit} {}", self.field(field));
                    block("bitmap", fields.iter().map(line))
                }
                Body::Exact(Exact::Cases(switch, arms)) => {
                    let switch = self.element(self.behind_newtypes(*switch));
                    block(&format!("enum {switch}"), arms.iter().map(|arm| self.arm(arm)))
                }
                // Only the export has these.
                Body::None | Body::Enum(_) | Body::Open(..) | Body::Union(..) => "void".into(),
            }
    }

    /// The integer, `bool` or enum that a union switches on.
    fn behind_newtypes(&self, switch: Element) -> Element {
        let inner = match switch.id().map(|id| &self.definitions[id].body) {
            Some(Body::Typedef(field)) => field.shape,
            Some(Body::Struct(fields)) if fields.len() == 1 => fields[0].shape,
            _ => return switch,
        };
        if let Shape::Single(inner) = inner { self.behind_newtypes(inner) } else { switch }
    }

    fn fields(&mut self, fields: &[Declaration]) -> String {
        match fields.first() {
            None => "void".into(),
            Some(first) if first.name.is_empty() => {
                let parts: Vec<String> =
                    fields.iter().map(|field| self.shape(field.shape)).collect();
                format!("({})", parts.join(", "))
            }
            Some(_) => block("struct", fields.iter().map(|field| self.field(field))),
        }
    }

    fn field(&mut self, field: &Declaration) -> String {
        format!("{}: {}", word(&field.name), self.shape(field.shape))
    }

    fn arm(&mut self, Arm { cases, field }: &Arm) -> String {
        let cases: Vec<String> = cases.iter().map(i128::to_string).collect();
        let cases = if cases.is_empty() { "default".into() } else { cases.join(", ") };
        let data = if field.shape == Shape::Void { word(&field.name) } else { self.field(field) };
        format!("{cases} {data}")
    }

    fn shape(&mut self, shape: Shape) -> String {
        match shape {
            Shape::Void => "void".into(),
            Shape::Single(element) => self.element(element),
            Shape::Optional(element) => format!("option {}", self.element(element)),
            Shape::Array(element, len) => format!("array[{len}] {}", self.element(element)),
            Shape::Vector(element, max) => format!("vec{} {}", bound(max), self.element(element)),
            Shape::FixedOpaque(len) => format!("bytes[{len}]"),
            Shape::Opaque(max) => format!("bytes{}", bound(max)),
            Shape::String(max) => format!("string{}", bound(max)),
        }
    }

    /// A definition that has no name in Rust is written in place.
    fn element(&mut self, element: Element) -> String {
        match element {
            Element::Primitive(_, word) => word.into(),
            Element::Named(id) | Element::Boxed(id) if self.names[id].is_empty() => self.body(id),
            Element::Named(id) | Element::Boxed(id) => {
                if !core::mem::replace(&mut self.is_met[id], true) {
                    self.met.push(id);
                }
                self.names[id].clone()
            }
        }
    }
}

/// What stands before the type within `layer`.
fn prefix(layer: Layer) -> String {
    match layer {
        Layer::Opaque { max, extensible: false } => format!("opaque{} ", bound(max)),
        Layer::Opaque { max, extensible: true } => format!("opaque{} extensible ", bound(max)),
        Layer::List(max) => format!("list{} ", bound(max)),
        Layer::Trailing => "trailing ".into(),
        Layer::When(expression) => format!("when {} ", quoted(expression)),
        Layer::Count(expression) => format!("count {} ", quoted(expression)),
        Layer::Rest => "rest ".into(),
        Layer::Calls(key, path) => format!("{key} {} ", quoted(path)),
        Layer::NonZero => "nonzero ".into(),
        Layer::Utf8 => "utf8 ".into(),
        Layer::NoNul => "no_nul ".into(),
    }
}

fn block(head: &str, lines: impl Iterator<Item = String>) -> String {
    let indented =
        |line: String| format!("{INDENT}{}\n", line.replace('\n', &format!("\n{INDENT}")));
    format!("{head} {{\n{}}}", lines.map(indented).collect::<String>())
}

/// The greatest bound is the same as none.
fn bound(max: Option<u32>) -> String {
    max.filter(|&max| max < u32::MAX).map_or(String::new(), |max| format!("<{max}>"))
}

/// The name of a field or variant, in quotes unless it is a plain word of ASCII.
fn word(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|char| char.is_ascii_alphanumeric() || char == '_');
    if is_plain { name.into() } else { quoted(name) }
}

/// `text` as a string of JSON.
fn quoted(text: &str) -> String {
    let escaped = |char: char| match char {
        '"' | '\\' => format!("\\{char}"),
        '\0'..' ' => format!("\\u{:04x}", u32::from(char)),
        _ => char.into(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}
