//! Reads one version, which is a snapshot or a specification.

use std::io;
use std::path::Path;

use xdr_compiler::model::Model;
use xdr_compiler::{Disk, Files, Settings, decode_text};

use super::graph::Graph;
use super::{from_model, snapshot};
use crate::arguments::Specification;

/// The most bytes that are read of a snapshot. A longer one is thereby cut short, which is an error.
const MAX_BYTES: u64 = 64 << 20;

pub enum Version {
    Specification(Box<Model>),
    Snapshot { file: String, text: String },
}

impl Version {
    /// Reads one version, which errors call `which`. If `types` are given, only what those hold has
    /// to compile.
    pub fn read(
        which: &str,
        specification: &Specification,
        types: &[String],
    ) -> Result<Self, Vec<String>> {
        let marked = |messages: Vec<String>| {
            Vec::from_iter(messages.iter().map(|message| marked(which, message)))
        };
        let read = |path| Some((path, Disk.read(path, MAX_BYTES).ok()?));
        let files =
            ReadOnce(specification.files.iter().map(|path| &**path).filter_map(read).collect());
        for (path, bytes) in &files.0 {
            let file = path.display().to_string();
            let text = decode_text(bytes.clone());
            match (snapshot::is_snapshot(&text), specification.files.len()) {
                (true, 1) => return Ok(Self::Snapshot { file, text }),
                (true, _) => {
                    return Err(marked(vec![format!(
                        "{file} is a snapshot, so it must be the only file"
                    )]));
                }
                (false, _) => {}
            }
        }

        let attempt = |settings: Settings| {
            crate::attempt_with(
                specification,
                Vec::new(),
                Settings { without_rust: true, ..settings },
                &files,
            )
        };
        let mut compilation = attempt(Settings { procedures: true, ..Settings::default() });
        if compilation.result.is_err() && !types.is_empty() {
            compilation = attempt(Settings { only: Some(types.to_vec()), ..Settings::default() });
        }
        crate::report("warning", &marked(compilation.warnings));
        compilation.result.map(|model| Self::Specification(Box::new(model))).map_err(marked)
    }

    pub fn graph(&self, which: &str) -> Result<Graph<'_>, Vec<String>> {
        match self {
            Self::Specification(model) => Ok(from_model::graph(model)),
            Self::Snapshot { file, text } => {
                snapshot::graph(file, text).map_err(|why| vec![marked(which, &why)])
            }
        }
    }
}

/// `message` with the version that it is about.
pub fn marked(which: &str, message: &str) -> String {
    format!("in the {which} version: {message}")
}

/// The files that have been read to see whether they are snapshots. A pipe could not be read again.
struct ReadOnce<'a>(Vec<(&'a Path, Vec<u8>)>);

impl Files for ReadOnce<'_> {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        match self.0.iter().find(|(read, _)| *read == path) {
            Some((_, bytes)) => Ok(bytes.clone()),
            None => Disk.read(path, limit),
        }
    }
}
