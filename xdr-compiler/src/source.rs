//! The text of specifications, however it was saved.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::Files;

/// The most that one specification may take, in all of its files together.
const MAX_BYTES: u64 = 8 << 20;

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub source: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From here to the end of `other`, if that is later in the same source.
    pub fn to(self, other: Self) -> Self {
        if other.source == self.source {
            Self { end: self.end.max(other.end), ..self }
        } else {
            self
        }
    }
}

pub struct Source {
    pub name: String,
    /// Where it was read from.
    pub path: Option<PathBuf>,
    /// The decoded text, in which every line ends with `\n`.
    pub text: Rc<str>,
    pub hash: u64,
}

pub struct Sources<'a> {
    files: &'a dyn Files,
    pub all: Vec<Source>,
    /// The source of each file by its canonical path, so that two spellings of a path find the same
    /// one.
    identities: HashMap<PathBuf, usize>,
    /// How many more bytes may be read.
    room: u64,
}

impl<'a> Sources<'a> {
    pub fn new(files: &'a dyn Files) -> Self {
        Self { files, all: Vec::new(), identities: HashMap::new(), room: MAX_BYTES }
    }

    /// Adds text that comes from no file.
    pub fn add(&mut self, name: &str, text: &str) -> usize {
        self.all.push(Source { name: name.to_owned(), path: None, hash: 0, text: text.into() });
        self.all.len() - 1
    }

    /// The source of the first of `paths` that exists. A file is read from the disk only once.
    pub fn load(&mut self, paths: &[PathBuf]) -> Result<usize, String> {
        let mut missing = None;
        for path in paths {
            let identity = identity(&self.files.locate(path));
            if let Some(&source) = self.identities.get(&identity) {
                return Ok(source);
            }
            let cannot_read = |error: io::Error| format!("cannot read {}: {error}", path.display());
            match self.files.read(path, self.room + 1) {
                Ok(bytes) => return self.keep(path, identity, bytes),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    missing = missing.or(Some(cannot_read(error)))
                }
                Err(error) => return Err(cannot_read(error)),
            }
        }
        Err(missing.unwrap_or_default())
    }

    fn keep(&mut self, path: &Path, identity: PathBuf, bytes: Vec<u8>) -> Result<usize, String> {
        let name = path.display().to_string();
        self.room = self.room.checked_sub(bytes.len() as u64).ok_or_else(|| {
            format!("{name} takes the specification past the limit of {} MiB", MAX_BYTES >> 20)
        })?;
        let text = decode_text(bytes);
        self.identities.insert(identity, self.all.len());
        self.all.push(Source {
            name,
            path: Some(path.to_owned()),
            hash: hash(&text),
            text: text.into(),
        });
        Ok(self.all.len() - 1)
    }

    /// The name of each file without its folder, by the hash of its text.
    pub fn file_names(&self) -> BTreeMap<u64, String> {
        let name = |source: &Source| {
            Some((source.hash, source.path.as_ref()?.file_name()?.to_string_lossy().into_owned()))
        };
        self.all.iter().filter_map(name).collect()
    }

    /// The name of each source, and the offsets of its line ends.
    pub fn lines(&self) -> Vec<(String, Vec<usize>)> {
        let ends = |source: &Source| source.text.match_indices('\n').map(|(at, _)| at).collect();
        self.all.iter().map(|source| (source.name.clone(), ends(source))).collect()
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.all.iter().filter_map(|source| source.path.clone()).collect()
    }
}

/// A hash that is the same in every build (FNV-1a).
pub fn hash(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

fn identity(path: &Path) -> PathBuf {
    let without_dots = || path.components().filter(|part| *part != Component::CurDir).collect();
    path.canonicalize().unwrap_or_else(|_| without_dots())
}

/// Reads UTF-16 and UTF-32 by their mark or by the zeros in their first character, and anything else
/// as UTF-8 with Latin-1 for stray bytes. A guess can only affect comments and string constants.
/// Every line end becomes `\n`.
pub fn decode_text(bytes: Vec<u8>) -> String {
    let utf16 = |word: fn([u8; 2]) -> u16| {
        let words = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, word));
        String::from_utf16_lossy(&words.collect::<Vec<u16>>())
    };
    let utf32 = |word: fn([u8; 4]) -> u32| {
        let chars =
            bytes.chunks(4).map(|four| four.try_into().ok().map(word).and_then(char::from_u32));
        chars.map(|char| char.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| {
            let mut text = String::new();
            for chunk in error.as_bytes().utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().copied().map(char::from));
            }
            text
        }),
    }
    .trim_start_matches('\u{feff}')
    .replace("\r\n", "\n")
    .replace('\r', "\n")
}
