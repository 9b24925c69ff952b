//! A `Buf` as an input.

use bytes::{Buf, Bytes};

use super::Source;
use crate::Error;

pub(crate) struct BufSource<'a, B: ?Sized>(pub(crate) &'a mut B);

// SAFETY: a chunk is a shared borrow of the buffer, which no other shared borrow can end.
unsafe impl<B: Buf + ?Sized> Source for BufSource<'_, B> {
    fn next(&mut self, used: usize, _want: usize, _offset: usize) -> Result<&[u8], Error> {
        self.0.advance(used);
        Ok(self.0.chunk())
    }

    #[inline]
    fn is_buf(&self) -> bool {
        true
    }

    #[inline]
    fn first(&mut self) -> &[u8] {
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
