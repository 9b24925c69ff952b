//! Bytes as programs print them: in quotes, in brackets, or with `\x`.

use std::io;

use super::digits::Digits;
use super::pieces::{Machine, Position};

const QUOTES: [char; 2] = ['"', '\''];

/// Whether a text whose first line is `line` is such a literal.
pub fn starts(line: &str) -> bool {
    let line: &str = undeclared(line);
    (line.starts_with(['[', '{', '(', '\\']) && !line.starts_with("(gdb)")) || is_string(line)
}

fn is_string(text: &str) -> bool {
    text.strip_prefix('b').unwrap_or(text).starts_with(QUOTES)
}

/// `text` without Python's name for its type, or the declaration that `xxd -i` gives it.
fn undeclared(text: &str) -> &str {
    let declared = || text.strip_prefix("unsigned char ")?.split_once('=').map(|(_, value)| value);
    text.strip_prefix("bytearray").or_else(declared).unwrap_or(text).trim_start()
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|char: char| char.is_whitespace() || matches!(char, ',' | ';' | '+'))
}

/// The bytes that `text` spells. It starts at line number `line` of the input.
pub fn read(text: &str, line: usize) -> io::Result<Vec<u8>> {
    let start = Position::start_of(line);
    let mut literal = Literal { text, start, last: (0, start), bytes: Vec::new() };
    let whole: &str = trimmed(text);
    // `xxd -i` ends with the length.
    let (value, length) = match whole.split_once("unsigned int ") {
        Some((value, length)) if whole.starts_with("unsigned char ") => (value, Some(length)),
        _ => (whole, None),
    };
    literal.value(trimmed(undeclared(value)))?;
    let len = literal.bytes.len().to_string();
    match length {
        Some(length) if length.split_once('=').is_none_or(|(_, given)| given.trim() != len) => {
            Err(literal.at(length).fault(format_args!("the array above has {len} bytes")))
        }
        _ => Ok(literal.bytes),
    }
}

/// Reads one literal. Each method takes a slice of `text`, and appends the bytes that it spells to `bytes`.
struct Literal<'a> {
    text: &'a str,
    start: Position,
    /// The last offset whose position was asked for, and that position. The next search goes on from there, so
    /// that the text is not scanned again for each digit.
    last: (usize, Position),
    bytes: Vec<u8>,
}

impl<'a> Literal<'a> {
    /// The line and column at which `part` starts. It must be a slice of `text`.
    fn at(&mut self, part: &str) -> Position {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        let (from, at) = if self.last.0 <= offset { self.last } else { (0, self.start) };
        self.last = (offset, at.after(&self.text.as_bytes()[from..offset]));
        self.last.1
    }

    fn value(&mut self, value: &'a str) -> io::Result<()> {
        if let Some(rest) = value.strip_prefix(['[', '{', '(']) {
            let at: Position = self.at(value);
            return match rest.strip_suffix([']', '}', ')']).map(trimmed) {
                Some(items) if is_string(items) => self.strings(items),
                Some(items) => self.list(items, at),
                None => Err(at.fault("this bracket is not closed at the end of the input")),
            };
        } else if value.starts_with('\\') {
            self.check_reach(value)?;
            return value.split_whitespace().try_for_each(|part| self.escaped(part));
        }
        self.strings(value)
    }

    fn digits(&mut self, machine: &mut Digits, digits: &str) -> io::Result<()> {
        digits.char_indices().try_for_each(|(index, char)| {
            let at: Position = self.at(&digits[index..]);
            machine.step(char, at, &mut self.bytes)
        })
    }

    /// Reads the numbers in `text`, which stood between brackets. `at` is the place of the opening one.
    fn list(&mut self, text: &'a str, at: Position) -> io::Result<()> {
        let items = || {
            text.split(|char: char| char.is_whitespace() || char == ',')
                .filter(|item| !item.is_empty())
        };
        let may_be_decimal = |item: &str| {
            item.len() <= 3
                && item.bytes().all(|byte| byte.is_ascii_digit())
                && (item.len() == 1 || !item.starts_with('0'))
        };
        if items().next().is_some() && items().all(may_be_decimal) {
            return Err(
                at.ambiguous("these numbers may be decimal, and hexadecimal ones need `0x`")
            );
        }
        let mut machine = Digits::default();
        for item in items() {
            let digits: &str = item.strip_prefix("0x").or(item.strip_prefix("0X")).unwrap_or(item);
            self.digits(&mut machine, &item[..item.len() - digits.len()])?;
            if digits.len() == 1 {
                machine.step('0', at, &mut self.bytes)?;
            }
            self.digits(&mut machine, digits)?;
            machine.finish(&mut self.bytes)?;
        }
        Ok(())
    }

    /// Reads one or more quoted strings. If any has an escape, each character is a byte. Otherwise they hold
    /// hexadecimal digits.
    fn strings(&mut self, mut rest: &'a str) -> io::Result<()> {
        let has_escapes = rest.contains('\\');
        let mut machine = Digits::default();
        let mut is_first = true;
        while !rest.is_empty() {
            let at: Position = self.at(rest);
            let bare: &str = rest.strip_prefix('b').unwrap_or(rest);
            let quote: char = bare.chars().next().unwrap_or('b');
            let Some(inside) = bare.strip_prefix(QUOTES) else {
                return Err(at.fault(format_args!("{quote:?} is outside the quotes")));
            };
            let mut is_escaped = false;
            let closes = |char: char| {
                let was_escaped = is_escaped;
                is_escaped = char == '\\' && !was_escaped;
                char == quote && !was_escaped
            };
            let (contents, after) =
                inside.split_once(closes).ok_or_else(|| at.fault("this string does not end"))?;
            if has_escapes {
                if std::mem::take(&mut is_first) && trimmed(after).is_empty() {
                    self.check_reach(contents)?;
                }
                self.escaped(contents)?;
            } else if bare.len() < rest.len() {
                return Err(
                    at.ambiguous("this string may hold the bytes themselves or their digits")
                );
            } else {
                self.digits(&mut machine, contents)?;
            }
            rest = trimmed(after);
        }
        machine.finish(&mut self.bytes)
    }

    /// Refuses one `\x` before many digits, which is how PostgreSQL prints bytes.
    fn check_reach(&mut self, all: &str) -> io::Result<()> {
        let is_digits =
            |text: &str| text.chars().all(|char| char.is_ascii_hexdigit() || char.is_whitespace());
        match all.strip_prefix("\\x") {
            Some(digits) if digits.len() > 2 && is_digits(digits) => {
                Err(self.at(all).ambiguous("this `\\x` may cover two digits or all of them"))
            }
            _ => Ok(()),
        }
    }

    /// The contents of a string in which each character or escape is a byte.
    fn escaped(&mut self, mut rest: &str) -> io::Result<()> {
        while let Some(first) = rest.chars().next() {
            let (byte, len): (Option<u8>, usize) = match *rest.as_bytes() {
                [b'\\', b'x', high, low, ..]
                    if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
                {
                    (u8::from_str_radix(&rest[2..4], 16).ok(), 4)
                }
                [b'\\', b'0', b'0'..=b'7', ..] => {
                    return Err(self.at(rest).ambiguous("this escape may be octal"));
                }
                [b'\\', b'\n', ..] => (None, 2),
                [b'\\', name, ..] if b"0abtnvfr\\'\"".contains(&name) => {
                    let index: Option<usize> =
                        b"0abtnvfr".iter().position(|&letter| letter == name);
                    (Some(index.map_or(name, |index| b"\0\x07\x08\t\n\x0b\x0c\r"[index])), 2)
                }
                [b'\\', ..] => {
                    return Err(self.at(rest).fault("expected `\\x` and two hexadecimal digits"));
                }
                [byte @ b' '..=b'~', ..] => (Some(byte), 1),
                _ => {
                    return Err(self
                        .at(rest)
                        .fault(format_args!("{first:?} stands for no one byte")));
                }
            };
            self.bytes.extend(byte);
            rest = &rest[len..];
        }
        Ok(())
    }
}
