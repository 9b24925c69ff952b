//! Hexadecimal text that is only digits and separators.

use std::io;

use super::pieces::{Machine, Position};

/// Whether `char` can be part of such text.
pub fn may_hold(char: char) -> bool {
    char.is_ascii_hexdigit() || char.is_whitespace() || matches!(char, ':' | ',' | 'x' | 'X')
}

/// Pairs of digits, perhaps after `0x`, with white space, `:` or `,` between them.
#[derive(Default)]
pub struct Digits {
    /// The first digit of a byte, as it was written and as a number.
    high: Option<(Position, char, u32)>,
    number: Option<Number>,
    /// Whether any number has had `0x`.
    has_marks: bool,
    /// The place of a number without `0x` that could be decimal. Beside numbers with `0x`, that is
    /// ambiguous.
    decimal: Option<Position>,
}

/// The digits since the last separator or line end.
struct Number {
    at: Position,
    digits: usize,
    may_be_decimal: bool,
}

impl Machine for Digits {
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
            // A run of digits that is longer than a word may have been wrapped anywhere, even
            // within a byte.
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
                Err(at.ambiguous("this number may be decimal, since others have `0x`"))
            }
            (Some((at, char, _)), _) => Err(at.fault(format_args!("{char:?} is half of a byte"))),
            _ => Ok(()),
        }
    }
}
