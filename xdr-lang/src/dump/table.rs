//! A table like that of the standard's section 6.

use std::io::{self, Write};
use std::ops::Range;

use xdr_core::XdrString;

use super::view::{Leaf, View};
use crate::text::push_hex;

/// Data of more words than this is shortened to its first `HEAD` and its last.
const MAX_WORDS: usize = 10;
const HEAD: usize = 4;
/// The most bytes of a string that are quoted.
const MAX_QUOTED: usize = 80;

const DIM: &str = "\x1b[2m";
const CYAN: &str = "\x1b[36m";
const RESET: &str = "\x1b[0m";

pub struct Table<'a, W> {
    out: W,
    bytes: &'a [u8],
    /// The offset to show for the first of `bytes`.
    start: usize,
    colour: bool,
    /// Whether opaque data that is printable is quoted too.
    finds_text: bool,
    line: Vec<u8>,
}

impl<'a, W: Write> Table<'a, W> {
    pub fn new(
        mut out: W,
        bytes: &'a [u8],
        start: usize,
        colour: bool,
        finds_text: bool,
    ) -> io::Result<Self> {
        writeln!(out, "  OFFSET  HEX BYTES    ASCII  FIELD")?;
        Ok(Self { out, bytes, start, colour, finds_text, line: Vec::new() })
    }

    fn paint(&mut self, code: &str) {
        self.line.extend_from_slice(if self.colour { code.as_bytes() } else { b"" });
    }

    /// Starts the row for the word at `offset`.
    fn word(&mut self, offset: usize) -> io::Result<()> {
        let word = &self.bytes[offset..self.bytes.len().min(offset + 4)];
        self.paint(DIM);
        write!(self.line, "{:8} ", self.start.saturating_add(offset))?;
        self.paint(RESET);
        for &byte in word {
            self.line.push(b' ');
            push_hex(&mut self.line, byte);
        }
        // Only a body of unknown type can end within a word.
        let lacking = 4 - word.len();
        self.line.extend(std::iter::repeat_n(b' ', 2 + 3 * lacking));
        self.line
            .extend(word.iter().map(|&byte| if matches!(byte, b' '..=b'~') { byte } else { b'.' }));
        self.line.extend(std::iter::repeat_n(b' ', lacking));
        Ok(())
    }

    fn meaning(&mut self, path: &str, leaf: Leaf) -> io::Result<()> {
        self.line.extend_from_slice(b"   ");
        self.paint(CYAN);
        self.line.extend_from_slice(path.as_bytes());
        self.paint(RESET);
        let line = &mut self.line;
        match leaf {
            Leaf::Bool(flag) => write!(line, " = {}", if flag { "TRUE" } else { "FALSE" }),
            Leaf::Int(number) => write!(line, " = {number}"),
            Leaf::Hyper(number) => write!(line, " = {number}"),
            Leaf::Float(number) => write!(line, " = {number:?}"),
            Leaf::Double(number) => write!(line, " = {number:?}"),
            Leaf::Quadruple(number) => write!(line, " = about {:?}", number.to_f64()),
            Leaf::Member(name, value) => write!(line, " = {name} ({value})"),
            Leaf::Opaque(bytes) => {
                write!(line, " = {}", count(bytes.len(), "opaque byte"))?;
                if self.finds_text && is_text(bytes) {
                    write!(line, ", {}", quoted(bytes))
                } else {
                    Ok(())
                }
            }
            Leaf::String(bytes) => write!(line, " = {}", quoted(bytes)),
            Leaf::Spare => write!(line, ": spare bytes"),
            Leaf::Length(len) => write!(line, ": length {len}"),
            Leaf::MaskLength(words) => write!(line, ": a mask of {}", count(words, "word")),
            Leaf::Mask(_, 0) => write!(line, ": no bits"),
            Leaf::Mask(at, word) => {
                let set = (0..32).filter(|bit| word >> bit & 1 == 1);
                let set: Vec<String> = set.map(|bit| (32 * at as u64 + bit).to_string()).collect();
                write!(line, ": bit{} {}", if set.len() == 1 { "" } else { "s" }, set.join(", "))
            }
            Leaf::Present(flag) => write!(line, ": {}", if flag { "present" } else { "absent" }),
            Leaf::More(flag) => {
                write!(line, ": {}", if flag { "follows" } else { "end of the list" })
            }
        }
    }

    fn note(&mut self, text: &str) {
        self.paint(DIM);
        self.line.extend_from_slice(text.as_bytes());
        self.paint(RESET);
    }
}

fn quoted(bytes: &[u8]) -> String {
    let start = XdrString::from(&bytes[..bytes.len().min(MAX_QUOTED)]);
    format!("{start:?}{}", if start.len() < bytes.len() { "..." } else { "" })
}

fn is_text(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes)
        .is_ok_and(|text| !text.is_empty() && !text.contains(char::is_control))
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl<W: Write> View for Table<'_, W> {
    fn leaf(&mut self, path: &str, bytes: Range<usize>, leaf: Leaf) -> io::Result<()> {
        let words = bytes.len().div_ceil(4);
        let padding = match leaf {
            Leaf::Opaque(data) | Leaf::String(data) => bytes.len() - data.len(),
            _ => 0,
        };
        let skipped = if words > MAX_WORDS { HEAD..words - 1 } else { words..words };
        self.line.clear();
        for index in (0..skipped.start).chain(skipped.end..words) {
            if index == skipped.end {
                self.note(&format!("     ...  {} not shown\n", count(4 * skipped.len(), "byte")));
            }
            self.word(bytes.start + 4 * index)?;
            if index == 0 {
                self.meaning(path, leaf)?;
            }
            if index + 1 == words && padding > 0 {
                self.note(&format!(
                    "{}({} of padding)",
                    if index == 0 { " " } else { "   " },
                    count(padding, "byte")
                ));
            }
            self.line.push(b'\n');
        }
        self.out.write_all(&self.line)
    }
}
