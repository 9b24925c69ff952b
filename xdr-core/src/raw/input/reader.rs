//! `std::io` as an input.

use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind, Read};

use super::Source;
use crate::Error;
use crate::layout::MAX_RUN;

/// The most that is read at once, and so the most that is allocated ahead of the bytes.
const MAX_CHUNK: usize = 16 << 10;

/// Reads only the bytes that the decoder is sure to need, because a plain `Read` cannot take back
/// those of the next message.
pub(crate) struct ReadSource<'a, R: ?Sized> {
    reader: &'a mut R,
    small: [u8; MAX_RUN],
    large: Vec<u8>,
    /// Whether the reader has reported the end. It is not asked again, because a terminal can
    /// deliver more after that, and those bytes are no part of this value.
    ended: bool,
}

impl<'a, R: Read + ?Sized> ReadSource<'a, R> {
    pub(crate) fn new(reader: &'a mut R) -> Self {
        Self { reader, small: [0; MAX_RUN], large: Vec::new(), ended: false }
    }

    /// Reads until it has `want` bytes, or [`MAX_CHUNK`] if that is less, or until the input ends.
    /// `first` is the result of a read into the same chunk that the caller has already made.
    #[inline(never)]
    fn fill(
        &mut self,
        mut first: Option<io::Result<usize>>,
        want: usize,
        offset: usize,
    ) -> Result<&[u8], Error> {
        let chunk = self.small.get_mut(..want).unwrap_or_else(|| {
            self.large.resize(want.min(MAX_CHUNK), 0);
            &mut self.large
        });
        let mut len = 0;
        while len < chunk.len() && !self.ended {
            match first.take().unwrap_or_else(|| self.reader.read(&mut chunk[len..])) {
                Ok(0) => self.ended = true,
                Ok(read) => len += read.min(chunk.len() - len),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io(error, offset.saturating_add(len))),
            }
        }
        Ok(&chunk[..len])
    }
}

// SAFETY: `remaining` does nothing.
unsafe impl<R: Read + ?Sized> Source for ReadSource<'_, R> {
    fn next(&mut self, _used: usize, want: usize, offset: usize) -> Result<&[u8], Error> {
        // One read nearly always fills a small chunk.
        let small: Option<&mut [u8]> = self.small.get_mut(..want).filter(|_| !self.ended);
        match small.map(|chunk| self.reader.read(chunk)) {
            Some(Ok(read)) if read == want => Ok(&self.small[..want]),
            first => self.fill(first, want, offset),
        }
    }
}

/// Shows a reader's own buffer, and consumes only what has been decoded.
pub(crate) struct BufReadSource<'a, R: ?Sized> {
    reader: &'a mut R,
    /// Whether the value is sure to need a byte, so that waiting for one is right.
    is_eager: bool,
    /// Set once the reader has reported its end or an error, so that it is not asked again. An
    /// error waits here until `next` can return it.
    stopped: Option<io::Result<()>>,
}

impl<'a, R: BufRead + ?Sized> BufReadSource<'a, R> {
    #[inline]
    pub(crate) fn new(reader: &'a mut R, is_eager: bool) -> Self {
        Self { reader, is_eager, stopped: None }
    }

    /// Waits until the reader's buffer has bytes, and returns `false` at the end or on an error.
    /// After `true`, `fill_buf` returns the bytes without reading.
    #[inline]
    fn wait(&mut self) -> bool {
        while self.stopped.is_none() {
            match self.reader.fill_buf() {
                Ok([]) => self.stopped = Some(Ok(())),
                Ok(_) => return true,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => self.stopped = Some(Err(error)),
            }
        }
        false
    }
}

// SAFETY: `remaining` does nothing.
unsafe impl<R: BufRead + ?Sized> Source for BufReadSource<'_, R> {
    fn next(&mut self, used: usize, _want: usize, offset: usize) -> Result<&[u8], Error> {
        self.reader.consume(used);
        let shown = match self.wait() {
            true => self.reader.fill_buf(),
            false => self.stopped.replace(Ok(())).transpose().map(|_| &[][..]),
        };
        shown.map_err(|error| Error::io(error, offset))
    }

    #[inline]
    fn first(&mut self) -> &[u8] {
        if self.is_eager && self.wait() { self.reader.fill_buf().unwrap_or_default() } else { &[] }
    }

    #[inline]
    fn consume(&mut self, used: usize) {
        self.reader.consume(used);
    }
}
