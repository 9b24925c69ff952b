//! What the decoders of text share: positions, and making a stream of their output.

use std::io::{self, BufRead, Read};

use super::{Stream, invalid};

/// The place of a character in the input.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    /// The error for text that could stand for other bytes than it seems to.
    pub fn ambiguous(self, why: &str) -> io::Error {
        self.fault(format_args!("{why}; print the bytes with `xxd -p` instead"))
    }

    pub fn start_of(line: usize) -> Self {
        Self { line, column: 1 }
    }

    /// The position that follows `text`, which starts here.
    pub fn after(self, text: &[u8]) -> Self {
        text.iter().fold(self, |Self { line, column }, byte| match byte {
            b'\n' => Self::start_of(line + 1),
            // In UTF-8 these bytes continue a character, so they take no column.
            0x80..0xc0 => Self { line, column },
            _ => Self { line, column: column + 1 },
        })
    }

    pub fn fault(self, what: impl std::fmt::Display) -> io::Error {
        invalid(format!("{self} of the input: {what}"))
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Turns text into bytes, one character at a time.
pub trait Machine {
    fn step(&mut self, char: char, at: Position, out: &mut Vec<u8>) -> io::Result<()>;
    fn finish(&mut self, out: &mut Vec<u8>) -> io::Result<()>;
}

/// The stream of what `machine` makes of `text`, which starts at `line`.
pub fn run(mut machine: impl Machine + 'static, mut text: Stream, line: usize) -> Stream {
    let mut at = Position::start_of(line);
    let mut partial = Vec::new();
    from_fn(move |out| {
        let shown = text.fill_buf()?;
        let len = shown.len();
        for &byte in shown {
            partial.push(byte);
            let char = match std::str::from_utf8(&partial) {
                Ok(whole) => whole.chars().next().unwrap_or_default(),
                Err(error) if error.error_len().is_none() => continue,
                Err(_) => char::REPLACEMENT_CHARACTER,
            };
            machine.step(char, at, out)?;
            at = at.after(&partial);
            partial.clear();
        }
        text.consume(len);
        if len == 0 && !partial.is_empty() {
            machine.step(char::REPLACEMENT_CHARACTER, at, out)?;
        }
        if len == 0 { machine.finish(out).map(|()| false) } else { Ok(true) }
    })
}

/// The stream of what `more` appends each time that it is called, until it returns `false`.
pub fn from_fn(more: impl FnMut(&mut Vec<u8>) -> io::Result<bool> + 'static) -> Stream {
    Box::new(Pieces { more, piece: Vec::new(), used: 0, state: Ok(true) })
}

struct Pieces<F> {
    more: F,
    piece: Vec<u8>,
    used: usize,
    /// The latest result of `more`. An error is kept here until the bytes before it have been read.
    state: io::Result<bool>,
}

impl<F: FnMut(&mut Vec<u8>) -> io::Result<bool>> BufRead for Pieces<F> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.used == self.piece.len() && std::mem::replace(&mut self.state, Ok(false))? {
            self.piece.clear();
            self.used = 0;
            self.state = (self.more)(&mut self.piece);
        }
        Ok(&self.piece[self.used..])
    }

    fn consume(&mut self, count: usize) {
        self.used += count;
    }
}

impl<F: FnMut(&mut Vec<u8>) -> io::Result<bool>> Read for Pieces<F> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        read_from_buffer(self, to)
    }
}

pub fn read_from_buffer(stream: &mut impl BufRead, to: &mut [u8]) -> io::Result<usize> {
    let count = stream.fill_buf()?.read(to)?;
    stream.consume(count);
    Ok(count)
}
