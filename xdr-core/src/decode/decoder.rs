//! The public methods of the decoder, and its reads of values whose size is fixed.

use alloc::vec::Vec;
use core::fmt;

use super::limits::Usage;
use super::stack::with_room;
use super::{ByImpl, Nesting, Reading};
use crate::error::within;
use crate::layout::Layout;
use crate::raw::input::Input;
use crate::{Error, HasLength, Options, XdrDecode, XdrEnum};

/// The input of [`XdrDecode::decode_from`]: a slice, a `Buf` or a reader, and the limits on it.
pub struct Decoder<'de> {
    pub(crate) input: Input<'de>,
    pub(crate) options: Options,
    pub(crate) usage: Usage,
    pub(crate) nesting: Nesting,
    /// The discriminant of the union that is read next, if it is not on the wire.
    pub(crate) given_case: Option<u32>,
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
        self.nested(const { T::__LAYOUT.is_level_among_others() }, |decoder| {
            with_room!(T = T::__LAYOUT, decoder, T::decode_from(decoder))
        })
    }

    /// Reads a string, opaque data or an array of at most `max` bytes or elements.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read), and if the length exceeds `max`.
    #[inline]
    pub fn read_max<T: XdrDecode<'de> + HasLength>(&mut self, max: u32) -> Result<T, Error> {
        let decoder = self;
        with_room!(T = T::__LAYOUT, decoder, T::__decode_max(decoder, max))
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
        self.vec::<ByImpl, T>(count)
    }

    /// Reads the arm of a union that `discriminant` selects, when that is not on the wire here.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read), and if the union has no such arm.
    #[inline]
    pub fn read_arm<U: XdrDecode<'de> + XdrEnum>(
        &mut self,
        discriminant: &U::Switch,
    ) -> Result<U, Error> {
        let word: u32 = U::__word(discriminant);
        self.nested(true, |decoder| with_room!(U, decoder, decoder.arm(word)))
    }

    /// Reads the arm of a union whose discriminant is `word`.
    #[inline]
    pub(crate) fn arm<U: XdrDecode<'de>>(&mut self, word: u32) -> Result<U, Error> {
        if const { U::__LAYOUT.is_word() } {
            return U::__decode_fixed(&word.to_be_bytes(), self.offset());
        } else if const { !U::__LAYOUT.union } {
            return Err(Error::no_arms(self.offset()));
        }
        self.given_case = Some(word);
        let result = U::decode_from(self);
        self.given_case = None;
        result
    }

    /// How many bytes of the outermost value have been read.
    #[inline]
    pub fn offset(&self) -> usize {
        self.input.offset()
    }

    /// A decoder for a value of `T`.
    #[inline]
    pub(crate) fn new<T>(input: Input<'de>, options: &Options) -> Self {
        let usage = Usage::new(options);
        let nesting = Nesting::new(size_of::<T>(), 0);
        Self { input, options: *options, usage, nesting, given_case: None }
    }

    /// Reads a type whose layout is fixed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fixed<T: XdrDecode<'de>>(&mut self) -> Result<T, Error> {
        let len = const { T::__LAYOUT.min };
        self.input.require(len, const { &T::__LAYOUT }, 0)?;
        let offset = self.offset();
        T::__decode_fixed(self.input.take(len).unwrap_or_default(), offset)
    }

    /// Reads field number `index` of `owner`. If it is the first of several fields of fixed size, this
    /// fetches the bytes for all of them, so that the others need no check of the bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn part<R: Reading<'de, T>, T>(
        &mut self,
        owner: &'static Layout,
        index: usize,
    ) -> Result<T, Error> {
        let decoder = self;
        if const { R::LAYOUT.is_read_whole::<T>() } {
            decoder.input.require(owner.parts[index].run, owner, index)?;
            return match R::read(decoder, u32::MAX) {
                Ok(value) => Ok(value),
                Err(error) => Err(decoder.leave_run(error, owner, index)),
            };
        }
        let path: &str = owner.parts[index].path;
        within(with_room!(T = R::LAYOUT, decoder, R::read(decoder, u32::MAX)), path)
    }

    /// Adds field number `index` of `owner` to the path of `error`, and skips the fields that were
    /// fetched with it. A `Buf` may have given those up already, and every input must stop at the same
    /// place.
    #[cold]
    #[inline(never)]
    fn leave_run(&mut self, error: Error, owner: &Layout, index: usize) -> Error {
        let rest = owner.rest_of_run(index);
        if self.input.refill(rest, rest).is_ok() {
            self.input.take(rest);
        }
        error.within(owner.parts[index].path)
    }

    /// The offset of the word just read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn last_word(&self) -> usize {
        self.offset().wrapping_sub(4)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn length(&mut self, max: u32) -> Result<usize, Error> {
        match self.fixed::<u32>()? {
            length if length > max => Err(Error::too_long(length as usize, max, self.last_word())),
            length => Ok(length as usize),
        }
    }

    /// Fails if the input is known to have fewer than `needed` bytes left. It returns `false` if that
    /// is not known, as for a reader.
    #[inline]
    pub(crate) fn expect(&self, needed: u64) -> Result<bool, Error> {
        if needed <= self.input.window().len() as u64 {
            return Ok(true);
        }
        self.expect_beyond_window(needed)
    }

    #[cold]
    fn expect_beyond_window(&self, needed: u64) -> Result<bool, Error> {
        let remaining = self.input.remaining();
        match self.input.before_fence().or(remaining) {
            _ if self.usage.is_cut => Ok(false),
            Some(left) if needed > left as u64 => Err(Error::short(needed, left, self.offset())),
            _ => Ok(remaining.is_some()),
        }
    }
}

impl fmt::Debug for Decoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

/// The first `N` of the bytes that `__decode_fixed` is given, which are always enough.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn first<const N: usize>(bytes: &[u8]) -> [u8; N] {
    *bytes.first_chunk().unwrap_or(&[0; N])
}
