//! The decoder's public face, and its reads of fixed size.

use alloc::vec::Vec;
use core::fmt;

use super::limits::Usage;
use crate::__private::HasLength;
use crate::layout::Part;
use crate::raw::input::Input;
use crate::{Error, ErrorKind, Options, XdrDecode};

/// The input of [`XdrDecode::decode_from`]: a slice, a `Buf` or a reader, and the limits on it.
pub struct Decoder<'de> {
    pub(crate) input: Input<'de>,
    pub(super) options: Options,
    pub(super) usage: Usage,
}

impl<'de> Decoder<'de> {
    /// Reads a value, one level deeper.
    ///
    /// Borrowed types work with every input: where it is not a slice, they borrow from a copy that
    /// lasts until the outermost value is read.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, or passes a limit.
    #[inline]
    pub fn read<T: XdrDecode<'de>>(&mut self) -> Result<T, Error> {
        self.nested_unless_fixed::<T, T>(T::decode_from)
    }

    /// Reads a string, opaque data or an array of at most `max` bytes or elements.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read), and if the length exceeds `max`.
    #[inline]
    pub fn read_max<T: XdrDecode<'de> + HasLength>(&mut self, max: u32) -> Result<T, Error> {
        T::__decode_max(self, max)
    }

    /// Reads `count` elements that have no count before them on the wire.
    ///
    /// Numbers are read in bulk, and `u8` as opaque data with its padding. `count` may come from
    /// the input: it is checked before anything is allocated.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    #[inline]
    pub fn read_elements<T: XdrDecode<'de>>(&mut self, count: usize) -> Result<Vec<T>, Error> {
        T::__decode_vec(self, count)
    }

    /// How many bytes of the outermost value have been read.
    #[inline]
    pub fn offset(&self) -> usize {
        self.input.offset()
    }

    #[inline]
    pub(crate) fn new(input: Input<'de>, options: &Options) -> Self {
        Self { input, options: *options, usage: Usage::new(options) }
    }

    /// Fetches the run of fields that starts `parts`, so that they need no further checks.
    #[inline(always)]
    pub(crate) fn run(&mut self, parts: &'static [Part], index: usize) -> Result<(), Error> {
        self.input.require(parts[index].run, |input, failure| cut(input, failure, &parts[index..]))
    }

    #[inline(always)]
    pub(crate) fn peek<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        self.input.require(N, |input, failure| short(input, failure, N))?;
        Ok(*self.input.window().first_chunk().unwrap_or(&[0; N]))
    }

    #[inline(always)]
    pub(crate) fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let bytes = self.peek()?;
        self.input.take(N);
        Ok(bytes)
    }

    #[inline(always)]
    pub(crate) fn word(&mut self) -> Result<u32, Error> {
        self.bytes().map(u32::from_be_bytes)
    }

    /// The offset of the word just read.
    #[inline(always)]
    pub(crate) fn last_word(&self) -> usize {
        self.offset().wrapping_sub(4)
    }

    #[inline(always)]
    pub(crate) fn flag(&mut self) -> Result<bool, Error> {
        match self.word()? {
            value @ 2.. => Err(invalid_bool(value, self.last_word())),
            value => Ok(value == 1),
        }
    }

    #[inline(always)]
    pub(crate) fn length(&mut self, max: u32) -> Result<usize, Error> {
        match self.word()? {
            length if length > max => Err(Error::too_long(length as usize, max, self.last_word())),
            length => Ok(length as usize),
        }
    }

    /// Refuses `needed` bytes that cannot be there. Returns whether they are known to be.
    #[inline]
    pub(crate) fn expect(&self, needed: u64) -> Result<bool, Error> {
        if needed <= self.input.window().len() as u64 {
            return Ok(true);
        }
        self.expect_beyond_window(needed)
    }

    #[cold]
    fn expect_beyond_window(&self, needed: u64) -> Result<bool, Error> {
        match self.input.remaining() {
            Some(left) if needed > left as u64 => Err(Error::short(needed, left, self.offset())),
            left => Ok(left.is_some()),
        }
    }
}

impl fmt::Debug for Decoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

#[cold]
#[inline(never)]
fn short(input: &Input<'_>, failure: Option<Error>, needed: usize) -> Error {
    failure.unwrap_or_else(|| Error::short(needed as u64, input.window().len(), input.offset()))
}

#[cold]
#[inline(never)]
fn cut(input: &Input<'_>, failure: Option<Error>, parts: &[Part]) -> Error {
    match (failure, parts.first()) {
        (Some(error), Some(first)) => error.within(first.path),
        _ => Part::cut(parts, input.window().len(), input.offset()),
    }
}

#[cold]
#[inline(never)]
fn invalid_bool(value: u32, offset: usize) -> Error {
    Error::new(ErrorKind::InvalidBool { value }, offset)
}
