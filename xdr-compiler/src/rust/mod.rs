//! Prints a model as the derive-annotated Rust that a person would write.
//!
//! `plan` decides what Rust needs beyond XDR (boxes and derives), `names` what things are called,
//! and the `Printer` writes it down in rustfmt's layout. Under `inline_typedefs`, `inline` rewrites the
//! model before all of them.

mod attributes;
mod chosen;
mod comment_blocks;
mod defaults;
mod docs;
mod enums;
mod externs;
mod fuzzing;
mod imports;
mod inline;
mod items;
mod lints;
mod max_len;
mod names;
mod newtypes;
mod plan;
mod procedures;
mod shapes;
mod short_names;
mod traits;
mod unions;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashSet};

use self::chosen::Chosen;
pub use self::chosen::{Attribute, check};
use self::defaults::Choice;
use self::names::Names;
use self::plan::Plan;
use crate::model::{Item, Kind, Model, TypeId};

/// rustfmt's line width.
const WIDTH: usize = 100;
const INDENT: &str = "    ";
const ALLOC_PRELUDE: &str = "alloc_prelude::*";

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether variable-length opaque data is `Bytes` rather than `Vec<u8>`.
    pub bytes: bool,
    /// Whether strings are `String` rather than `XdrString`.
    pub utf8: bool,
    /// The paths of further derives for every type that can have them.
    pub derives: Vec<String>,
    /// Attributes for chosen types and fields. [`check`] finds those that match nothing.
    pub attributes: Vec<Attribute>,
    /// Whether to add conversions, names and defaults, and to write optional data as `Option`.
    pub idiomatic: bool,
    /// Whether variants lose the prefix that their enum's members share.
    pub short_names: bool,
    /// Whether a field holds the contents of a typedef's newtype, and not the newtype.
    pub inline_typedefs: bool,
    /// Whether every type derives `XdrView`.
    pub views: bool,
    /// Whether every type that has a greatest size derives `XdrMaxLen`.
    pub max_len: bool,
    /// The path of `xdr-core`, if it has another name.
    pub krate: Option<String>,
    /// Whether the text is a macro's expansion. That must work in any scope, so it imports nothing
    /// and spells every path in full.
    pub expansion: bool,
}

impl Options {
    fn derives_any(&self, names: &[&str]) -> bool {
        self.derives.iter().any(|path| names.contains(&shapes::last_segment(path)))
    }

    fn has_defaults(&self) -> bool {
        self.idiomatic || self.derives_any(&["Default"])
    }
}

struct Printer<'a> {
    model: &'a Model,
    /// The model before any typedef was inlined, on which a module and its importers agree.
    as_written: &'a Model,
    options: &'a Options,
    /// The user's attributes.
    chosen: &'a Chosen<'a>,
    plan: &'a Plan,
    names: &'a Names,
    /// For each enum and union, its default value, if defaults are wanted.
    defaults: Vec<Option<Choice>>,
    /// For each type, the traits that it cannot have, if the user asks for any derive.
    impossible: Vec<traits::Traits>,
    /// For each type, whether it has a greatest size, if that is wanted.
    sizes: Vec<max_len::Size>,
    /// Whether this is a macro's expansion without externs, imports or attributes of the user's.
    /// The compiler has then checked all of it, and the derives can skip their own checks.
    is_self_contained: bool,
    /// The items of `xdr-core` that the text has used so far, and so must import.
    imports: RefCell<BTreeSet<&'static str>>,
    uses_narrow_byte: Cell<bool>,
    /// The extern types that are elements of arrays, and might be `u8` by another name.
    extern_elements: RefCell<BTreeSet<TypeId>>,
    /// The types in fields to which the user has given an `#[xdr]` attribute.
    trusted: RefCell<BTreeSet<TypeId>>,
}

pub fn generate(as_written: &Model, options: &Options) -> String {
    let chosen = Chosen::new(&options.attributes);
    let inlined = options.inline_typedefs.then(|| inline::inlined(as_written, options, &chosen));
    let model = inlined.as_ref().unwrap_or(as_written);
    let plan = Plan::new(model, options.idiomatic);
    let names = Names::new(model, &plan, options);
    let printer = Printer {
        model,
        as_written,
        options,
        chosen: &chosen,
        plan: &plan,
        names: &names,
        defaults: if options.has_defaults() { defaults::choose(model) } else { Vec::new() },
        impossible: if options.derives.is_empty() {
            Vec::new()
        } else {
            traits::impossible(model, &plan.boxed)
        },
        sizes: if options.max_len { max_len::sizes(model, &chosen) } else { Vec::new() },
        is_self_contained: options.expansion
            && options.attributes.is_empty()
            && model.imports.is_empty()
            && !model.types.iter().any(|definition| matches!(definition.kind, Kind::Extern(_))),
        imports: RefCell::default(),
        uses_narrow_byte: Cell::default(),
        extern_elements: RefCell::default(),
        trusted: RefCell::default(),
    };

    // The procedures are printed last, but made first. Their types take new names, and the other
    // items must know those to tell whether a name such as `Option` is still in scope.
    let procedures = printer.procedures();
    let mut body = String::new();
    let mut after_one_line = false;
    for &item in &model.order {
        let text = match item {
            Item::Constant(id) => printer.constant(id),
            Item::Type(id) => printer.definition(id),
        };
        if !text.is_empty() {
            let is_one_line = text.lines().count() == 1;
            body += if is_one_line && after_one_line { "" } else { "\n" };
            body += &text;
            after_one_line = is_one_line;
        }
    }
    body += &procedures;
    if printer.uses_narrow_byte.get() {
        body += &format!("\n{}", printer.narrow_byte());
    }
    body.extend(printer.extern_elements.take().into_iter().map(|id| printer.element_check(id)));
    body += &printer.byte_checks();
    body += &printer.spare_bytes();
    body += &printer.import_checks();
    body += &printer.fingerprints();
    let text = printer.imports() + &body;
    if options.expansion { docs::as_attributes(&text) } else { text.trim_start().to_owned() }
}

/// Where the generated types have a `Box`: the holder, and the index among its fields or arms.
pub fn boxes(model: &Model) -> HashSet<(TypeId, usize)> {
    Plan::new(model, false).boxed
}

impl Printer<'_> {
    fn krate(&self) -> &str {
        self.options.krate.as_deref().unwrap_or(if self.options.expansion {
            "::xdr_core"
        } else {
            "xdr_core"
        })
    }

    fn is_in_scope(&self, name: &str) -> bool {
        // A view can hide an import too. That of a type named `Xdr` is called `XdrView`, like our
        // trait.
        let is_view = self.options.views
            && name.strip_suffix("View").is_some_and(|stem| self.names.is_type(stem));
        !self.options.expansion && !self.names.is_type(name) && !is_view
    }

    /// How to refer to the item at `path` in `xdr-core`.
    fn core(&self, path: &'static str) -> String {
        let name = path.rsplit("::").next().unwrap_or(path);
        if !self.is_in_scope(name) {
            return format!("{}::{path}", self.krate());
        }
        self.imports.borrow_mut().insert(path);
        name.to_owned()
    }

    /// How to refer to `name`, which is in Rust's prelude.
    fn prelude(&self, name: &str) -> String {
        match self.options.expansion {
            true => format!("{}::__private::{name}", self.krate()),
            false if self.is_in_scope(name) => {
                // Without `std` the prelude lacks these. A glob cannot clash with the user's imports.
                if matches!(name, "Box" | "Vec") {
                    self.imports.borrow_mut().insert(ALLOC_PRELUDE);
                }
                name.to_owned()
            }
            false if matches!(name, "Default" | "From" | "Option") => {
                format!(
                    "core::{}::{name}",
                    if name == "From" { "convert".to_owned() } else { name.to_lowercase() }
                )
            }
            false => format!("{}::alloc_prelude::{name}", self.krate()),
        }
    }

    /// An import for `extern(type.field = Bytes)`. It is a glob, so that the user's own comes first.
    fn spare_bytes(&self) -> String {
        let is_wanted = self.model.replaced.keys().any(|&id| self.names.types[id] == "Bytes");
        // The lint does not fire in a macro's expansion, and there a crate that forbids it would
        // refuse the `allow`.
        let allow = if self.options.expansion { "" } else { "#[allow(unused_imports)]\n" };
        let import = format!("\n{allow}use {}::*;\n", self.helper("spare"));
        if is_wanted { import } else { String::new() }
    }

    /// How to refer to a helper of the hidden module that is kept stable for printed text.
    fn helper(&self, name: &str) -> String {
        format!("{}::__printed::{name}", self.krate())
    }

    fn imports(&self) -> String {
        let imports = self.imports.borrow();
        let krate = self.krate();
        let (nested, top): (Vec<&str>, Vec<&str>) =
            imports.iter().partition(|path| path.contains("::"));
        let top = match top[..] {
            [] => None,
            [one] => Some(one.to_owned()),
            _ => Some(format!("{{{}}}", top.join(", "))),
        };
        let marker = nested.contains(&ALLOC_PRELUDE).then_some(
            "\n// Keeps the first import in use, also beside imports of `Box` and `Vec` by name.\nconst _: __AllocPrelude = ();\n",
        );
        let paths = nested.into_iter().chain(top.as_deref());
        paths
            .map(|path| format!("use {krate}::{path};\n"))
            .chain(marker.map(str::to_owned))
            .collect()
    }
}
