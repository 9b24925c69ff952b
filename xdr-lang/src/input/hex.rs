//! Hexadecimal text: which layout it has, and the plain one.

use std::io::{self, BufRead, Cursor, Read};

use super::pieces::{self, Machine, Position};
use super::{Stream, columns, literal, whole};

/// No line of a dump is longer.
pub(super) const MAX_LINE: u64 = 4096;
/// How many lines tcpdump may print before a packet's bytes.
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
    let mut is_dump = !is_literal && columns::starts(&first, at, || next(&mut head))?;
    if !is_literal && !is_dump && !first.chars().all(is_plain) {
        for _ in 0..MAX_PREAMBLE {
            is_dump = is_dump || columns::is_tcpdump(&next(&mut head)?);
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
}

impl Machine for Plain {
    fn step(&mut self, char: char, at: Position, out: &mut Vec<u8>) -> io::Result<()> {
        match (char.to_digit(16), self.high) {
            (Some(low), Some((.., high))) => {
                out.push((high << 4 | low) as u8);
                self.high = None;
            }
            (Some(digit), None) => self.high = Some((at, char, digit)),
            (None, Some((.., 0))) if matches!(char, 'x' | 'X') => self.high = None,
            // A line may be wrapped anywhere.
            (None, _) if char == '\n' => {}
            (None, _) if char.is_whitespace() || matches!(char, ':' | ',') => {
                return self.finish(out);
            }
            (None, _) => return Err(at.fault(format_args!("{char:?} is not a hexadecimal digit"))),
        }
        Ok(())
    }

    fn finish(&mut self, _: &mut Vec<u8>) -> io::Result<()> {
        self.high.map_or(Ok(()), |(at, char, _)| {
            Err(at.fault(format_args!("{char:?} is half of a byte")))
        })
    }
}

/// The error for text that could stand for other bytes than it seems to.
pub(super) fn ambiguous(at: Position, why: &str) -> io::Error {
    at.fault(format_args!("{why}; print the bytes with `xxd -p` instead"))
}
