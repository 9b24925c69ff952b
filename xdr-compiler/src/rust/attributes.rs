//! The derives and other attributes that are printed above a type or a field.

use super::max_len::Size;
use super::shapes::{Typed, is_long_array, last_segment};
use super::traits::{Traits, is_one_of};
use super::{INDENT, Printer, WIDTH};
use crate::model::{Shape, TypeId};

pub const SERDE: [&str; 2] = ["Serialize", "Deserialize"];

/// What decides the derives of one type.
#[derive(Clone, Default)]
pub struct Derives {
    pub is_copy: bool,
    pub is_ordered: bool,
    pub is_enum: bool,
    /// The traits that it cannot have, which are left out even if the option `derive` asks for
    /// them.
    pub impossible: Traits,
    /// Whether Rust's derive gives the default that is wanted.
    pub derives_default: bool,
    /// The arguments of `#[xdr(__generated ...)]`. By these `include_xdr!` hands the derives facts
    /// that they would otherwise work out in constants, which makes a build slower.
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
            impossible: self.impossible.get(id).cloned().unwrap_or_default(),
            known: if self.plan.may_be_fixed[id] { "" } else { "varying" }.to_owned(),
            size: self.sizes.get(id).cloned(),
            ..Derives::default()
        }
    }

    /// The field `name` of the type `owner`, with every attribute that it needs or has been given.
    pub(super) fn field(&self, owner: &str, name: &str, shape: Shape, boxed: bool) -> Typed {
        /// The keys by which the user tells serde how to write a field.
        const SERDE_WITH: [&[&str]; 4] = [
            &["serde", "with"],
            &["serde", "serialize_with"],
            &["serde", "deserialize_with"],
            &["serde_as"],
        ];

        let mut field = self.shape(shape, boxed);
        let target = format!("{owner}.{name}");
        let may_have = |path: &[&str]| self.chosen.may_have(&target, path);
        // With `skip` the field has no bytes, and with `with` the user's module reads them. So the
        // specification's `max` or `list` is left out.
        let has_key = |key: &str| self.chosen.always_has(&target, &["xdr", key]);
        if has_key("skip") || (has_key("with") && !has_key("opaque")) {
            field.attributes.clear();
        }
        if may_have(&["xdr"]) || self.chosen.may_have(owner, &["xdr", "try_from"]) {
            self.trust(shape);
        }
        if is_long_array(shape)
            && self.chosen.has_derive(self.options, owner, &SERDE)
            && !SERDE_WITH.into_iter().any(may_have)
        {
            field.attributes.push(format!("#[serde(with = \"{}::serde_array\")]", self.krate()));
        }
        if !may_have(&["arbitrary"]) {
            field.attributes.extend(self.within_bound(owner, shape));
        }
        field.attributes.extend(self.chosen.texts(&target).cloned());
        field
    }

    /// A numbered name for the view of the type `name`, if the specification has a type called
    /// `NameView` or `NameViewArm`.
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
        Derives { is_copy, is_ordered, is_enum, impossible, derives_default, known, size }: Derives,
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
        let present: Vec<String> =
            derives.iter().map(|path| last_segment(path).to_owned()).collect();
        let is_wanted = |path: &&String| {
            let name = last_segment(path);
            !present.iter().any(|other| other == name)
                && (name != "Default" || derives_default)
                && !is_one_of(path, &impossible)
        };
        derives.extend(self.options.derives.iter().filter(is_wanted).cloned());

        let list = derives.join(", ");
        let mut text = match list.len() {
            len if len + 14 <= WIDTH => format!("#[derive({list})]\n"),
            len if len + INDENT.len() <= WIDTH => format!("#[derive(\n{INDENT}{list},\n)]\n"),
            _ => format!("#[derive(\n{INDENT}{},\n)]\n", derives.join(&format!(",\n{INDENT}"))),
        };
        text.extend(self.options.krate.iter().map(|krate| format!("#[xdr(crate = {krate})]\n")));
        text.extend(self.is_self_contained.then(|| format!("#[xdr(__generated {known})]\n")));
        text.extend(self.view_name(name).map(|view| format!("#[xdr(view = {view})]\n")));
        // A type can have only one `bound`, and the user's comes first.
        if !self.chosen.may_have(owner, &["xdr", "bound"]) {
            text.extend(needed.and_then(|needed| self.max_len_bound(needed)));
        }
        text.extend(self.needs_owned(owner).then_some("#[xdr(owned)]\n"));
        text.extend(self.chosen.texts(owner).map(|attribute| format!("{attribute}\n")));
        text
    }
}
