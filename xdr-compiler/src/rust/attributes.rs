//! The derives of a type, and the attributes that the user has chosen for types and fields.

use super::max_len::Size;
use super::plan::Plan;
use super::shapes::{Typed, is_long_array, last_segment};
use super::{INDENT, Options, Printer, WIDTH};
use crate::model::{Definition, INNER, Kind, Model, Shape, TypeId};
use crate::nearest;

#[derive(Clone, Debug)]
pub struct Attribute {
    /// `type`, `type.field`, or `*` for every type. The names are the specification's.
    pub target: String,
    /// One or more of `#[...]`.
    pub text: String,
}

/// Reports each of the user's attributes that has no place to go, and each extern type that cannot work.
pub fn check(model: &Model, options: &Options) -> Result<(), Vec<String>> {
    let plan = (!options.attributes.is_empty()).then(|| Plan::new(model, options.idiomatic));
    let fault = |Attribute { target, .. }: &Attribute| {
        let (name, part) =
            target.split_once('.').map_or((&**target, None), |(name, part)| (name, Some(part)));
        let hint = |near: Option<&str>| {
            near.map_or(String::new(), |near| format!("; did you mean `{near}`?"))
        };
        let Some(id) = model.types.iter().position(|definition| definition.name == name) else {
            let near = nearest(name, model.types.iter().map(|definition| &*definition.name));
            return (target != "*")
                .then(|| format!("the specification has no type `{name}`{}", hint(near)));
        };
        let Definition { kind, origin, .. } = &model.types[id];
        let parts = parts(model, id);
        if origin.import.is_some() {
            Some(format!("`{name}` is imported; put the attribute where it is generated"))
        } else if matches!(kind, Kind::Extern(_))
            || model.alias(kind).is_some()
            || plan.as_ref()?.optional[id].is_some()
        {
            Some(format!(
                "`{name}` is only an alias in Rust; put the attribute on the fields of that type"
            ))
        } else {
            let part = part.filter(|part| !parts.contains(part))?;
            Some(format!("`{name}` has no field or member `{part}`{}", hint(nearest(part, parts))))
        }
    };
    let errors = options.attributes.iter().filter_map(|attribute| {
        Some(format!("no place for the attribute of `{}`: {}", attribute.target, fault(attribute)?))
    });
    let errors: Vec<String> = errors.chain(super::externs::check_cows(model, options)).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Whether an `#[xdr(...)]` among the attributes in `text` has `key`.
fn has_xdr_key(text: &str, key: &str) -> bool {
    let text: String = text.split_whitespace().collect();
    let lists = text.split("#[").filter_map(|attribute| attribute.strip_prefix("xdr("));
    lists.flat_map(|list| list.split([',', '=', ')'])).any(|word| word == key)
}

/// The names of the fields, arms or members of the type `id`.
fn parts(model: &Model, id: TypeId) -> Vec<&str> {
    match &model.types[id].kind {
        Kind::Struct(fields) => fields.iter().map(|field| &*field.name).collect(),
        Kind::Enum(members) => members.iter().map(|member| &*member.name).collect(),
        Kind::Union(union) => union
            .arms
            .iter()
            .filter(|arm| !matches!(arm.field.shape, Shape::Void))
            .map(|arm| &*arm.field.name)
            .collect(),
        Kind::Linked { item, link } => [parts(model, *item), vec![&link.name]].concat(),
        Kind::Typedef(_) => vec![INNER],
        Kind::Extern(_) => Vec::new(),
    }
}

/// Which of the derives that depend on the type it gets.
#[derive(Clone, Default)]
pub struct Derives {
    pub is_copy: bool,
    pub is_ordered: bool,
    pub is_enum: bool,
    /// Whether Rust's derive gives the default that is wanted.
    pub derives_default: bool,
    /// What an expansion tells our derives, so that they need not have Rust's compiler work it out.
    pub known: String,
    /// Whether it has a greatest size, under the option `max_len`.
    pub size: Option<Size>,
}

/// What is [`known`](Derives::known) of a union whose cases have these `values`.
pub fn known_cases(is_signed: bool, values: impl Iterator<Item = i128>) -> String {
    let words: String = values.map(|value| format!(" {}", value as u32)).collect();
    format!("{}{words}", if is_signed { "signed" } else { "unsigned" })
}

impl Printer<'_> {
    pub(super) fn derives(&self, id: TypeId) -> Derives {
        Derives {
            is_copy: self.plan.is_copy[id],
            is_ordered: self.plan.is_ordered[id],
            known: if self.plan.may_be_fixed[id] { "" } else { "varying" }.to_owned(),
            size: self.sizes.get(id).cloned(),
            ..Derives::default()
        }
    }

    /// The user's attributes for `target`.
    pub(super) fn chosen(&self, target: &str) -> impl Iterator<Item = &String> {
        let is_type = !target.contains('.');
        let all = self.options.attributes.iter();
        all.filter(move |own| own.target == target || (is_type && own.target == "*"))
            .map(|own| &own.text)
    }

    /// Whether the type that the specification calls `owner` has a derive of one of these `names`.
    pub(super) fn has_derive(&self, owner: &str, names: &[&str]) -> bool {
        let has_word = |text: &String| {
            text.split(|char: char| !char.is_alphanumeric()).any(|word| names.contains(&word))
        };
        self.options.derives_any(names) || self.chosen(owner).any(has_word)
    }

    /// The field `name` of the type `owner`, with every attribute that it needs or has been given.
    pub(super) fn field(&self, owner: &str, name: &str, shape: Shape, boxed: bool) -> Typed {
        let mut field = self.shape(shape, boxed);
        let chosen: Vec<String> = self.chosen(&format!("{owner}.{name}")).cloned().collect();
        let is_chosen =
            |words: &[&str]| chosen.iter().any(|text| words.iter().all(|word| text.contains(word)));
        // The user's module decides the field's bytes, so the bound is its to check.
        let has_key = |key: &str| chosen.iter().any(|text| has_xdr_key(text, key));
        if has_key("skip") || (has_key("with") && !has_key("opaque")) {
            field.attributes.clear();
        }
        if is_chosen(&["xdr"]) || self.chosen(owner).any(|text| text.contains("try_from")) {
            self.trust(shape);
        }
        if is_long_array(shape)
            && self.has_derive(owner, &["Serialize", "Deserialize"])
            && !is_chosen(&["serde", "with"])
        {
            field.attributes.push(format!("#[serde(with = \"{}::serde_array\")]", self.krate()));
        }
        field
            .attributes
            .extend(self.within_bound(owner, shape).filter(|_| !is_chosen(&["arbitrary"])));
        field.attributes.extend(chosen);
        field
    }

    /// Another name for the view of `name`, if the usual one or that of its arms is taken.
    fn view_name(&self, name: &str) -> Option<String> {
        if !self.options.views {
            return None;
        }
        let numbered = (2..).map(|number| format!("{name}View{number}"));
        let is_free =
            |view: &String| !self.names.is_type(view) && !self.names.is_type(&format!("{view}Arm"));
        let view = [format!("{name}View")].into_iter().chain(numbered).find(is_free)?;
        (!view.ends_with("View")).then_some(view)
    }

    /// The attributes above the struct or enum `name`, which the specification calls `owner`.
    pub(super) fn header(
        &self,
        owner: &str,
        name: &str,
        Derives { is_copy, is_ordered, is_enum, derives_default, known, size }: Derives,
    ) -> String {
        let needed =
            if let Some(Size::Bounded { needed, .. }) = &size { Some(needed) } else { None };
        let standard = [("Debug", true), ("Clone", true), ("Copy", is_copy), ("PartialEq", true)];
        let ordered = ["Eq", "PartialOrd", "Ord", "Hash"].map(|name| (name, is_ordered));
        let default = [("Default", derives_default && self.options.idiomatic)];
        let standard =
            standard.into_iter().chain(ordered).chain(default).filter(|(_, holds)| *holds);
        let ours = ["XdrEncode", "XdrDecode"]
            .into_iter()
            .chain(is_enum.then_some("XdrEnum"))
            .chain(self.options.views.then_some("XdrView"))
            .chain(needed.map(|_| "XdrMaxLen"));
        let mut derives: Vec<String> = standard
            .map(|(name, _)| name.to_owned())
            .chain(ours.map(|name| self.core(name)))
            .collect();
        let own: Vec<String> = derives.iter().map(|path| last_segment(path).to_owned()).collect();
        let is_wanted = |name: &str| {
            !own.iter().any(|own| own == name) && (name != "Default" || derives_default)
        };
        derives.extend(
            self.options.derives.iter().filter(|path| is_wanted(last_segment(path))).cloned(),
        );

        let list = derives.join(", ");
        let mut text = match list.len() {
            len if len + 14 <= WIDTH => format!("#[derive({list})]\n"),
            len if len + INDENT.len() <= WIDTH => format!("#[derive(\n{INDENT}{list},\n)]\n"),
            _ => format!("#[derive(\n{INDENT}{},\n)]\n", derives.join(&format!(",\n{INDENT}"))),
        };
        text.extend(self.options.krate.iter().map(|krate| format!("#[xdr(crate = {krate})]\n")));
        text.extend(self.is_self_contained.then(|| format!("#[xdr(__generated {known})]\n")));
        text.extend(self.view_name(name).map(|view| format!("#[xdr(view = {view})]\n")));
        text.extend(needed.and_then(|needed| self.max_len_bound(needed)));
        text.extend(self.needs_owned(owner).then_some("#[xdr(owned)]\n"));
        text.extend(self.chosen(owner).map(|attribute| format!("{attribute}\n")));
        text
    }
}
