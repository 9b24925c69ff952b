//! Procedures: a marker type for each, and for each version an enum of its calls.

use std::collections::HashSet;

use super::attributes::{Derives, known_cases};
use super::docs::doc_comment;
use super::items::tuple;
use super::max_len::{Size, of_parts};
use super::names::Case;
use super::shapes::Typed;
use super::traits::impossible_for;
use super::unions::LARGE_VARIANT;
use super::{INDENT, Printer};
use crate::model::{Procedure, Shape, Version};

/// The longest tuple for which `xdr-core` implements its traits.
const MAX_TUPLE: usize = 12;

/// The one Rust type for all arguments of a procedure. Too many for one tuple become a tuple of
/// tuples, which has the same bytes.
fn together(types: &[String]) -> String {
    match types {
        [one] => one.clone(),
        _ if types.len() <= MAX_TUPLE => format!("({})", types.join(", ")),
        _ => together(&types.chunks(MAX_TUPLE).map(together).collect::<Vec<String>>()),
    }
}

impl Printer<'_> {
    pub(super) fn procedures(&self) -> String {
        let mut seen = HashSet::new();
        let mut named = Vec::new();
        for version in self.model.versions.iter().filter(|version| !version.procedures.is_empty()) {
            let marker = |Procedure { name, .. }: &Procedure| {
                let wanted = if seen.insert(name.clone()) {
                    name.clone()
                } else {
                    format!("{name}_v{}", version.number)
                };
                let is_taken = self.names.is_type(&Case::Camel.apply(&wanted));
                self.names.fresh(&if is_taken { wanted + "_procedure" } else { wanted })
            };
            let markers: Vec<String> = version.procedures.iter().map(marker).collect();
            named.push((version, markers, self.names.fresh(&format!("{}_call", version.name))));
        }
        let mut text = String::new();
        for (version, markers, calls) in named {
            text.extend(
                version
                    .procedures
                    .iter()
                    .zip(markers)
                    .map(|(procedure, name)| self.marker(version, procedure, &name)),
            );
            text += &self.calls(version, &calls);
        }
        text
    }

    fn marker(&self, version: &Version, procedure: &Procedure, name: &str) -> String {
        let ty = |shape: &Shape| self.shape(*shape, false).ty;
        let arguments = together(&procedure.arguments.iter().map(ty).collect::<Vec<String>>());
        let items = [
            format!("const PROGRAM: u32 = {};", version.program),
            format!("const VERSION: u32 = {};", version.number),
            format!("const NUMBER: u32 = {};", procedure.number),
            format!("const NAME: &'static str = {:?};", procedure.name),
            format!("type Arguments = {arguments};"),
            format!("type Output = {};", ty(&procedure.result)),
        ];
        let docs = [
            vec![format!("The procedure {} of {}.", procedure.name, version.name), String::new()],
            procedure.docs.clone(),
        ]
        .concat();
        format!(
            "\n{}#[derive(Debug, Clone, Copy)]\n{}pub enum {name} {{}}\n\nimpl {}::rpc::Procedure for {name} {{\n{}}}\n",
            doc_comment(&docs, "") + &self.doc_alias(&procedure.name, name, ""),
            self.allow_acronym(name),
            self.krate(),
            items.map(|item| format!("{INDENT}{item}\n")).concat()
        )
    }

    fn calls(&self, version: &Version, name: &str) -> String {
        let names = Case::Camel.distinct(
            version.procedures.iter().map(|procedure| &*procedure.name),
            &mut HashSet::new(),
        );
        let mut body = String::new();
        let mut is_large = false;
        for (Procedure { name: original, docs, number, arguments, .. }, name) in
            version.procedures.iter().zip(&names)
        {
            let fields: Vec<Typed> =
                arguments.iter().map(|shape| self.shape(*shape, false)).collect();
            let sizes =
                arguments.iter().map(|shape| shape.target().map_or(32, |id| self.plan.size[id]));
            is_large |= sizes.fold(0, usize::saturating_add) >= LARGE_VARIANT;
            body += &self.named_docs(docs, original, name, INDENT);
            body += &format!("{INDENT}#[xdr(discriminant = {number})]\n");
            body += &if fields.is_empty() {
                format!("{INDENT}{name},\n")
            } else {
                tuple(INDENT, name, "", &fields, ",")
            };
        }
        let arguments = version.procedures.iter().flat_map(|procedure| {
            procedure.arguments.iter().map(|&shape| (procedure.name.clone(), shape))
        });
        let size =
            self.options.max_len.then(|| of_parts(&version.name, arguments, false, &self.sizes));
        let shapes =
            version.procedures.iter().flat_map(|procedure| procedure.arguments.iter().copied());
        let impossible = impossible_for(shapes, &self.impossible);
        let known =
            known_cases(false, version.procedures.iter().map(|procedure| procedure.number.into()));
        let numbers: Vec<String> =
            version.procedures.iter().map(|procedure| procedure.number.to_string()).collect();
        let items = [
            format!("const PROGRAM: u32 = {};", version.program),
            format!("const VERSION: u32 = {};", version.number),
            format!("const PROCEDURES: &'static [u32] = &[{}];", numbers.join(", ")),
        ];
        let docs = [
            vec![format!("A call of {}, with its arguments.", version.name), String::new()],
            version.docs.clone(),
        ]
        .concat();
        format!(
            "\n{}{}#[xdr(switch = u32)]\n{}pub enum {name} {{\n{body}}}\n\nimpl {}::rpc::Call for {name} {{\n{}}}\n",
            self.docs(&docs, size.as_ref().and_then(Size::note), "")
                + &self.doc_alias(&version.name, name, ""),
            self.header(
                "",
                name,
                Derives { is_enum: true, impossible, known, size, ..Derives::default() }
            ),
            self.allow_for_variants(
                name,
                &Vec::from_iter(names.iter().map(|name| &**name)),
                is_large
            ),
            self.krate(),
            items.map(|item| format!("{INDENT}{item}\n")).concat()
        )
    }
}
