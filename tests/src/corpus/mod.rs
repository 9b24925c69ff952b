//! The corpus of specifications and captures written by others, which `XDR_CORPUS` names.

mod compilations;

use std::fs;
use std::path::PathBuf;

pub use self::compilations::{Compilation, compilations};

pub fn path(relative: &str) -> PathBuf {
    let root = std::env::var_os("XDR_CORPUS").expect("XDR_CORPUS must name the corpus folder");
    PathBuf::from(root).join(relative)
}

pub fn read(relative: &str) -> Vec<u8> {
    let path = path(relative);
    fs::read(&path).unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()))
}

/// One RPC message of `wire/nfs`.
pub struct Capture {
    pub file: String,
    pub procedure: String,
    pub body_offset: usize,
    pub body_type: String,
    pub spec: String,
    pub bytes: Vec<u8>,
}

pub fn captures() -> Vec<Capture> {
    let index = String::from_utf8(read("wire/nfs/INDEX.tsv")).unwrap();
    let capture = |line: &str| {
        let columns: Vec<String> = line.split('\t').map(str::to_owned).collect();
        let [file, procedure, offset, body_type, spec] = columns.try_into().unwrap();
        let bytes = read(&format!("wire/nfs/{file}"));
        Capture { file, procedure, body_offset: offset.parse().unwrap(), body_type, spec, bytes }
    };
    let captures: Vec<Capture> = index.lines().skip(1).map(capture).collect();
    assert_eq!(captures.len(), 105);
    captures
}
