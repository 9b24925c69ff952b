//! The compiler of the XDR language behind `include_xdr!` and the `xdr` command.
//!
//! Use one of those: this crate's interface changes in any release.
//!
//! A specification travels one way: `source` decodes the text, `syntax` makes a tree of it, `check`
//! makes a [`model`] of that, and [`rust`] prints the model.

#![forbid(unsafe_code)]

mod check;
mod diagnostic;
mod graph;
pub mod model;
pub mod rust;
mod source;
mod suggest;
mod syntax;

use std::path::{Path, PathBuf};

pub use crate::diagnostic::is_bidirectional;
use crate::diagnostic::{Diagnostics, FORMAT_1_OPTION};
use crate::model::{Import, Model};
use crate::source::Sources;
pub use crate::source::decode_text;
pub use crate::suggest::nearest;

/// What a specification needs from outside.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// Names and their values, as `-D NAME=VALUE` gives them.
    pub defines: Vec<(String, String)>,
    /// XDR type names, and the Rust types that stand for them.
    pub externs: Vec<(String, String)>,
}

/// How a specification is read.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Where `#include` looks for a file that does not lie beside the one that names it.
    pub include_folders: Vec<PathBuf>,
    /// Whether to keep the readings of format version 1 where they differ from rpcgen's.
    pub format_1: bool,
    pub imports: Vec<Import>,
    /// The names of the enums that keep values which they do not name.
    pub open: Vec<String>,
    /// Whether the model is to have the arguments and results of procedures.
    pub procedures: bool,
    /// Whether the model is used to read or write bytes, so that no Rust type can stand in.
    pub without_rust: bool,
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
/// One that only format 1 accepts is read that way with a warning, so that it keeps building.
pub fn compile_with(
    roots: &[PathBuf],
    environment: &Environment,
    settings: &Settings,
    files: &dyn Files,
) -> Compilation {
    let mut sources = Sources::new(files);
    let (result, warnings) = attempt(roots, environment, settings, &mut sources);
    let first_error = result.as_ref().err().and_then(|errors| errors.first());
    if let (Some(error), false) = (first_error, settings.format_1) {
        let earlier = Settings { format_1: true, ..settings.clone() };
        if let (result @ Ok(_), mut warnings) = attempt(roots, environment, &earlier, &mut sources)
        {
            warnings.push(format!(
                "this specification is read as in format 1, so its bytes may differ from rpcgen's. \
                 {FORMAT_1_OPTION}, chooses that reading. Read as rpcgen does, it has an error: {error}"
            ));
            return Compilation { result, warnings, paths: sources.paths() };
        }
    }
    Compilation { result, warnings, paths: sources.paths() }
}

/// The model or the errors, and the warnings.
fn attempt(
    roots: &[PathBuf],
    environment: &Environment,
    settings: &Settings,
    sources: &mut Sources,
) -> (Result<Model, Vec<String>>, Vec<String>) {
    let mut diagnostics = Diagnostics::default();
    let tree = syntax::parse(roots, environment, settings, sources, &mut diagnostics);
    let model = tree.map(|tree| check::check(&tree, environment, settings, &mut diagnostics));
    let (errors, warnings) = diagnostics.render(sources);
    (model.filter(|_| errors.is_empty()).ok_or(errors), warnings)
}
