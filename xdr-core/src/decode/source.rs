//! The inputs that come in chunks.

use bytes::{Buf, Bytes};

use crate::Error;
use crate::raw::input::Source;

pub(crate) struct BufSource<'a, B: ?Sized>(pub(crate) &'a mut B);

impl<B: Buf + ?Sized> Source for BufSource<'_, B> {
    fn next(&mut self, used: usize, _want: usize, _offset: usize) -> Result<&[u8], Error> {
        self.0.advance(used);
        Ok(self.0.chunk())
    }

    #[inline]
    fn is_buf(&self) -> bool {
        true
    }

    #[inline]
    fn first(&self) -> &[u8] {
        self.0.chunk()
    }

    #[inline]
    fn consume(&mut self, used: usize) {
        self.0.advance(used);
    }

    fn remaining(&self) -> Option<usize> {
        Some(self.0.remaining())
    }

    fn share(&mut self, used: usize, len: usize) -> Bytes {
        self.0.advance(used);
        self.0.copy_to_bytes(len)
    }
}

#[cfg(feature = "std")]
pub(crate) use self::reader::ReadSource;

#[cfg(feature = "std")]
mod reader {
    use alloc::vec::Vec;
    use std::io::{ErrorKind, Read};

    use super::Source;
    use crate::Error;
    use crate::layout::MAX_RUN;

    /// The most that is read at once, and so the most that is allocated ahead of the bytes.
    const MAX_CHUNK: usize = 16 << 10;

    /// Reads exactly what the decoder is sure to need.
    pub(crate) struct ReadSource<'a, R: ?Sized> {
        reader: &'a mut R,
        small: [u8; MAX_RUN],
        large: Vec<u8>,
        /// A terminal can go on after the end of its input; a value cannot.
        ended: bool,
    }

    impl<'a, R: ?Sized> ReadSource<'a, R> {
        pub(crate) fn new(reader: &'a mut R) -> Self {
            Self { reader, small: [0; MAX_RUN], large: Vec::new(), ended: false }
        }
    }

    impl<R: Read + ?Sized> Source for ReadSource<'_, R> {
        fn next(&mut self, _used: usize, want: usize, offset: usize) -> Result<&[u8], Error> {
            let chunk = self.small.get_mut(..want).unwrap_or_else(|| {
                self.large.resize(want.min(MAX_CHUNK), 0);
                &mut self.large
            });
            let mut len = 0;
            while len < chunk.len() && !self.ended {
                match self.reader.read(&mut chunk[len..]) {
                    Ok(0) => self.ended = true,
                    Ok(read) => len += read.min(chunk.len() - len),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Err(Error::io(error, offset.saturating_add(len))),
                }
            }
            Ok(&chunk[..len])
        }
    }
}
