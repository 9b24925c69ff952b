//! Buffers that come in awkward pieces.

use xdr_core::bytes::buf::UninitSlice;
use xdr_core::bytes::{Buf, BufMut};

/// A `Buf` that shows at most `size` bytes at a time.
pub struct Chunks<'a> {
    pub bytes: &'a [u8],
    pub size: usize,
}

impl Buf for Chunks<'_> {
    fn remaining(&self) -> usize {
        self.bytes.len()
    }

    fn chunk(&self) -> &[u8] {
        &self.bytes[..self.size.min(self.bytes.len())]
    }

    fn advance(&mut self, count: usize) {
        self.bytes = &self.bytes[count..];
    }
}

/// A `BufMut` that offers at most `size` bytes at a time.
pub struct ChunksMut {
    pub bytes: Vec<u8>,
    pub size: usize,
}

// SAFETY: everything is the `Vec`'s own, with shorter chunks.
unsafe impl BufMut for ChunksMut {
    fn remaining_mut(&self) -> usize {
        self.bytes.remaining_mut()
    }

    fn chunk_mut(&mut self) -> &mut UninitSlice {
        let chunk = self.bytes.chunk_mut();
        let len = self.size.min(chunk.len());
        &mut chunk[..len]
    }

    unsafe fn advance_mut(&mut self, count: usize) {
        assert!(count <= self.size, "advanced past the chunk");
        // SAFETY: the caller's promise.
        unsafe { self.bytes.advance_mut(count) }
    }
}
