//! The position in encoded bytes from which a view reads.
//!
//! A view reads a field only when it is asked for, so it cannot keep one decoder running. It keeps
//! a [`Place`], which is cheap to copy, and makes a new decoder from that when it needs one.

#![allow(missing_docs, clippy::missing_errors_doc)]

use core::fmt;

use super::check::check;
use crate::decode::stack::with_room;
use crate::decode::{Nesting, Usage, usual};
use crate::error::Done;
use crate::raw::input::Input;
use crate::raw::text;
use crate::{Decoder, Error, ErrorKind, Options, XdrDecode, XdrView};

/// An offset in the input, with the state that a decoder would have on arriving there.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// All of the input, including what lies before this place, because finding the path of an
    /// error starts again from the beginning.
    bytes: &'a [u8],
    offset: usize,
    /// The offset at which the enclosing opaque data ends, or else the length of the input.
    end: usize,
    depth: u32,
    /// What is left of the budget for memory. It is carried from place to place, so that checking
    /// one part after another is held to one limit.
    balance: usize,
    options: Options,
    /// The function that checks the outermost value. It is run from the start of the input to find
    /// the path of an error.
    root: fn(&mut Decoder<'a>, u32) -> Done,
}

impl<'a> Place<'a> {
    /// The place of a `T` that starts at the first of `bytes`. Nothing is checked yet.
    #[inline]
    pub(super) fn root<T: XdrView<'a>>(bytes: &'a [u8], options: &Options) -> Self {
        Self { bytes, offset: 0, end: 0, depth: 0, balance: 0, options: *options, root: check::<T> }
            .start()
    }

    /// Makes a decoder that starts here. `T` only tells the check on the stack how large the value
    /// to be built is, so a caller that builds nothing large passes `()`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decoder<T>(&self) -> Decoder<'a> {
        let mut input = Input::from_slice(self.bytes.get(..self.end).unwrap_or(self.bytes));
        input.take(self.offset);
        let mut usage = Usage::of_view(&self.options, self.bytes.len());
        usage.balance = self.balance;
        let nesting = Nesting::new(size_of::<T>(), self.depth);
        Decoder { input, options: self.options, usage, nesting, given_case: None }
    }

    /// Runs `read` on a decoder that starts here, and moves the place past the bytes that it took.
    /// After an error the place stays where it was, and the error gets its full path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance<R>(
        &mut self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let decoder = &mut self.decoder::<()>();
        match read(decoder) {
            Ok(value) => {
                self.offset = decoder.offset();
                self.balance = decoder.usage.balance;
                Ok(value)
            }
            Err(error) => Err(self.explain(error)),
        }
    }

    /// Runs `read` here, and returns its value with the place that follows that value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step<R>(
        mut self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<(R, Self), Error> {
        self.advance(read).map(|value| (value, self))
    }

    /// The bytes from here to the end of the enclosing opaque data or of the input. The views of
    /// numbers and strings read these directly if they are valid, which saves making a decoder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.offset..self.end).unwrap_or_default()
    }

    /// The place `len` bytes further on, if so many are left. They are not checked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip(&self, len: usize) -> Option<Self> {
        (len <= self.end - self.offset).then(|| Self { offset: self.offset + len, ..*self })
    }

    /// Does what [`read`](Self::read) does, for a caller that could not use the bytes directly. It
    /// is never inlined, so that the code for a decoder stays out of that caller's fast path.
    #[cold]
    #[inline(never)]
    pub(super) fn read_slowly<R>(
        self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.read(read)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn opaque(self, max: u32) -> Result<&'a [u8], Error> {
        match usual(self.rest(), max) {
            Some((bytes, _)) => Ok(bytes),
            None => self.read_slowly(move |decoder| decoder.opaque_slice(max)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn text(self, max: u32) -> Result<&'a str, Error> {
        match usual(self.rest(), max)
            .and_then(|(bytes, _)| text::as_str(&self.rest()[4..], bytes.len()))
        {
            Some(text) => Ok(text),
            None => self.read_slowly(move |decoder| decoder.str(max)),
        }
    }

    /// Replaces `error` with one that has the path from the outermost value.
    ///
    /// A place does not carry its path, because that would slow every read. But all that lies
    /// before it has been checked already, so a check from the start of the input meets the same
    /// fault, and builds the path as it returns. If that check finds no fault, `error` is kept.
    #[cold]
    #[inline(never)]
    fn explain(self, error: Error) -> Error {
        (self.root)(&mut self.start().decoder::<()>(), u32::MAX).err().unwrap_or(error)
    }

    /// Adds the path from the outermost value to an `error` about the limit on memory or stack.
    ///
    /// [`explain`](Self::explain) cannot do that, because a check does not build the value and so
    /// may never meet the limit. Instead, this cuts the input off at this place, so that the check
    /// from the start and `read` both run out of input here. The path of the first error leads
    /// through this place, and that of the second starts at it. The steps that only the first has
    /// are therefore the path to this place.
    #[cold]
    fn locate(self, error: Error, read: fn(&mut Decoder<'a>) -> Done) -> Error {
        let cut_off = |place: Self| {
            let mut decoder = Self { end: self.offset, ..place }.decoder::<()>();
            decoder.usage.is_cut = true;
            decoder
        };
        match ((self.root)(&mut cut_off(self.start()), u32::MAX), read(&mut cut_off(self))) {
            (Err(whole), Err(part)) if whole.offset() == part.offset() => {
                error.around(whole, &part)
            }
            _ => error,
        }
    }

    /// The place at the start of the input, with the whole budget.
    #[inline]
    fn start(self) -> Self {
        let end = self.bytes.len();
        let balance = Usage::of_view(&self.options, self.bytes.len()).balance;
        Self { offset: 0, end, depth: 0, balance, ..self }
    }

    /// Runs `read` here without moving the place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<R>(
        &self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        { *self }.advance(read)
    }

    /// The place that follows the bytes which `pass` takes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after(&self, pass: impl FnOnce(&mut Decoder<'a>) -> Done) -> Result<Self, Error> {
        self.step(pass).map(|((), after)| after)
    }

    /// Decodes the whole `T` that lies here. What it allocates is not taken from this place's
    /// budget, so each call has the same amount.
    #[inline]
    pub fn decode<T: XdrDecode<'a>>(&self) -> Result<T, Error> {
        if const { T::__LAYOUT.is_read_whole::<T>() } {
            let bytes = self.rest().get(..const { T::__LAYOUT.min });
            return match bytes.map(|bytes| T::__decode_fixed(bytes, self.offset)) {
                Some(Ok(value)) => Ok(value),
                _ => self.read_slowly(Decoder::fixed),
            };
        }
        let decoder = &mut self.decoder::<T>();
        with_room!(T = T::__LAYOUT, decoder, T::decode_from(decoder)).map_err(|error| {
            match error.kind() {
                ErrorKind::AllocLimit { .. } | ErrorKind::StackLimit { .. } => {
                    self.locate(error, |decoder| {
                        with_room!(T = T::__LAYOUT, decoder, T::decode_from(decoder).map(drop))
                    })
                }
                _ => self.explain(error),
            }
        })
    }

    /// The same place, one level deeper if `is_level` is true. Fails if that exceeds `max_depth`.
    #[inline]
    pub(super) fn nested(self, is_level: bool) -> Result<Self, Error> {
        if !is_level {
            return Ok(self);
        }
        match self.options.deeper(self.depth, self.offset) {
            Ok(depth) => Ok(Self { depth, ..self }),
            Err(error) => Err(self.explain(error)),
        }
    }

    /// Reads the length of the opaque data that lies here, and returns the place of its contents.
    /// Nothing can be read from that place beyond the end of the contents.
    #[inline]
    pub(crate) fn enter(self, max: u32) -> Result<Self, Error> {
        let (len, start) =
            self.step(|decoder| decoder.enter(max).map(|enclosure| enclosure.len))?;
        Ok(Self { end: start.offset + len, ..start })
    }

    /// The bytes between this place and a `later` one.
    #[inline]
    pub(super) fn until(&self, later: &Self) -> &'a [u8] {
        self.bytes.get(self.offset..later.offset).unwrap_or_default()
    }
}

impl fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}", self.offset)
    }
}
