//! Each value as one line of JSON, from which its bytes could be made again.

use std::io::{self, Write};
use std::ops::Range;

use super::view::{Leaf, Mark, View};
use crate::text::push_hex;

/// An object or array that is still open.
struct Open {
    closer: &'static [u8],
    is_empty: bool,
}

pub struct Json<W> {
    out: W,
    open: Vec<Open>,
    /// The key of the next value. It is written only with that value, so that an error cannot leave
    /// a key without one.
    key: String,
}

impl<W: Write> Json<W> {
    pub fn new(out: W) -> Self {
        Self { out, open: Vec::new(), key: String::new() }
    }

    fn start_value(&mut self) -> io::Result<()> {
        if self.open.last_mut().is_some_and(|open| !std::mem::replace(&mut open.is_empty, false)) {
            self.out.write_all(b",")?;
        }
        if !self.key.is_empty() {
            write!(self.out, "\"{}\":", self.key)?;
            self.key.clear();
        }
        Ok(())
    }

    fn end_value(&mut self) -> io::Result<()> {
        if self.open.is_empty() { writeln!(self.out) } else { Ok(()) }
    }

    fn hex(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut text = vec![b'"'];
        bytes.iter().for_each(|&byte| push_hex(&mut text, byte));
        text.push(b'"');
        self.out.write_all(&text)
    }

    /// Writes a string. Beyond what JSON demands, it escapes whatever could control a terminal.
    fn string(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(b"\"")?;
        for char in text.chars() {
            match char {
                '"' | '\\' => write!(self.out, "\\{char}"),
                _ if char.is_control() || xdr_compiler::is_bidirectional(char) => {
                    write!(self.out, "\\u{:04x}", u32::from(char))
                }
                _ => self.out.write_all(char.encode_utf8(&mut [0; 4]).as_bytes()),
            }?;
        }
        self.out.write_all(b"\"")
    }

    /// Writes a floating-point number. `shortest` is the number in its own type, so that an `f32`
    /// prints without the further digits of an `f64`.
    fn real(&mut self, number: f64, shortest: impl std::fmt::Debug, bits: u64) -> io::Result<()> {
        match number {
            f64::INFINITY => write!(self.out, "\"Infinity\""),
            f64::NEG_INFINITY => write!(self.out, "\"-Infinity\""),
            _ if number.is_nan() => write!(self.out, "\"NaN:{bits:#x}\""),
            _ => write!(self.out, "{shortest:?}"),
        }
    }
}

impl<W: Write> View for Json<W> {
    fn leaf(&mut self, _: &str, _: Range<usize>, leaf: Leaf) -> io::Result<()> {
        if let Leaf::Length(_)
        | Leaf::Present(_)
        | Leaf::More(_)
        | Leaf::MaskLength(_)
        | Leaf::Mask(..)
        | Leaf::Spare = leaf
        {
            return Ok(());
        }
        self.start_value()?;
        match leaf {
            Leaf::Bool(flag) => write!(self.out, "{flag}"),
            Leaf::Int(number) => write!(self.out, "{number}"),
            Leaf::Hyper(number) => write!(self.out, "\"{number}\""),
            Leaf::Float(number) => self.real(number.into(), number, number.to_bits().into()),
            Leaf::Double(number) => self.real(number, number, number.to_bits()),
            Leaf::Quadruple(number) => write!(self.out, "\"{:#034x}\"", number.to_bits()),
            Leaf::Member(name, _) => self.string(name),
            Leaf::Opaque(bytes) => self.hex(bytes),
            Leaf::String(bytes) => match std::str::from_utf8(bytes) {
                Ok(text) => self.string(text),
                Err(_) => write!(self.out, "{{\"hex\":")
                    .and_then(|()| self.hex(bytes))
                    .and_then(|()| write!(self.out, "}}")),
            },
            Leaf::Length(_)
            | Leaf::Present(_)
            | Leaf::More(_)
            | Leaf::MaskLength(_)
            | Leaf::Mask(..)
            | Leaf::Spare => Ok(()),
        }?;
        self.end_value()
    }

    fn mark(&mut self, mark: Mark) -> io::Result<()> {
        let (opener, closer): (&[u8], &[u8]) = match mark {
            Mark::Object => (b"{", b"}"),
            Mark::Array => (b"[", b"]"),
            Mark::Key(key) => {
                key.clone_into(&mut self.key);
                return Ok(());
            }
            Mark::Void => {
                self.start_value()?;
                self.out.write_all(b"null")?;
                return self.end_value();
            }
            Mark::Text(text) => return self.start_value().and_then(|()| self.string(text)),
            Mark::Bytes(bytes) => return self.start_value().and_then(|()| self.hex(bytes)),
            Mark::End => {
                self.out.write_all(self.open.pop().map_or(b"", |open| open.closer))?;
                return self.end_value();
            }
        };
        self.start_value()?;
        self.open.push(Open { closer, is_empty: true });
        self.out.write_all(opener)
    }

    /// Closes what an error left open, so that the output is JSON all the same.
    fn finish(&mut self) -> io::Result<()> {
        (0..self.open.len()).try_for_each(|_| self.mark(Mark::End))
    }
}
