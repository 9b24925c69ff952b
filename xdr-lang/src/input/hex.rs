//! Finds out which layout hexadecimal text has, and hands it to the reader for that layout.

use std::io::{self, BufRead, Cursor, Read};

use super::columns::MAX_LINE;
use super::digits::{self, Digits};
use super::pieces::{self, Position};
use super::{Stream, columns, gdb, literal, whole};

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
    if !is_literal && !is_dump && !first.chars().all(digits::may_hold) {
        for _ in 0..MAX_PREAMBLE {
            let line = next(&mut head)?;
            is_dump = is_dump || columns::is_tcpdump(&line) || gdb::is_row(&line);
        }
    }
    let text: Stream = Box::new(Cursor::new(head).chain(text));
    Ok(match (is_literal, is_dump) {
        (true, _) => {
            Box::new(Cursor::new(literal::read(&String::from_utf8_lossy(&whole(text)?), line)?))
        }
        (_, true) => columns::read(text, line),
        _ => pieces::run(Digits::default(), text, line),
    })
}
