//! Reads the sequences of `count` and `rest`, which have no length of their own on the wire.

use alloc::string::String;
use alloc::vec::Vec;
use core::str;

use bytes::Bytes;

use super::Reading;
use super::limits::{End, Price};
use super::sequence::{abandon, suits_bulk};
use crate::layout::Layout;
use crate::{Decoder, Error, ErrorKind, length};

/// Where such a sequence ends.
#[derive(Clone, Copy, Debug)]
pub enum Extent {
    /// It has this many elements. If those are bytes, padding follows them.
    Count(usize),
    /// It ends with the data, and may have a bound. Bytes are not padded, since padding would be read as
    /// more of them.
    Rest(Option<u32>),
}

/// How many elements may follow the first `count`.
fn room(count: usize, max: Option<u32>) -> usize {
    max.map_or(usize::MAX, |max| (max as usize).saturating_sub(count))
}

impl<'de> Decoder<'de> {
    #[inline(always)]
    pub(crate) fn items_in<R: Reading<'de, T>, T>(
        &mut self,
        extent: Extent,
    ) -> Result<Vec<T>, Error> {
        match extent {
            _ if const { R::LAYOUT.byte } => {
                self.bytes_in(extent).map(|bytes| R::FLAT.vec_of(bytes))
            }
            Extent::Count(count) => self.vec::<R, T>(count),
            Extent::Rest(max) => self.elements_to_end::<R, T>(max),
        }
    }

    pub(crate) fn bytes_in(&mut self, extent: Extent) -> Result<Vec<u8>, Error> {
        match extent {
            Extent::Count(len) => self.gather(len),
            Extent::Rest(max) => match self.bytes_left(max)? {
                Some(len) => self.bulk(len, len as u64, Vec::extend_from_slice),
                None => self.bytes_to_end(max),
            },
        }
    }

    /// Borrows the bytes from the input if that is a slice, and otherwise from a copy that the decoder
    /// keeps.
    pub(crate) fn slice_in(&mut self, extent: Extent) -> Result<&'de [u8], Error> {
        match extent {
            Extent::Count(len) => self.borrow(len),
            Extent::Rest(max) => match self.bytes_left(max)? {
                Some(len) => self.lend(len, len as u64),
                None => self.bytes_to_end(max).and_then(|bytes| self.keep(bytes)),
            },
        }
    }

    /// Returns the bytes without a copy if the input is a `Buf` that can share its memory.
    pub(crate) fn shared_in(&mut self, extent: Extent) -> Result<Bytes, Error> {
        match extent {
            Extent::Count(len) => self.shared(len),
            Extent::Rest(max) => match self.bytes_left(max)? {
                Some(len) if self.input.can_share() => {
                    self.charge(len).map(|()| self.input.share(len))
                }
                _ => self.bytes_in(extent).map(Bytes::from),
            },
        }
    }

    pub(crate) fn string_in(&mut self, extent: Extent) -> Result<String, Error> {
        let start = self.offset();
        String::from_utf8(self.bytes_in(extent)?)
            .map_err(|error| Error::invalid_utf8(start, error.utf8_error()))
    }

    pub(crate) fn str_in(&mut self, extent: Extent) -> Result<&'de str, Error> {
        let start = self.offset();
        str::from_utf8(self.slice_in(extent)?).map_err(|error| Error::invalid_utf8(start, error))
    }

    /// How many bytes the data has left, if that is known. They are all about to be taken.
    fn bytes_left(&mut self, max: Option<u32>) -> Result<Option<usize>, Error> {
        self.usage.ended_by = Some(End::Rest);
        let left: Option<usize> = self.input.before_fence().or(self.input.remaining());
        left.zip(max).map_or(Ok(()), |(left, max)| length::check(left, max, self.offset()))?;
        Ok(left)
    }

    /// Copies all that a reader has left.
    fn bytes_to_end(&mut self, max: Option<u32>) -> Result<Vec<u8>, Error> {
        let start = self.offset();
        let mut bytes = Vec::<u8>::new();
        let mut paid = 0;
        while self.has_more(room(bytes.len(), max))? {
            let piece = self.input.window().len();
            let len = bytes.len().saturating_add(piece);
            max.map_or(Ok(()), |max| length::check(len, max, start))?;
            if len > paid {
                paid =
                    self.grow(&mut bytes, paid, len..=usize::MAX, Price { cost: 1, min_len: 1 })?;
            }
            bytes.extend_from_slice(self.input.take(piece).unwrap_or_default());
        }
        Ok(bytes)
    }

    /// Whether any input is left. To save calls, a reader is asked for `faultless` further bytes too.
    /// The caller knows that those cannot hold an error, so they will be used.
    #[inline]
    fn has_more(&mut self, faultless: usize) -> Result<bool, Error> {
        self.input.refill(1, faultless.saturating_add(1))?;
        self.goes_on_for(End::Rest)
    }

    /// Whether a `rest` field has an element number `index`, whose type has this `layout`. The element
    /// before it began at `last_start`, which shows whether that took any input.
    #[inline]
    pub(crate) fn rest_goes_on(
        &mut self,
        layout: &Layout,
        index: usize,
        max: Option<u32>,
        last_start: usize,
    ) -> Result<bool, Error> {
        let offset = self.offset();
        if index > 0 && offset == last_start {
            return Err(Error::new(ErrorKind::EmptyElement, offset).at_index(index - 1));
        }
        let faultless =
            if layout.is_bulk() { room(index, max).saturating_mul(layout.min) } else { 0 };
        match (self.has_more(faultless).map_err(|error| error.at_index(index))?, max) {
            (true, Some(max)) => length::check(index.saturating_add(1), max, offset).map(|()| true),
            (has_more, _) => Ok(has_more),
        }
    }

    /// Reads values until the data ends.
    pub(crate) fn elements_to_end<R: Reading<'de, T>, T>(
        &mut self,
        max: Option<u32>,
    ) -> Result<Vec<T>, Error> {
        if !self.rest_goes_on(const { &R::LAYOUT }, 0, max, 0)? {
            return Ok(Vec::new());
        }
        let price = Price { cost: R::COST, min_len: const { R::LAYOUT.min } };
        let most = room(0, max);
        self.nested(const { R::LAYOUT.is_level_among_others() }, |decoder| {
            let mut items = Vec::<T>::new();
            let mut paid = if R::COST == 0 { most } else { 0 };
            loop {
                let index = items.len();
                let start = decoder.offset();
                if index == paid {
                    // If all elements have one size, the bytes in the window show how many of them are
                    // sure to come.
                    let len = if R::LAYOUT.fixed { price.min_len } else { 0 };
                    let shown = decoder.input.window().len().checked_div(len).unwrap_or(0);
                    let least = index + shown.clamp(1, most - index);
                    match decoder.grow(&mut items, paid, least..=most, price) {
                        Ok(more) => paid = more,
                        Err(error) => return Err(abandon::<R, T>(items, error)),
                    }
                }
                let is_done = const { suits_bulk::<T>(&R::LAYOUT) }
                    && decoder.push_many::<R, T>(&mut items, paid - index);
                let read = if is_done { Ok(()) } else { decoder.push::<R, T>(&mut items) };
                match read.and_then(|()| {
                    decoder.rest_goes_on(const { &R::LAYOUT }, items.len(), max, start)
                }) {
                    Ok(true) => {}
                    Ok(false) => return Ok(items),
                    Err(error) => return Err(abandon::<R, T>(items, error)),
                }
            }
        })
    }
}
