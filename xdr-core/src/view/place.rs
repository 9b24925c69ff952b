//! A position in encoded bytes, with all that a decoder needs to go on from there.

#![allow(missing_docs, clippy::missing_errors_doc)]

use core::fmt;

use super::derived::check;
use crate::decode::stack::with_room;
use crate::decode::usual;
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
    options: Options,
    /// Passes over the outermost value.
    root: fn(&mut Decoder<'a>, u32) -> Result<(), Error>,
}

impl<'a> Place<'a> {
    #[inline]
    pub(super) fn root<T: XdrView<'a>>(bytes: &'a [u8], options: &Options) -> Self {
        Self { bytes, offset: 0, end: bytes.len(), depth: 0, options: *options, root: check::<T> }
    }

    /// What `read` makes of the bytes here, and the place after those that it has taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step<R>(
        &self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<(R, Self), Error> {
        let decoder =
            &mut Decoder::at(self.bytes, self.offset, Some(self.end), self.depth, &self.options);
        match read(decoder) {
            Ok(value) => Ok((value, Self { offset: decoder.offset(), ..*self })),
            Err(error) => Err(self.explain(error)),
        }
    }

    /// The bytes from here to the end. Leaves try the usual case on these, which needs no decoder.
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
        match usual(self.rest(), max).and_then(|(bytes, _)| text::as_str(bytes)) {
            Some(text) => Ok(text),
            None => self.read_slowly(move |decoder| decoder.str(max)),
        }
    }

    /// Gives `error` the path from the outermost value. A view does not carry that, but all that lies
    /// before it has been checked, so checking from the start meets the same fault.
    #[cold]
    #[inline(never)]
    fn explain(self, error: Error) -> Error {
        if matches!(error.kind(), ErrorKind::AllocLimit { .. } | ErrorKind::StackLimit { .. }) {
            return error;
        }
        (self.root)(&mut Decoder::at(self.bytes, 0, None, 0, &self.options), u32::MAX)
            .err()
            .unwrap_or(error)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<R>(
        &self,
        read: impl FnOnce(&mut Decoder<'a>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.step(read).map(|(value, _)| value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after(
        &self,
        pass: impl FnOnce(&mut Decoder<'a>) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        self.step(pass).map(|((), after)| after)
    }

    #[inline]
    pub fn decode<T: XdrDecode<'a>>(&self) -> Result<T, Error> {
        if const { T::__LAYOUT.fixed } {
            let bytes = self.rest().get(..const { T::__LAYOUT.min });
            return match bytes.map(|bytes| T::__decode_fixed(bytes, self.offset)) {
                Some(Ok(value)) => Ok(value),
                _ => self.read_slowly(Decoder::fixed),
            };
        }
        self.read(|decoder| with_room!(T, decoder, T::decode_from(decoder)))
    }

    /// The same place, one level deeper.
    #[inline]
    pub(super) fn deeper(self) -> Result<Self, Error> {
        let limit = self.options.max_depth;
        if self.depth >= limit {
            return Err(self.explain(Error::new(ErrorKind::DepthLimit { limit }, self.offset)));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }

    /// The start of the contents of the opaque data that lies here.
    #[inline]
    pub fn enter(self, max: u32) -> Result<Self, Error> {
        let (len, start) =
            self.step(|decoder| decoder.enter(max).map(|enclosure| enclosure.len))?;
        Ok(Self { end: start.offset + len, ..start })
    }

    #[inline]
    pub(super) fn is_at_end(&self) -> bool {
        self.offset == self.end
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
