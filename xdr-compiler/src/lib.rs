//! The compiler of the XDR language behind `include_xdr!` and the `xdr` command.
//!
//! Use one of those: this crate's interface changes in any release.
//!
//! A specification travels one way: `source` decodes the text, `syntax` makes a tree of it, `check`
//! makes a [`model`] of that, and [`rust`] prints the model.

#![forbid(unsafe_code)]

mod check;
mod diagnostic;
mod formats;
mod graph;
pub mod model;
mod outline;
pub mod rust;
mod source;
mod suggest;
mod syntax;
mod user_text;

use std::path::{Path, PathBuf};

pub use crate::diagnostic::is_bidirectional;
use crate::diagnostic::{Diagnostics, FORMAT_1_OPTION};
use crate::model::{Import, Model, Shape, Type, TypeId};
use crate::outline::Outlines;
use crate::source::Sources;
pub use crate::source::decode_text;
pub use crate::suggest::nearest;

/// What a specification needs from outside.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// Names and their values, as `-D NAME=VALUE` gives them.
    pub defines: Vec<(String, String)>,
    /// XDR type names or `type.field`, and the Rust types that stand for them.
    pub externs: Vec<(String, String)>,
}

impl Environment {
    /// The externs that stand for a whole type.
    fn types(&self) -> impl Iterator<Item = &(String, String)> {
        self.externs.iter().filter(|(name, _)| !name.contains('.'))
    }
}

/// How a specification is read.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Where `#include` looks for a file that does not lie beside the one that names it.
    pub include_folders: Vec<PathBuf>,
    /// Whether to keep the readings of format version 1 where they differ from rpcgen's.
    pub format_1: bool,
    /// Whether the user has chosen format version 2, so that format 1 is not tried beside it.
    pub format_2: bool,
    pub imports: Vec<Import>,
    /// The names of the enums that keep values which they do not name.
    pub open: Vec<String>,
    /// The names of the structs that are a bitmap and the values that it chooses.
    pub bitmaps: Vec<String>,
    /// Whether the model is to have the arguments and results of procedures.
    pub procedures: bool,
    /// Whether the model is used to read or write bytes, so that no Rust type can stand in.
    pub without_rust: bool,
    /// If only some types matter, their names. What they do not reach is left out and not checked.
    pub only: Option<Vec<String>>,
}

/// Where files come from.
pub trait Files {
    /// Where `path` is on the disk.
    fn locate(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// The contents of `path`, or at least its first `limit` bytes.
    fn read(&self, path: &Path, limit: u64) -> std::io::Result<Vec<u8>>;
}

/// The file system.
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, limit: u64) -> std::io::Result<Vec<u8>> {
        use std::io::Read;

        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

pub struct Compilation {
    /// The checked model, or every error, each with its place and source line.
    pub result: Result<Model, Vec<String>>,
    /// Where the model may differ from what rpcgen's C sends, or an option seems to be a mistake.
    pub warnings: Vec<String>,
    /// Every file that was read.
    pub paths: Vec<PathBuf>,
}

/// [`compile_with`] the default settings.
pub fn compile(roots: &[PathBuf], environment: &Environment, files: &dyn Files) -> Compilation {
    compile_with(roots, environment, &Settings::default(), files)
}

/// Compiles the specification that `roots` make together.
///
/// Unless a format is chosen, one that only format 1 accepts is read that way, so that it keeps
/// building. That gets a warning, and so does one from which the two formats read other bytes.
pub fn compile_with(
    roots: &[PathBuf],
    environment: &Environment,
    settings: &Settings,
    files: &dyn Files,
) -> Compilation {
    let mut sources = Sources::new(files);
    let (mut result, mut warnings) = attempt(roots, environment, settings, &mut sources);
    // The formats differ only in preprocessor lines, `%` lines and arrays of extern types. A
    // specification that has none of those is not compiled twice.
    let may_differ = !environment.externs.is_empty()
        || sources.all.iter().any(|source| source.text.contains(['#', '%']));
    if may_differ && !settings.format_1 && !settings.format_2 {
        let earlier = Settings { format_1: true, ..settings.clone() };
        match (&result, attempt(roots, environment, &earlier, &mut sources)) {
            (_, (Err(_), _)) => {}
            (Ok(present), (Ok(earlier), _)) => {
                warnings.extend(formats::difference(&earlier, present))
            }
            (Err(errors), (earlier, mut earlier_warnings)) => {
                earlier_warnings.extend(errors.first().map(|error| format!(
                    "this specification is read as in format 1, so its bytes may differ from rpcgen's. \
                     {FORMAT_1_OPTION}, chooses that reading. Read as rpcgen does, it has an error: {error}"
                )));
                result = earlier;
                warnings = earlier_warnings;
            }
        }
    }
    if let Ok(model) = &mut result {
        let replaced: Vec<TypeId> = model.outlines.keys().copied().collect();
        let mut outline =
            |ids: &[TypeId]| outline_types(model, ids, roots, environment, settings, &mut sources);
        // A user may have replaced a definition because it does not compile. If the outlines fail
        // together, each is tried alone, so that the others are still checked.
        if !replaced.is_empty() && outline(&replaced).is_none() {
            for id in replaced {
                outline(&[id]);
            }
        }
        outline::outline_fields(model);
    }
    Compilation { result, warnings, paths: sources.paths() }
}

/// Gives `model` the outlines of the definitions that its extern types `ids` have replaced. For that, it
/// compiles them without those externs, and returns `None` if they have errors.
fn outline_types(
    model: &mut Model,
    ids: &[TypeId],
    roots: &[PathBuf],
    environment: &Environment,
    settings: &Settings,
    sources: &mut Sources,
) -> Option<()> {
    let names: Vec<String> = ids.iter().map(|&id| model.types[id].name.clone()).collect();
    let externs = environment.types().filter(|(name, _)| !names.contains(name)).cloned().collect();
    let environment = Environment { externs, ..environment.clone() };
    let settings = Settings {
        include_folders: settings.include_folders.clone(),
        imports: settings.imports.clone(),
        format_1: model.format_1,
        only: Some(names.clone()),
        ..Settings::default()
    };
    let declared = attempt(roots, &environment, &settings, sources).0.ok()?;
    let outlines = Outlines::new(&declared);
    for (&id, name) in ids.iter().zip(&names) {
        let declared_id = declared.types.iter().position(|definition| definition.name == *name)?;
        model.outlines.insert(id, outlines.of(Shape::Single(Type::Named(declared_id))));
    }
    Some(())
}

/// Compiles in one format. Returns the model or the errors, and beside that the warnings.
fn attempt(
    roots: &[PathBuf],
    environment: &Environment,
    settings: &Settings,
    sources: &mut Sources,
) -> (Result<Model, Vec<String>>, Vec<String>) {
    let mut diagnostics = Diagnostics::default();
    let mut tree = syntax::parse(roots, environment, settings, sources, &mut diagnostics);
    if let Some((tree, names)) = tree.as_mut().zip(settings.only.as_ref()) {
        syntax::reach::keep_reached(tree, names, settings);
    }
    let model = tree.map(|tree| Model {
        file_names: sources.file_names(),
        lines: sources.lines(),
        ..check::check(&tree, environment, settings, &mut diagnostics)
    });
    let (errors, warnings) = diagnostics.render(sources);
    (model.filter(|_| errors.is_empty()).ok_or(errors), warnings)
}
