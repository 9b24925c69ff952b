//! Checks that an imported module has read its files as this one has.
//!
//! The macro leaves a hidden constant for each file, with a hash of what it has made of it. An importer
//! compares that with its own. Printed text has no such constant, so the numbers are compared too.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::Printer;
use super::names::Variants;
use super::shapes::last_segment;
use crate::model::{Form, Item, Kind, Origin, Shape, Type, TypeId, Value};
use crate::source::hash;

fn constant_for(file: u64) -> String {
    format!("__XDR_{file:016X}")
}

impl Printer<'_> {
    /// A hash of the names and wire forms of each file's definitions. The key is the import that
    /// has the file, or `None` for this module, and the hash of the file's text.
    fn hashes(&self) -> BTreeMap<(Option<usize>, u64), u64> {
        let mut texts: BTreeMap<(Option<usize>, u64), BTreeSet<String>> = BTreeMap::new();
        for &item in &self.model.order {
            let (Origin { file, import }, text) = match item {
                Item::Constant(id) => {
                    let constant = &self.model.constants[id];
                    let value =
                        if let Value::Number(number) = constant.value { number.value } else { 0 };
                    (constant.origin, format!("{} {value}", constant.name))
                }
                Item::Type(id) if self.plan.omitted[id] => continue,
                Item::Type(id) => (
                    self.model.types[id].origin,
                    format!(
                        "{} {}{}",
                        last_segment(&self.names.types[id]),
                        self.form(&self.as_written.types[id].kind),
                        self.shortened(id)
                    ),
                ),
            };
            file.into_iter()
                .for_each(|file| _ = texts.entry((import, file)).or_default().insert(text.clone()));
        }
        texts
            .into_iter()
            .map(|(key, lines)| (key, hash(&Vec::from_iter(lines).join("\n"))))
            .collect()
    }

    /// The variants of the type `id`, if `short_names` has changed them.
    fn shortened(&self, id: TypeId) -> String {
        let Variants { names, long_names, .. } = &self.names.variants[id];
        if names == long_names { String::new() } else { names.join(" ") }
    }

    fn form(&self, kind: &Kind) -> String {
        let mut text = String::new();
        for shape in kind.shapes() {
            let element = shape.element().map(|ty| match ty {
                Type::Named(id) => self.model.types[id].name.clone(),
                Type::Primitive(primitive) => format!("{primitive:?}"),
            });
            // Users keep printed text that has this hash in it, so these spellings must never
            // change.
            let (form, size) = match shape.form() {
                Form::Plain => ("", None),
                Form::Optional => ("*", None),
                Form::List => ("list", None),
                Form::Fixed(len) => ("[]", Some(len)),
                Form::Counted(max) => ("<>", max),
            };
            let _ = write!(text, "{element:?}{form}{size:?};");
        }
        let numbers: Vec<Vec<i128>> = match kind {
            Kind::Enum(members) => vec![members.iter().map(|member| member.number.value).collect()],
            Kind::Union(union) => union
                .arms
                .iter()
                .map(|arm| arm.cases.iter().map(|(case, _)| case.value).collect())
                .collect(),
            _ => Vec::new(),
        };
        format!("{text}{numbers:?}")
    }

    /// The hidden constants for modules that import this one.
    pub(super) fn fingerprints(&self) -> String {
        if !self.options.expansion {
            return String::new();
        }
        let generated_here = self.hashes().into_iter().filter(|((import, _), _)| import.is_none());
        let has_defaults = self.options.has_defaults();
        let has_views = self.options.views;
        generated_here.map(|((_, file), hash)| {
            format!(
                "#[doc(hidden)]\npub const {}: (u64, bool, bool) = ({hash}, {has_defaults}, {has_views});\n",
                constant_for(file)
            )
        })
        .collect()
    }

    pub(super) fn import_checks(&self) -> String {
        if self.model.imports.is_empty() {
            return String::new();
        }
        let mut checks: Vec<Vec<String>> = vec![Vec::new(); self.model.imports.len()];
        for (constant, path) in self.model.constants.iter().zip(&self.names.constants) {
            if let (Some(import), Value::Number(number), false) =
                (constant.origin.import, &constant.value, path.is_empty())
            {
                checks[import].push(format!(
                    "{}({path:?}, {path} as i128, {});",
                    self.helper("check_constant"),
                    number.value
                ));
            }
        }
        let mut externs = BTreeSet::new();
        for (id, definition) in self.model.types.iter().enumerate() {
            let (Some(import), path) = (definition.origin.import, &self.names.types[id]) else {
                continue;
            };
            if self.model.open.contains(&id) {
                checks[import].push(format!(
                    "{}::<{path}>({:?});",
                    self.helper("check_open"),
                    definition.name
                ));
            }
            externs.extend(
                definition
                    .kind
                    .shapes()
                    .iter()
                    .filter_map(Shape::target)
                    .map(|target| (import, target)),
            );
        }
        for (import, id) in externs {
            let name = &self.names.types[id];
            if matches!(&self.model.types[id].kind, Kind::Extern(ty) if ty.text != *name) {
                checks[import].push(format!(
                    "{}::<{name}, {}::{name}>();",
                    self.helper("check_extern"),
                    self.model.imports[import].module
                ));
            }
        }
        for ((import, file), hash) in self.hashes() {
            let Some(import) = import else { continue };
            let module = &self.model.imports[import].module;
            let name = constant_for(file);
            let check = self.helper("check_reading");
            let ours = format!("({hash}, {}, {})", self.options.has_defaults(), self.options.views);
            let allow =
                if self.options.expansion { "" } else { "#[allow(unused_imports)]\n            " };
            // A module that `xdr gen` printed has no such constant. So a local one with our own
            // hash stands in, and the inner glob import hides that if the module does have one.
            let compare = format!(
                "{{\n            {allow}use {module}::*;\n            {check}({module:?}, {name}, {ours});\n        }}"
            );
            checks[import].push(format!(
                "{{\n        const {name}: (u64, bool, bool) = {ours};\n        {compare}\n    }}"
            ));
        }
        let lines =
            checks.concat().iter().map(|check| format!("    {check}\n")).collect::<String>();
        format!(
            "\n// The imported modules must have been generated with the same options.\nconst _: () = {{\n{lines}}};\n"
        )
    }
}
