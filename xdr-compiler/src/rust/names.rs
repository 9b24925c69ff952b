//! Rust's names for XDR's. Where two would be the same, the later gets a number.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

use super::plan::Plan;
use super::{Options, short_names};
use crate::model::{Item, Kind, Member, Model};

/// The keywords of every edition that can be raw identifiers.
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

#[derive(Clone, Copy)]
pub enum Case {
    Camel,
    Snake,
    Shouting,
}

impl Case {
    pub fn apply(self, name: &str) -> String {
        let (name, start) = match self {
            Self::Camel => (name.to_upper_camel_case(), "N"),
            Self::Snake => (name.to_snake_case(), "n"),
            Self::Shouting => (name.to_shouty_snake_case(), "N"),
        };
        match &*name {
            "self" | "Self" | "super" | "crate" => format!("{name}_"),
            word if KEYWORDS.contains(&word) => format!("r#{name}"),
            word if word.starts_with(|first: char| first.is_ascii_alphabetic()) => name,
            _ => format!("{start}{name}"),
        }
    }

    /// Converts `names`, so that they differ from each other and from those that are `taken`.
    pub fn distinct<'a>(
        self,
        names: impl IntoIterator<Item = &'a str>,
        taken: &mut HashSet<String>,
    ) -> Vec<String> {
        let mut names: Vec<String> = names.into_iter().map(|name| self.apply(name)).collect();
        // Every name is taken before any gets a number. Otherwise the second `a` could become `A2`, and
        // so take the name of a later `a2`.
        let clashing: Vec<&mut String> =
            names.iter_mut().filter(|name| !taken.insert((**name).clone())).collect();
        let mut next: HashMap<String, usize> = HashMap::new();
        let gap = if let Self::Camel = self { "" } else { "_" };
        for name in clashing {
            let stem = name.trim_start_matches("r#").trim_end_matches('_').to_owned();
            let number = next.entry(stem.clone()).or_insert(1);
            while !taken.insert(name.clone()) {
                *number += 1;
                *name = format!("{stem}{gap}{number}");
            }
        }
        names
    }
}

/// What the members of an enum are called.
#[derive(Default)]
pub struct Variants {
    /// For each member, the index of the first with its value.
    pub first: Vec<usize>,
    /// A variant's name for such a first member, and an associated constant's for any other.
    pub names: Vec<String>,
    /// What those names would be without the option `short_names`.
    pub long_names: Vec<String>,
    /// For each member, the part of its name that is converted.
    pub stems: Vec<String>,
    /// How many variants there are.
    pub count: usize,
    /// The variant for the values that it does not name, if it is open.
    pub other: String,
}

impl Variants {
    fn new(members: &[Member], options: &Options) -> Self {
        let mut seen = HashMap::new();
        let first: Vec<usize> = members
            .iter()
            .enumerate()
            .map(|(index, member)| *seen.entry(member.number.value).or_insert(index))
            .collect();
        let convert = |stems: &[&str]| {
            let mut names = vec![String::new(); members.len()];
            let mut taken = HashSet::new();
            // `derive(XdrEnum)` gives an enum a constant of this name.
            taken.extend(options.idiomatic.then(|| "VARIANTS".to_owned()));
            for (case, is_variant) in [(Case::Camel, true), (Case::Shouting, false)] {
                let indexes =
                    || (0..members.len()).filter(|&index| (first[index] == index) == is_variant);
                let name =
                    |index: usize| if is_variant { stems[index] } else { &members[index].name };
                let converted = case.distinct(indexes().map(name), &mut taken);
                indexes().zip(converted).for_each(|(index, name)| names[index] = name);
            }
            (names, taken)
        };
        let whole: Vec<&str> = members.iter().map(|member| &*member.name).collect();
        let stems: Vec<&str> =
            if options.short_names { short_names::stems(&whole) } else { whole.clone() };
        let (names, mut taken) = convert(&stems);
        let long_names: Vec<String> =
            if stems == whole { names.clone() } else { convert(&whole).0 };
        Self {
            first,
            names,
            long_names,
            stems: stems.into_iter().map(str::to_owned).collect(),
            count: seen.len(),
            other: Case::Camel.distinct(["other"], &mut taken).remove(0),
        }
    }

    /// The variant that has the value of member number `index`.
    pub fn of(&self, index: usize) -> &str {
        &self.names[self.first[index]]
    }
}

pub struct Names {
    /// The name of each type. An imported one starts with the path of its module.
    pub types: Vec<String>,
    /// The name of each constant, in the same way. It is empty if no module prints that constant.
    pub constants: Vec<String>,
    pub variants: Vec<Variants>,
    /// The newtype for elements of `unsigned char`.
    pub narrow_byte: String,
    /// The names of the types that are printed here.
    taken: RefCell<HashSet<String>>,
}

impl Names {
    pub fn new(model: &Model, plan: &Plan, options: &Options) -> Self {
        let variants = model.types.iter().map(|definition| match &definition.kind {
            Kind::Enum(members) => Variants::new(members, options),
            _ => Variants::default(),
        });
        let mut names = Self {
            types: vec![String::new(); model.types.len()],
            constants: vec![String::new(); model.constants.len()],
            variants: variants.collect(),
            narrow_byte: String::new(),
            taken: RefCell::default(),
        };
        // Each imported module is named by itself, as it was when it was generated, so that its collisions
        // end in the same numbers. This module comes last, and its names stay in `taken`.
        for import in (0..model.imports.len()).map(Some).chain([None]) {
            *names.taken.get_mut() = names.name_types(model, plan, import);
            names.name_constants(model, import);
        }
        for (id, definition) in model.types.iter().enumerate() {
            if let (Kind::Extern(ty), true) = (&definition.kind, model.replaced.contains_key(&id)) {
                names.types[id] = ty.text.clone();
            } else if plan.adopted[id] {
                names.types[id] = names.fresh(&format!("{}_node", definition.name));
            } else if let Some(import) = definition.origin.import {
                names.types[id] = format!("{}::{}", model.imports[import].module, names.types[id]);
            }
        }
        names.narrow_byte = names.fresh("unsigned_char");
        names
    }

    fn name_types(&mut self, model: &Model, plan: &Plan, import: Option<usize>) -> HashSet<String> {
        // A type is usually named after its own definition. But if the node of a list is not printed, the
        // list's item is named after that node. So this says which definition lends each type its name.
        let has_name =
            |id: &usize| !model.replaced.contains_key(id) && !model.in_place.contains(id);
        let mut lenders: Vec<Option<usize>> =
            (0..model.types.len()).map(|id| Some(id).filter(has_name)).collect();
        for (id, definition) in model.types.iter().enumerate() {
            if let (Kind::Linked { item, .. }, true) = (&definition.kind, plan.omitted[id]) {
                lenders[id] = None;
                lenders[*item] = Some(id);
            }
        }
        let mut taken = HashSet::new();
        for anonymous in [false, true] {
            let lent = || {
                lenders
                    .iter()
                    .enumerate()
                    .filter_map(|(id, lender)| Some((id, &model.types[(*lender)?])))
                    .filter(|(_, lender)| {
                        lender.anonymous == anonymous && lender.origin.import == import
                    })
            };
            let converted =
                Case::Camel.distinct(lent().map(|(_, lender)| &*lender.name), &mut taken);
            lent().zip(converted).for_each(|((id, _), name)| self.types[id] = name);
        }
        taken
    }

    fn name_constants(&mut self, model: &Model, import: Option<usize>) {
        // Rust keeps a newtype's constructor in the same namespace as constants, so no constant may have
        // the name of a newtype.
        let is_newtype =
            |kind: &Kind| matches!(kind, Kind::Typedef(_)) && model.alias(kind).is_none();
        let newtypes = model.types.iter().zip(&self.types).filter(|(definition, _)| {
            is_newtype(&definition.kind) && definition.origin.import == import
        });
        let mut values = newtypes.map(|(_, name)| name.clone()).collect();
        let printed = || {
            let ids = model
                .order
                .iter()
                .filter_map(|item| if let Item::Constant(id) = item { Some(*id) } else { None });
            ids.filter(|&id| model.constants[id].origin.import == import)
        };
        let converted =
            Case::Shouting.distinct(printed().map(|id| &*model.constants[id].name), &mut values);
        let module =
            import.map_or(String::new(), |import| format!("{}::", model.imports[import].module));
        printed()
            .zip(converted)
            .for_each(|(id, name)| self.constants[id] = format!("{module}{name}"));
    }

    /// Takes a name for a type that the specification does not define.
    pub fn fresh(&self, wanted: &str) -> String {
        Case::Camel.distinct([wanted], &mut self.taken.borrow_mut()).remove(0)
    }

    pub fn is_type(&self, name: &str) -> bool {
        self.taken.borrow().contains(name)
    }
}
