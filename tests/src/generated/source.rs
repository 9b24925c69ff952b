//! A family as a Rust module, whose function `calls` gives what can be done with its root.

use super::model::{MAX, SCALARS, SEQUENCES, STRINGS, Wish, pointer};
use super::{
    Arm, Definition, Family, Field, Fields, Form, Kind, ROOT, SAMPLES, Selection, Switch, Type,
};

impl Family {
    /// The definitions alone.
    pub fn types(&self) -> String {
        (0..self.definitions.len()).map(|id| self.definition(id)).collect()
    }

    pub fn module(&self) -> String {
        let root = self.spell(&Type::Named(ROOT));
        let (lasting, any) = (root.replace("'a", "'static"), root.replace("'a", "'_"));
        let samples = (0..SAMPLES).map(|number| {
            format!("        |then| then(&{}),\n", self.value(Wish::Sample(number)).expression)
        });
        let streams = if self.borrows() && !self.is_owned {
            "none()".to_owned()
        } else {
            format!("streams::<{lasting}>()")
        };
        let spec = match self.has_spec() {
            true => format!(
                "assert_eq!(<{lasting} as xdr_core::XdrSpec>::xdr_spec().is_ok(), {});",
                self.is_expressible()
            ),
            false => String::new(),
        };
        format!(
            "use xdr_tests::generated::calls as c;\n\n{}{}{}
pub fn calls() -> c::Calls {{
    {spec}
    const SAMPLES: [c::Sample<{lasting}>; {SAMPLES}] = [\n{}    ];
    c::Calls {{
        sample: |number, bytes, then| c::sample(SAMPLES[number], bytes, then),
        slice: |bytes, call| c::slice::<{any}>(bytes, call),
        stream: c::{streams},
        check: |bytes, options| options.check_xdr::<{any}>(bytes),
        walk: |bytes, options, walk| walk0(options.view::<{any}>(bytes)?, walk),
    }}
}}\n",
            self.types(),
            self.max_len_checks(),
            self.walks(),
            samples.collect::<String>()
        )
    }

    /// Whether `list`, `count` and `rest` come with a `max`.
    pub(super) fn limits_every_sequence(&self) -> bool {
        self.seed % 2 == 0
    }

    fn has_spec(&self) -> bool {
        self.seed % 3 == 0
            && !self
                .definitions
                .iter()
                .any(|definition| matches!(definition.kind, Kind::ByHand { .. }))
    }

    fn is_expressible(&self) -> bool {
        let mut fields = self.definitions.iter().flat_map(Definition::fields);
        !fields.any(|field| field.is_driven() || field.form == Form::Rest)
    }

    pub(super) fn borrows(&self) -> bool {
        self.definition_has(ROOT, &is_borrowed)
    }

    /// Whether `ty` is written with a lifetime.
    fn has_lifetime(&self, ty: &Type) -> bool {
        self.has(ty, &is_borrowed) || (self.recurses(ty) && self.borrows())
    }

    /// The lifetime and the parameter of a definition, or their arguments.
    fn generics(&self, id: usize, are_arguments: bool) -> String {
        let definition = &self.definitions[id];
        let (generic, concrete): (Vec<&Field>, Vec<&Field>) =
            definition.fields().into_iter().partition(|field| field.is_parameter);
        let has_lifetime = match generic[..] {
            [] => self.has_lifetime(&Type::Named(id)),
            _ => concrete.iter().any(|field| self.has_lifetime(&field.ty)),
        };
        let parameters = generic.iter().map(|field| match are_arguments {
            true => self.spell(&field.ty),
            false => "T".to_owned(),
        });
        let all =
            Vec::from_iter(has_lifetime.then(|| "'a".to_owned()).into_iter().chain(parameters));
        if all.is_empty() { String::new() } else { format!("<{}>", all.join(", ")) }
    }

    pub(super) fn spell(&self, ty: &Type) -> String {
        let text = match ty {
            Type::Scalar(row) => SCALARS[*row].0.to_owned(),
            Type::String(row) => STRINGS[*row].0.to_owned(),
            Type::Bytes(len) => format!("[u8; {len}]"),
            Type::Array(element, len) => format!("[{}; {len}]", self.spell(element)),
            Type::Sequence(row, element) => SEQUENCES[*row].0.replace('#', &self.spell(element)),
            Type::Option(inner) => format!("std::option::Option<{}>", self.spell(inner)),
            Type::Pointer(name, target) => format!("{}<{}>", pointer(name), self.spell(target)),
            Type::Tuple(parts) => {
                format!("({})", parts.iter().map(|part| self.spell(part) + ",").collect::<String>())
            }
            Type::Named(id) => {
                format!("{}{}", self.definitions[*id].name, self.generics(*id, true))
            }
        };
        let prelude = ["std::option::", "std::vec::", "std::boxed::", "std::string::"];
        prelude
            .iter()
            .filter(|_| !self.is_qualified)
            .fold(text, |text, path| text.replace(path, ""))
    }

    /// The type of `field` as its definition has it.
    pub(super) fn declared(&self, field: &Field) -> String {
        let ty = if field.is_parameter { "T".to_owned() } else { self.spell(&field.ty) };
        if field.may_be_absent() { format!("std::option::Option<{ty}>") } else { ty }
    }

    /// `driver` is the expression for the number that the field may depend on.
    fn field(&self, field: &Field, driver: &str) -> String {
        let max = if field.opaque.is_some() { 1 << 30 } else { MAX };
        let max = if field.is_tight { 2 } else { max };
        let driver = &if field.is_restated { format!("({driver} + 1)") } else { driver.to_owned() };
        let bound = if self.limits_every_sequence() || field.is_tight {
            format!(", max = {max}")
        } else {
            String::new()
        };
        let form = match field.form {
            Form::Bare | Form::Driver => None,
            Form::Max => Some(format!("max = {max}")),
            Form::List => Some(format!("list{bound}")),
            Form::Count if self.seed % 4 < 2 => Some(format!("count = {driver}{bound}")),
            Form::Count => Some(format!("count = {driver} as i64 * 2 - {driver} as i64{bound}")),
            Form::Rest => Some(format!("rest{bound}")),
            Form::With => Some(format!("with = c::carrier, wire = {}", self.spell(&field.ty))),
            Form::Skip => Some("skip".to_owned()),
        };
        let layers = [
            (field.opaque.is_some(), "opaque"),
            (field.opaque == Some(true), "extensible"),
            (field.is_trailing, "trailing"),
            (field.is_validated, "validate = c::accept"),
        ];
        let layers =
            layers.into_iter().filter(|(is_set, _)| *is_set).map(|(_, word)| word.to_owned());
        attribute(
            form.into_iter()
                .chain(layers)
                .chain(field.is_conditional.then(|| format!("when = {driver} != 0")))
                .chain(field.bit.map(|bit| format!("bit = {bit}")))
                .collect(),
        )
    }

    /// `fields` in their brackets, between those that are `before` and `after` them.
    fn body(
        &self,
        fields: &Fields,
        is_struct: bool,
        before: Option<&str>,
        after: Option<&str>,
    ) -> String {
        let member = |name: &str, ty: &str| match fields.are_named {
            true => format!("{name}: {ty}, "),
            false => format!("{ty}, "),
        };
        let driver = fields
            .all
            .iter()
            .zip(usize::from(before.is_some())..)
            .find(|(field, _)| field.form == Form::Driver);
        let driver = driver.map_or(String::new(), |(field, index)| {
            let name = if fields.are_named { field.name.clone() } else { format!("field{index}") };
            if let Type::Tuple(_) = field.ty { name + ".1" } else { name }
        });
        let declared = fields.all.iter().map(|field| {
            let visibility = if is_struct { field.visibility } else { "" };
            format!(
                "{}{visibility} {}",
                self.field(field, &driver),
                member(&field.name, &self.declared(field))
            )
        });
        let (before, after) =
            (before.map(|ty| member("held", ty)), after.map(|ty| member("link", ty)));
        let all: String = before.into_iter().chain(declared).chain(after).collect();
        match (fields.are_named, is_struct) {
            (true, _) => format!(" {{ {all}}}"),
            (false, _) if all.is_empty() => if is_struct { ";" } else { "" }.to_owned(),
            (false, true) => format!("({all});"),
            (false, false) => format!("({all})"),
        }
    }

    fn arm(&self, switch: Switch, Arm { name, word, selection, fields }: &Arm) -> String {
        let case = match (switch, selection) {
            (Switch::Implicit | Switch::Named(_), _) => None,
            (Switch::Bool, _) => Some(format!("discriminant = {}", *word == 1)),
            (_, Selection::One) => Some(format!("discriminant = {word}")),
            (_, Selection::Several) => Some(format!("discriminant = [{word}, {word} + 1]")),
            (_, Selection::Default) => Some("default".to_owned()),
        };
        let named =
            (word % 3 == 1).then(|| format!("name = \"NAME_{word}_{}\"", name.to_uppercase()));
        let held = match (switch, selection) {
            (Switch::Integer(ty), Selection::Several | Selection::Default) => Some(ty),
            _ => None,
        };
        let attribute = attribute(case.into_iter().chain(named).collect());
        format!("    {attribute}{name}{},\n", self.body(fields, false, held, None))
    }

    fn definition(&self, id: usize) -> String {
        let Definition { name, visibility, attributes, has_view_name, is_validated, kind } =
            &self.definitions[id];
        let generics = self.generics(id, false);
        let (full_name, mut attributes) = (format!("{name}{generics}"), attributes.clone());
        attributes.extend(has_view_name.then(|| format!("view = {name}Ref")));
        attributes.extend(self.is_owned.then(|| "owned".to_owned()));
        attributes.extend(is_validated.then(|| "validate = c::accept".to_owned()));
        if generics.contains('T') && self.seed % 2 == 0 && self.is_unbounded(id) {
            attributes.push("bound(encode = \"T: xdr_core::XdrEncode\")".to_owned());
        }
        let mut derives = vec!["XdrEncode", "XdrDecode", "XdrView"];
        derives.extend(self.has_spec().then_some("XdrSpec"));
        derives.extend(self.is_bounded(id).then_some("XdrMaxLen"));
        let item = match kind {
            Kind::Alias(target) => {
                return format!("{visibility} type {full_name} = {};\n", self.spell(target));
            }
            Kind::ByHand { inner, has_length } => {
                let inner = self.spell(inner);
                return format!(
                    "xdr_tests::by_hand!({visibility} {name}, {inner}, {has_length});\n"
                );
            }
            Kind::Converted { wire, is_shared } => {
                let wire = self.spell(&Type::Named(*wire));
                attributes.push(format!("try_from = {wire}, into = {wire}"));
                let (held, back) = match is_shared {
                    true => {
                        (format!("std::rc::Rc<{wire}>"), "std::rc::Rc::unwrap_or_clone(outer.0)")
                    }
                    false => (wire.clone(), "outer.0"),
                };
                format!(
                    "struct {full_name}({held});
impl{generics} From<{wire}> for {full_name} {{ fn from(wire: {wire}) -> Self {{ c::step(); Self(wire.into()) }} }}
impl{generics} From<{full_name}> for {wire} {{ fn from(outer: {full_name}) -> Self {{ c::step(); {back} }} }}"
                )
            }
            Kind::Struct { fields, is_chain } => {
                attributes.extend(fields.is_bitmap().then(|| "bitmap".to_owned()));
                let link = is_chain.then_some("std::option::Option<std::boxed::Box<Self>>");
                format!("struct {full_name}{}", self.body(fields, true, None, link))
            }
            Kind::Enum { switch, arms } => {
                attributes.extend(match switch {
                    Switch::Implicit => None,
                    Switch::Integer(ty) => Some(format!("switch = {ty}")),
                    Switch::Bool if arms.len() == 2 => Some("switch = bool".to_owned()),
                    Switch::Bool => Some("switch = bool, partial".to_owned()),
                    Switch::Named(id) => {
                        Some(format!("switch = {}, partial", self.definitions[*id].name))
                    }
                });
                derives.extend((self.seed % 2 == 1).then_some("XdrEnum"));
                format!(
                    "enum {full_name} {{\n{}}}",
                    arms.iter().map(|arm| self.arm(*switch, arm)).collect::<String>()
                )
            }
        };
        format!(
            "#[derive(Clone, PartialEq, xdr_core::{})]\n{}{visibility} {item}\n",
            self.derives.unwrap_or(&derives).join(", xdr_core::"),
            attribute(attributes)
        )
    }

    /// Whether no `max` limits the parameter of a definition, which would need a bound of its own.
    fn is_unbounded(&self, id: usize) -> bool {
        !self.definitions[id]
            .fields()
            .iter()
            .any(|field| field.is_parameter && field.form == Form::Max)
    }
}

fn is_borrowed(ty: &Type) -> bool {
    match ty {
        Type::String(row) => STRINGS[*row].0.contains("'a"),
        Type::Sequence(row, _) => SEQUENCES[*row].0.contains("'a"),
        _ => false,
    }
}

fn attribute(items: Vec<String>) -> String {
    if items.is_empty() { String::new() } else { format!("#[xdr({})] ", items.join(", ")) }
}
