//! Bytes with no length before them and no padding after them.

use alloc::vec::Vec;

use crate::{Decoder, Error};

impl<'de> Decoder<'de> {
    /// Reads `len` bytes and no padding. What follows need not start at a multiple of four.
    ///
    /// They are borrowed from a slice, and from any other input copied. `len` may come from the
    /// input: it is checked before anything is allocated.
    ///
    /// # Errors
    ///
    /// If the input is short, or the copy passes a limit.
    pub fn read_unpadded(&mut self, len: usize) -> Result<&'de [u8], Error> {
        self.lend(len, len as u64)
    }

    /// Fills `bytes` from the input, reads no padding, and allocates nothing.
    ///
    /// # Errors
    ///
    /// If the input is short.
    pub fn read_unpadded_into(&mut self, bytes: &mut [u8]) -> Result<(), Error> {
        self.expect(bytes.len() as u64)?;
        self.copy_to(bytes, 1, bytes.len() as u64)
    }

    /// Borrows `len` bytes from the input if that is a slice, and otherwise from a copy. `needed` is
    /// the size of the whole value, for an error.
    pub(super) fn lend(&mut self, len: usize, needed: u64) -> Result<&'de [u8], Error> {
        self.expect(needed)?;
        if let Some(bytes) = self.input.slice().and_then(|slice| slice.get(..len)) {
            self.input.take(len);
            return Ok(bytes);
        }
        self.bulk(len, needed, Vec::extend_from_slice).and_then(|bytes| self.keep(bytes))
    }

    /// Keeps `bytes` until the call ends, so that an impl can borrow them as it would from a slice.
    pub(super) fn keep(&mut self, bytes: Vec<u8>) -> Result<&'de [u8], Error> {
        self.charge(2 * size_of::<Vec<u8>>())?;
        Ok(self.input.keep(bytes).unwrap_or_default())
    }
}
