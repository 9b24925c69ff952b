//! Copies long stretches of bytes or numbers, which may span any number of the input's chunks.

use alloc::vec::Vec;

use super::limits::Price;
use crate::error::Done;
use crate::layout::{MAX_RUN, padded, padding};
use crate::raw::{copy, swap};
use crate::{Decoder, Error, ErrorKind};

/// The size on the wire of `len` bytes, which may not fit a 32-bit `usize`.
pub(super) fn wire_len(len: usize) -> u64 {
    (len as u64).saturating_add(padding(len) as u64)
}

impl Decoder<'_> {
    /// Fills `memory` with padded opaque data if `width` is 1, and otherwise with numbers of `width`
    /// bytes.
    pub(super) fn fill(&mut self, memory: &mut [u8], width: usize) -> Done {
        self.copy_to(memory, width, wire_len(memory.len()))?;
        self.padding(memory.len())
    }

    /// Like [`Self::fill`], but reads no padding. `needed` is the size of the whole value, for an
    /// error.
    pub(super) fn copy_to(&mut self, to: &mut [u8], width: usize, needed: u64) -> Done {
        let mut filled = 0;
        self.pieces(to.len(), (width, usize::MAX), needed, |decoder, piece| {
            let from = &decoder.input.window()[..piece];
            let to = &mut to[filled..][..piece];
            if width == 1 {
                to.copy_from_slice(from)
            } else {
                swap::fill(to, from, width)
            }
            filled += piece;
            Ok(())
        })
    }

    /// Copies `len` bytes of opaque data into a vector. For a reader, the vector grows only as bytes
    /// arrive.
    pub(crate) fn gather(&mut self, len: usize) -> Result<Vec<u8>, Error> {
        let bytes: Vec<u8> = if padded(len) <= self.input.window().len() {
            self.charge(len)?;
            copy::boxed(self.input.take(len).unwrap_or_default()).into_vec()
        } else {
            self.bulk(len, wire_len(len), Vec::extend_from_slice)?
        };
        self.padding(len)?;
        Ok(bytes)
    }

    /// Reads `count` bytes or numbers, which `extend` appends one piece at a time. `needed` is their
    /// size with any padding, for an error.
    pub(crate) fn bulk<T>(
        &mut self,
        count: usize,
        needed: u64,
        extend: impl Fn(&mut Vec<T>, &[u8]),
    ) -> Result<Vec<T>, Error> {
        let width = size_of::<T>();
        let len = count.saturating_mul(width);
        let mut items = Vec::new();
        let mut paid = 0;
        if self.expect(needed)? {
            self.charge(len)?;
            items = Vec::with_capacity(count);
            paid = count;
        }
        self.pieces(len, (width, usize::MAX), needed, |decoder, piece| {
            let least = items.len() + piece / width;
            if least > paid {
                let price = Price { cost: width, min_len: width };
                paid = decoder.grow(&mut items, paid, least..=count, price)?;
            }
            extend(&mut items, &decoder.input.window()[..piece]);
            Ok(())
        })?;
        Ok(items)
    }

    /// Takes `len` bytes in pieces. `visit` is told the length of each, which is a multiple of `width`
    /// and lies at the start of the window. A reader is asked for no more than `most` bytes at a time.
    #[inline]
    fn pieces(
        &mut self,
        len: usize,
        (width, most): (usize, usize),
        needed: u64,
        mut visit: impl FnMut(&mut Self, usize) -> Done,
    ) -> Done {
        let mut left = len;
        while left > 0 {
            if self.input.window().len() < width {
                self.input.refill(width, left.min(most))?;
            }
            let shown = self.input.window().len();
            let piece = left.min(shown - shown % width);
            if piece == 0 {
                return Err(self.cut_short(needed, len - left));
            }
            visit(self, piece)?;
            self.input.take(piece);
            left -= piece;
        }
        Ok(())
    }

    /// Shows `visit` the `len` bytes of opaque data in pieces, and reads their padding. Each byte counts
    /// `cost` against the budget. A reader is asked for few at a time, so that nothing is allocated here.
    pub(crate) fn each_piece(
        &mut self,
        len: usize,
        cost: usize,
        mut visit: impl FnMut(&[u8]),
    ) -> Done {
        self.expect(wire_len(len))?;
        self.pieces(len, (1, MAX_RUN), wire_len(len), |decoder, piece| {
            decoder.charge(piece.saturating_mul(cost))?;
            visit(&decoder.input.window()[..piece]);
            Ok(())
        })?;
        self.padding(len)
    }

    /// Skips `len` bytes. It asks a reader for few at a time, so that no buffer has to be allocated.
    #[inline]
    pub(crate) fn skip(&mut self, len: usize) -> Done {
        if self.input.take(len).is_some() { Ok(()) } else { self.skip_pieces(len) }
    }

    #[cold]
    fn skip_pieces(&mut self, len: usize) -> Done {
        self.pieces(len, (1, MAX_RUN), len as u64, |_, _| Ok(()))
    }

    /// The error for `needed` bytes, when the input ends soon after `read` of them.
    #[cold]
    fn cut_short(&self, needed: u64, read: usize) -> Error {
        let available = read + self.input.available(8);
        Error::short(needed, available, self.offset().wrapping_sub(read))
    }

    /// Reads the padding after `len` bytes.
    pub(super) fn padding(&mut self, len: usize) -> Done {
        let count = padding(len);
        let offset = self.offset();
        let lenient = self.options.lenient_padding != 0;
        if count == 0 {
            return Ok(());
        }
        self.input.refill(count, count)?;
        let Some(padding) = self.input.take(count) else {
            return Err(self.cut_short(wire_len(len), len));
        };
        match padding.iter().enumerate().find(|&(_, &byte)| byte != 0 && !lenient) {
            Some((index, &byte)) => {
                Err(Error::new(ErrorKind::NonZeroPadding { byte }, offset.wrapping_add(index)))
            }
            None => Ok(()),
        }
    }
}
