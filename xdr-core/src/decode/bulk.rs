//! Bytes and numbers in bulk, from any number of chunks.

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
    /// Fills `memory` with opaque data if the `width` is 1, and else with numbers of that size.
    pub(super) fn fill(&mut self, memory: &mut [u8], width: usize) -> Done {
        self.copy_to(memory, width, wire_len(memory.len()))?;
        self.padding(memory.len())
    }

    /// The same without padding, for a value that needs so many bytes.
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

    /// Copies opaque data from any number of chunks. From a reader it grows as they arrive.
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

    /// Reads `count` bytes or numbers, which `extend` appends a piece at a time. With their padding
    /// they need so many bytes.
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

    /// Walks over `len` bytes of a value that needs so many. `visit` is told how much of the window
    /// is next, in multiples of `width`. A reader is asked for at `most` so many at a time.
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

    /// Passes over `len` bytes. A reader is asked for few at a time, for which it needs no buffer.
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
