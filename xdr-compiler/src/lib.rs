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

use crate::diagnostic::Diagnostics;
pub use crate::diagnostic::is_bidirectional;
use crate::model::Model;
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
    /// Every file that was read.
    pub paths: Vec<PathBuf>,
}

/// Compiles the specification that `roots` make together.
pub fn compile(roots: &[PathBuf], environment: &Environment, files: &dyn Files) -> Compilation {
    let (mut sources, mut errors) = (Sources::new(files), Diagnostics::default());
    let tree = syntax::parse(roots, environment, &mut sources, &mut errors);
    let model = tree.map(|tree| check::check(&tree, environment, &mut errors));
    let result = model.filter(|_| errors.is_empty()).ok_or_else(|| errors.render(&sources));
    Compilation { result, paths: sources.paths() }
}
