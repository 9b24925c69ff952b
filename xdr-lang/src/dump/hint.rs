//! Guesses what an input that cannot be decoded really is, to suggest the flag or the tool that
//! reads it.

use std::io::{self, BufRead, Read};

use crate::arguments::Dump;

const LEN: usize = 64;

/// Keeps the first bytes that a stream shows.
pub struct Watched<S> {
    stream: S,
    pub head: Vec<u8>,
}

impl<S> Watched<S> {
    pub fn new(stream: S) -> Self {
        Self { stream, head: Vec::new() }
    }
}

impl<S: BufRead> BufRead for Watched<S> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let shown: &[u8] = self.stream.fill_buf()?;
        if self.head.is_empty() {
            self.head.extend(shown.iter().take(LEN));
        }
        Ok(shown)
    }

    fn consume(&mut self, count: usize) {
        self.stream.consume(count);
    }
}

impl<S: BufRead> Read for Watched<S> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        crate::input::read_from_buffer(self, to)
    }
}

/// Advice for an input that starts with `head`.
pub fn hint(head: &[u8], arguments: &Dump) -> Option<&'static str> {
    /// The magic numbers of pcap with microseconds, pcap with nanoseconds, and pcapng.
    const CAPTURES: [u32; 3] = [0xa1b2_c3d4, 0xa1b2_3c4d, 0x0a0d_0d0a];

    let word = u32::from_be_bytes(*head.first_chunk()?);
    let is_text = head.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let start: &[u8] = head.trim_ascii_start();
    let digits = start
        .strip_prefix(b"0x")
        .unwrap_or(start)
        .iter()
        .filter(|byte| **byte != b' ')
        .take_while(|byte| byte.is_ascii_hexdigit())
        .count();
    if CAPTURES.contains(&word) || CAPTURES.contains(&word.swap_bytes()) {
        Some(
            "this is a capture file; `tcpflow -r FILE -o FOLDER` extracts its TCP streams, which `--rpc --records` reads",
        )
    } else if is_text && digits >= 2 && !arguments.hex && !arguments.base64 {
        Some("the input looks like hexadecimal text, which `--hex` reads")
    } else if word >> 24 == 0x80 && word % 4 == 0 && word << 8 != 0 && !arguments.records {
        Some("the input seems to start with a record mark, which `--records` reads")
    } else {
        None
    }
}
