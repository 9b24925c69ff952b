//! Opaque data and strings: bytes, then padding.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::str::Utf8Error;

use bytes::Bytes;

use crate::layout::{padded, padding};
use crate::{Decoder, Error, ErrorKind};

/// The size on the wire of `len` bytes, which may not fit a 32-bit `usize`.
fn wire_len(len: usize) -> u64 {
    (len as u64).saturating_add(padding(len) as u64)
}

impl<'de> Decoder<'de> {
    /// The padded length of the next `len` bytes, if the window holds them and their padding is
    /// zero. Every other case takes a slower way, which also finds the error.
    #[inline(always)]
    fn clean(&self, len: usize) -> Option<usize> {
        let padded = padded(len);
        let last = match self.input.window().get(..padded)?.last_chunk() {
            Some(last) => u32::from_be_bytes(*last),
            None => 0,
        };
        (last & ((1 << (8 * padding(len))) - 1) == 0).then_some(padded)
    }

    #[inline(always)]
    fn take_clean(&mut self, len: usize) -> Option<&[u8]> {
        self.input.take(self.clean(len)?)?.get(..len)
    }

    #[inline]
    pub(crate) fn opaque_vec(&mut self, len: usize) -> Result<Vec<u8>, Error> {
        let Some(padded) = self.clean(len) else { return self.gather(len) };
        self.charge(len)?;
        Ok(self.input.take(padded).and_then(|bytes| bytes.get(..len)).unwrap_or_default().to_vec())
    }

    #[inline(always)]
    pub(crate) fn opaque_slice(&mut self, len: usize) -> Result<&'de [u8], Error> {
        let bytes = self.clean(len).and_then(|padded| self.input.borrow(padded)?.get(..len));
        match bytes {
            Some(bytes) => Ok(bytes),
            None => self.borrow_or_keep(len),
        }
    }

    #[cold]
    fn borrow_or_keep(&mut self, len: usize) -> Result<&'de [u8], Error> {
        match self.opaque_cow(len)? {
            Cow::Borrowed(bytes) => Ok(bytes),
            Cow::Owned(bytes) if bytes.is_empty() => Ok(&[]),
            Cow::Owned(bytes) => {
                self.charge(size_of::<Vec<u8>>())?;
                Ok(self.input.keep(bytes).unwrap_or_default())
            }
        }
    }

    pub(crate) fn opaque_cow(&mut self, len: usize) -> Result<Cow<'de, [u8]>, Error> {
        self.expect(wire_len(len))?;
        match self.input.borrow(len) {
            Some(bytes) => self.padding(len).map(|()| Cow::Borrowed(bytes)),
            None => self.opaque_vec(len).map(Cow::Owned),
        }
    }

    pub(crate) fn opaque_bytes(&mut self, len: usize) -> Result<Bytes, Error> {
        if len == 0 {
            return Ok(Bytes::new());
        }
        if !self.expect(wire_len(len))? || !self.input.is_stream() {
            return self.opaque_vec(len).map(Bytes::from);
        }
        // A `Buf` does not tell whether it will share or copy.
        self.charge(len)?;
        match self.input.share(len) {
            Some(bytes) => self.padding(len).map(|()| bytes),
            None => self.gather(len).map(Bytes::from),
        }
    }

    #[inline(always)]
    pub(crate) fn opaque_array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        if let Some(bytes) = self.take_clean(N).and_then(<[u8]>::first_chunk) {
            return Ok(*bytes);
        }
        let mut bytes = [0; N];
        self.fill(&mut bytes)?;
        Ok(bytes)
    }

    #[cold]
    fn fill(&mut self, bytes: &mut [u8]) -> Result<(), Error> {
        let (len, mut filled) = (bytes.len(), 0);
        self.pieces(len, 1, |decoder, piece| {
            bytes[filled..][..piece].copy_from_slice(&decoder.input.window()[..piece]);
            filled += piece;
            Ok(())
        })?;
        self.padding(len)
    }

    /// Copies opaque data from any number of chunks. From a reader it grows as they arrive.
    #[cold]
    fn gather(&mut self, len: usize) -> Result<Vec<u8>, Error> {
        let bytes = self.bulk(len, Vec::extend_from_slice)?;
        self.padding(len)?;
        Ok(bytes)
    }

    /// Reads `count` bytes or numbers, which `extend` appends a piece at a time.
    pub(crate) fn bulk<T>(
        &mut self,
        count: usize,
        extend: impl Fn(&mut Vec<T>, &[u8]),
    ) -> Result<Vec<T>, Error> {
        let width = size_of::<T>();
        let len = count.saturating_mul(width);
        let needed =
            if width == 1 { wire_len(len) } else { (count as u64).saturating_mul(width as u64) };
        let mut items = Vec::new();
        if self.expect(needed)? {
            self.charge(len)?;
            items = Vec::with_capacity(count);
        }
        self.pieces(len, width, |decoder, piece| {
            if items.capacity() - items.len() < piece / width {
                let most = count - items.len();
                decoder.grow(&mut items, piece / width, most, width)?;
            }
            extend(&mut items, &decoder.input.window()[..piece]);
            Ok(())
        })?;
        Ok(items)
    }

    /// Walks over `len` bytes. `visit` is told how much of the window is next, in multiples of
    /// `width`.
    #[inline]
    pub(crate) fn pieces(
        &mut self,
        len: usize,
        width: usize,
        mut visit: impl FnMut(&mut Self, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut left = len;
        while left > 0 {
            if self.input.window().len() < width {
                self.input.refill(width, left)?;
            }
            let shown = self.input.window().len();
            let piece = left.min(shown - shown % width);
            if piece == 0 {
                return Err(self.cut_short(len, len - left));
            }
            visit(self, piece)?;
            self.input.take(piece);
            left -= piece;
        }
        Ok(())
    }

    /// The error for `len` bytes and their padding, when the input ends soon after `read` of them.
    #[cold]
    fn cut_short(&self, len: usize, read: usize) -> Error {
        let available = read + self.input.window().len();
        Error::short(wire_len(len), available, self.offset().wrapping_sub(read))
    }

    /// Reads the padding after `len` bytes.
    fn padding(&mut self, len: usize) -> Result<(), Error> {
        let (count, offset, lenient) = (padding(len), self.offset(), self.options.lenient_padding);
        if count == 0 {
            return Ok(());
        }
        self.input.refill(count, count)?;
        let Some(padding) = self.input.take(count) else { return Err(self.cut_short(len, len)) };
        match padding.iter().enumerate().find(|&(_, &byte)| byte != 0 && !lenient) {
            Some((index, &byte)) => {
                Err(Error::new(ErrorKind::NonZeroPadding { byte }, offset.wrapping_add(index)))
            }
            None => Ok(()),
        }
    }

    /// The error for the string of `len` bytes that was just read.
    #[cold]
    pub(crate) fn invalid_utf8(&self, len: usize, error: Utf8Error) -> Error {
        let start = self.offset().wrapping_sub(padded(len));
        Error::new(ErrorKind::InvalidUtf8, start.wrapping_add(error.valid_up_to()))
    }
}
