//! A position in encoded bytes, with all that a decoder needs to go on from there.

#![allow(missing_docs, clippy::missing_errors_doc)]

use core::fmt;

use super::check::check;
use crate::decode::stack::with_room;
use crate::decode::{Nesting, Usage, usual};
use crate::error::Done;
use crate::raw::input::Input;
use crate::raw::text;
use crate::{Decoder, Error, ErrorKind, Options, XdrDecode, XdrView};

#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// All of the input.
    bytes: &'a [u8],
    offset: usize,
    /// Where the enclosing opaque data ends, or the input.
    end: usize,
    depth: u32,
    /// How much memory decoding could still allocate if it had come this far.
    balance: usize,
    options: Options,
    /// Checks the outermost value. It is run again to find the path of an error.
    root: fn(&mut Decoder<'a>, u32) -> Done,
}

impl<'a> Place<'a> {
    #[inline]
    pub(super) fn root<T: XdrView<'a>>(bytes: &'a [u8], options: &Options) -> Self {
        Self { bytes, offset: 0, end: 0, depth: 0, balance: 0, options: *options, root: check::<T> }
            .start()
    }

    /// A decoder for a `T` that lies here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decoder<T>(&self) -> Decoder<'a> {
        let mut input = Input::from_slice(self.bytes.get(..self.end).unwrap_or(self.bytes));
        input.take(self.offset);
        let mut usage = Usage::of_view(&self.options, self.bytes.len());
        usage.balance = self.balance;
        let nesting = Nesting::new(size_of::<T>(), self.depth);
        Decoder { input, options: self.options, usage, nesting, given_case: None }
    }

    /// What `read` makes of the bytes here. The place moves past those that it has taken.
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

    /// [`advance`](Self::advance) for a copy of the place, which is returned too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step<R>(
        mut self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<(R, Self), Error> {
        self.advance(read).map(|value| (value, self))
    }

    /// The bytes from here to the end. The views of numbers and strings read these directly if they are
    /// valid, which saves making a decoder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.offset..self.end).unwrap_or_default()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip(&self, len: usize) -> Option<Self> {
        (len <= self.end - self.offset).then(|| Self { offset: self.offset + len, ..*self })
    }

    /// [`read`](Self::read) for when the usual case has failed.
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

    /// Gives `error` the path from the outermost value. A view does not carry that, but all that lies
    /// before it has been checked, so checking from the start meets the same fault.
    #[cold]
    #[inline(never)]
    fn explain(self, error: Error) -> Error {
        (self.root)(&mut self.start().decoder::<()>(), u32::MAX).err().unwrap_or(error)
    }

    /// Like [`explain`](Self::explain), for a limit that only `read` has met, because checking builds
    /// nothing. This cuts the input off at the fault, so that checking and `read` both fail there. The
    /// difference between their paths is the path to this place.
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

    /// The place of the outermost value.
    #[inline]
    fn start(self) -> Self {
        let end = self.bytes.len();
        let balance = Usage::of_view(&self.options, self.bytes.len()).balance;
        Self { offset: 0, end, depth: 0, balance, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<R>(
        &self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        { *self }.advance(read)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after(&self, pass: impl FnOnce(&mut Decoder<'a>) -> Done) -> Result<Self, Error> {
        self.step(pass).map(|((), after)| after)
    }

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

    /// The same place, one level deeper if that `is_level`.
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

    /// The start of the contents of the opaque data that lies here.
    #[inline]
    pub(crate) fn enter(self, max: u32) -> Result<Self, Error> {
        let (len, start) =
            self.step(|decoder| decoder.enter(max).map(|enclosure| enclosure.len))?;
        Ok(Self { end: start.offset + len, ..start })
    }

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
