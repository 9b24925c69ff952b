//! The trait through which an input that is not a slice supplies its chunks.

use bytes::Bytes;

use crate::Error;

/// A supplier of chunks. Only `next` is required. The other methods serve sources that have a
/// buffer of their own.
///
/// # Safety
///
/// [`Input`](super::Input) calls `remaining` while it holds a chunk, so that method must leave the
/// chunk as it is. Nothing else is trusted. A chunk is an ordinary borrow, and a wrong count can
/// give a wrong result but no invalid access to memory.
pub(crate) unsafe trait Source {
    /// Drops `used` bytes of the last chunk and shows what follows, at `offset` in the value. An
    /// empty chunk is the end. Nothing beyond `want` bytes may be taken from a stream.
    fn next(&mut self, used: usize, want: usize, offset: usize) -> Result<&[u8], Error>;

    /// Whether the source is a `Buf`, and so implements `remaining` and `share`.
    fn is_buf(&self) -> bool {
        false
    }

    /// The chunk that can be read before the first call of `next`. It may be empty.
    fn first(&mut self) -> &[u8] {
        &[]
    }

    /// Drops `used` bytes of the last chunk, at the end of the value.
    fn consume(&mut self, _used: usize) {}

    /// The bytes left from the start of the last chunk, if that is known.
    fn remaining(&self) -> Option<usize> {
        None
    }

    /// Drops `used` bytes and returns the next `len`, after which `first` shows what follows. Called
    /// only if the bytes are there.
    fn share(&mut self, _used: usize, _len: usize) -> Bytes {
        Bytes::new()
    }
}
