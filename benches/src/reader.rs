//! The reader that every contestant with a `Read` interface is given.

use std::io::{self, BufReader, Read};

/// A stream of the same bytes, again and again.
pub struct Endless {
    all: &'static [u8],
    rest: &'static [u8],
}

pub fn endless(bytes: &'static [u8]) -> BufReader<Endless> {
    BufReader::new(Endless { all: bytes, rest: bytes })
}

impl Read for Endless {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.all;
        }
        self.rest.read(to)
    }
}
