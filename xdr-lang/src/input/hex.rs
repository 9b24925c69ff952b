//! Hexadecimal text: which layout it has, and the plain one.

use std::io::{self, BufRead, Cursor, Read};

use super::pieces::{self, Machine, Position};
use super::{Stream, columns, gdb, literal, whole};

/// No line of a dump is longer.
pub(super) const MAX_LINE: u64 = 4096;
/// How many lines tcpdump or gdb may print before the bytes.
const MAX_PREAMBLE: usize = 40;

/// The bytes that `text` spells. It starts at line number `line` of the input.
pub fn from_hex(mut text: Stream, line: usize) -> io::Result<Stream> {
    let mut head = Vec::new();
    let mut next = |head: &mut Vec<u8>| loop {
        let start = head.len();
        text.by_ref().take(MAX_LINE).read_until(b'\n', head)?;
        let line = String::from_utf8_lossy(&head[start..]);
        if line.is_empty() || !line.trim().is_empty() || head.len() > 1 << 20 {
            return io::Result::Ok(line.trim().to_owned());
        }
    };
    let first = next(&mut head)?;
    let at = Position::start_of(line).after(&head[..head.len() - head.trim_ascii_start().len()]);
    let is_literal = literal::starts(&first);
    let mut is_dump =
        !is_literal && (gdb::is_row(&first) || columns::starts(&first, at, || next(&mut head))?);
    if !is_literal && !is_dump && !first.chars().all(is_plain) {
        for _ in 0..MAX_PREAMBLE {
            let line: String = next(&mut head)?;
            is_dump = is_dump || columns::is_tcpdump(&line) || gdb::is_row(&line);
        }
    }
    let text: Stream = Box::new(Cursor::new(head).chain(text));
    Ok(match (is_literal, is_dump) {
        (true, _) => {
            Box::new(Cursor::new(literal::read(&String::from_utf8_lossy(&whole(text)?), line)?))
        }
        (_, true) => columns::read(text, line),
        _ => pieces::run(Plain::default(), text, line),
    })
}

fn is_plain(char: char) -> bool {
    char.is_ascii_hexdigit() || char.is_whitespace() || matches!(char, ':' | ',' | 'x' | 'X')
}

/// Pairs of digits, perhaps after `0x`, with white space, `:` or `,` between them.
#[derive(Default)]
pub(super) struct Plain {
    /// The first digit of a byte, as it was written and as a number.
    high: Option<(Position, char, u32)>,
    number: Option<Number>,
    /// Whether a number has had `0x`, and where one without it may have been decimal.
    has_marks: bool,
    decimal: Option<Position>,
}

/// The digits since the last separator or line end.
struct Number {
    at: Position,
    digits: usize,
    may_be_decimal: bool,
}

impl Machine for Plain {
    fn step(&mut self, char: char, at: Position, out: &mut Vec<u8>) -> io::Result<()> {
        if let Some(digit) = char.to_digit(16) {
            let number =
                self.number.get_or_insert(Number { at, digits: 0, may_be_decimal: digit != 0 });
            number.digits += 1;
            number.may_be_decimal &= digit < 10;
            match self.high.take() {
                Some((.., high)) => out.push((high << 4 | digit) as u8),
                None => self.high = Some((at, char, digit)),
            }
            return Ok(());
        }
        match (char, self.high, &self.number) {
            ('x' | 'X', Some((.., 0)), _) => (self.high, self.has_marks) = (None, true),
            // A run that is longer than a word may be wrapped anywhere.
            ('\n', _, Some(Number { digits: 9.., .. })) => self.number = None,
            _ if char.is_whitespace() || matches!(char, ':' | ',') => self.finish(out)?,
            _ => return Err(at.fault(format_args!("{char:?} is not a hexadecimal digit"))),
        }
        Ok(())
    }

    fn finish(&mut self, _: &mut Vec<u8>) -> io::Result<()> {
        if let Some(Number { at, digits: 2..=4, may_be_decimal: true }) = self.number.take() {
            self.decimal = Some(at);
        }
        match (self.high, self.decimal) {
            (_, Some(at)) if self.has_marks => {
                Err(ambiguous(at, "this number may be decimal, since others have `0x`"))
            }
            (Some((at, char, _)), _) => Err(at.fault(format_args!("{char:?} is half of a byte"))),
            _ => Ok(()),
        }
    }
}

/// The error for text that could stand for other bytes than it seems to.
pub(super) fn ambiguous(at: Position, why: &str) -> io::Error {
    at.fault(format_args!("{why}; print the bytes with `xxd -p` instead"))
}
