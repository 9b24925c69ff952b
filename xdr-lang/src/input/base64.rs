//! Reads base64 in either alphabet. It may lack its padding, have white space anywhere, and stand
//! in quotes.

use std::io;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::pieces::{self, Machine, Position};
use super::{Stream, invalid};

pub fn from_base64(text: Stream, line: usize) -> Stream {
    pieces::run(Base64::default(), text, line)
}

#[derive(Default)]
struct Base64 {
    /// The symbols of a group of four that has not been decoded.
    group: Vec<u8>,
    /// Once padding has begun, how much more of it there may be.
    padding: Option<usize>,
    /// Whether a group has been decoded.
    has_begun: bool,
    /// The quote that is open, and whether one has been closed.
    quote: Option<(char, Position)>,
    is_closed: bool,
}

impl Machine for Base64 {
    fn step(&mut self, char: char, at: Position, out: &mut Vec<u8>) -> io::Result<()> {
        let symbol = match (char, self.padding) {
            _ if char.is_whitespace() => return Ok(()),
            (',' | ';', _) if self.is_closed => return Ok(()),
            _ if self.is_closed => return Err(at.fault(format_args!("{char:?} is outside the quotes; for one value a line, add `--lines`"))),
            _ if self.quote.take_if(|(open, _)| *open == char).is_some() => {
                self.is_closed = true;
                return Ok(());
            }
            // Python puts a `b` before the quote.
            ('"' | '\'', _) if !self.has_begun && self.quote.is_none() && matches!(self.group[..], [] | [b'b']) => {
                self.group.clear();
                self.quote = Some((char, at));
                return Ok(());
            }
            ('=', None) if self.group.len() > 1 => {
                self.padding = Some(3 - self.group.len());
                return self.decode(out);
            }
            ('=', Some(left @ 1..)) => {
                self.padding = Some(left - 1);
                return Ok(());
            }
            (_, Some(_)) => return Err(at.fault(format_args!("{char:?} is not base64 there, after the padding; for one value a line, add `--lines`"))),
            ('-', _) => b'+',
            ('_', _) => b'/',
            ('A'..='Z' | 'a'..='z' | '0'..='9' | '+' | '/', _) => char as u8,
            _ => return Err(at.fault(format_args!("{char:?} is not base64 there"))),
        };
        self.group.push(symbol);
        if self.group.len() == 4 { self.decode(out) } else { Ok(()) }
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> io::Result<()> {
        match self.quote {
            Some((_, at)) => Err(at.fault("this string does not end")),
            None => self.decode(out),
        }
    }
}

impl Base64 {
    fn decode(&mut self, out: &mut Vec<u8>) -> io::Result<()> {
        self.has_begun = true;
        let decoded = STANDARD_NO_PAD.decode_vec(&self.group, out);
        self.group.clear();
        decoded.map_err(|_| invalid("the base64 input ends in the middle of a byte".to_owned()))
    }
}
