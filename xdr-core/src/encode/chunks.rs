//! A value's bytes in pieces, of which the large ones are shared.

use alloc::vec::Vec;

use bytes::Buf;

use super::encoder::on_output;
use crate::raw::output::{Shares, gather};
use crate::{Error, XdrEncode};

/// The bytes of a value, from [`XdrEncode::to_chunks`].
///
/// Each `Bytes` of 2 KiB or more in the value is a chunk of its own, which shares that memory.
/// `chunks_vectored` shows the chunks for one vectored write.
#[derive(Clone, Debug, Default)]
pub struct Chunks {
    copied: Vec<u8>,
    /// How much of `copied` has been read.
    position: usize,
    /// The shared pieces. None of them is empty, and none belongs before `position`.
    shares: Shares,
    remaining: usize,
}

impl Chunks {
    /// Replaces the contents by `header` and then `value`, or by nothing if that fails.
    pub(crate) fn fill<T: XdrEncode + ?Sized>(
        &mut self,
        header: &[u8],
        value: &T,
    ) -> Result<(), Error> {
        self.clear();
        self.copied.reserve(header.len() + 256);
        self.copied.extend_from_slice(header);
        gather(&mut self.copied, &mut self.shares, on_output(|encoder| value.encode_to(encoder)))
            .inspect_err(|_| self.clear())?;
        self.remaining = self
            .shares
            .iter()
            .fold(self.copied.len(), |len, (_, bytes)| len.saturating_add(bytes.len()));
        Ok(())
    }

    /// Overwrites the header that [`fill`](Self::fill) was given.
    pub(crate) fn set_header(&mut self, header: &[u8]) {
        self.copied[..header.len()].copy_from_slice(header);
    }

    /// Empties it, and keeps its buffer.
    pub(crate) fn clear(&mut self) {
        self.copied.clear();
        self.shares.clear();
        self.position = 0;
        self.remaining = 0;
    }

    fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        let starts = [self.position].into_iter().chain(self.shares.iter().map(|(at, _)| *at));
        let shares = self
            .shares
            .iter()
            .map(|(at, bytes)| (*at, &bytes[..]))
            .chain([(self.copied.len(), &[][..])]);
        starts
            .zip(shares)
            .flat_map(|(start, (end, shared))| [&self.copied[start..end], shared])
            .filter(|piece| !piece.is_empty())
    }
}

impl Buf for Chunks {
    fn remaining(&self) -> usize {
        self.remaining
    }

    fn chunk(&self) -> &[u8] {
        self.pieces().next().unwrap_or_default()
    }

    /// Stops at the end, where other buffers panic.
    fn advance(&mut self, count: usize) {
        let mut left = count.min(self.remaining);
        self.remaining -= left;
        while left > 0 {
            let step = left.min(self.chunk().len());
            match self.shares.front_mut().filter(|(at, _)| *at == self.position) {
                Some((_, bytes)) if step < bytes.len() => bytes.advance(step),
                Some(_) => drop(self.shares.pop_front()),
                None => self.position += step,
            }
            left -= step;
        }
    }

    #[cfg(feature = "std")]
    fn chunks_vectored<'a>(&'a self, slices: &mut [std::io::IoSlice<'a>]) -> usize {
        slices
            .iter_mut()
            .zip(self.pieces())
            .map(|(slice, piece)| *slice = std::io::IoSlice::new(piece))
            .count()
    }
}
