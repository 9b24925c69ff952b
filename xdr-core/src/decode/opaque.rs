//! Opaque data and strings: a length, the bytes, and padding.
//!
//! These fill most messages, so each type has three ways to read one. The first handles the *usual
//! case*, in which the data is valid and lies whole in the window. It builds no error, so its result
//! fits in registers. The second is for a reader, which has the bytes only after their length has been
//! read. The third is slower, handles every case, and reports the errors.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::str::{self, Utf8Error};

use bytes::Bytes;

use super::bulk::wire_len;
use crate::layout::{MAX_RUN, padded};
use crate::raw::{copy, text};
use crate::{Decoder, Error};

/// Whether the padding after `len` bytes, which lies in their `last` word, is zero.
#[cfg_attr(not(debug_assertions), inline(always))]
fn has_clean_padding(last: [u8; 4], len: usize) -> bool {
    /// Picks the padding out of the word, by the length's remainder.
    const PADDING: [u32; 4] = [0, 0xffff_ff00, 0xffff_0000, 0xff00_0000];

    u32::from_le_bytes(last) & PADDING[len % 4] == 0
}

/// The opaque data at the start of `window` and the room that it takes, in the usual case.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn usual(window: &[u8], max: u32) -> Option<(&[u8], usize)> {
    let len = u32::from_be_bytes(*window.first_chunk()?);
    let whole = window.get(..usize::try_from((u64::from(len) + 7) & !3).ok()?)?;
    let last: [u8; 4] = *whole.last_chunk()?;
    let right = len <= max && has_clean_padding(last, len as usize);
    right.then_some((window[4..].get(..len as usize)?, whole.len()))
}

impl<'de> Decoder<'de> {
    /// Reads the usual case, if the budget covers it and `copy` accepts it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn usual_owned<T>(
        &mut self,
        max: u32,
        copy: impl FnOnce(&[u8], usize) -> Option<T>,
    ) -> Option<T> {
        let window: &[u8] = self.input.window();
        let (bytes, room) = usual(window, max)?;
        let balance = self.usage.balance.checked_sub(bytes.len())?;
        let value = copy(&window[4..], bytes.len())?;
        self.usage.balance = balance;
        self.input.take(room);
        Some(value)
    }

    /// Reads the usual case, if the input is a slice and `view` accepts it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn usual_borrowed<T>(
        &mut self,
        max: u32,
        view: impl FnOnce(&'de [u8], usize) -> Option<T>,
    ) -> Option<T> {
        let window: &'de [u8] = self.input.slice()?;
        let (bytes, room) = usual(window, max)?;
        let value = view(&window[4..], bytes.len())?;
        self.input.take(room);
        Some(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn opaque_vec(&mut self, max: u32) -> Result<Vec<u8>, Error> {
        match self.usual_box(max) {
            Some(bytes) => Ok(bytes.into_vec()),
            None => self.unusual_vec(max),
        }
    }

    #[inline(never)]
    fn usual_box(&mut self, max: u32) -> Option<Box<[u8]>> {
        self.usual_owned(max, |window, len| window.get(..len).map(copy::boxed))
    }

    /// Tries the usual case again once a length of `len` has been read. A reader always comes here, and is
    /// asked for short data and its padding at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn usual_after_length<T>(
        &mut self,
        len: usize,
        copy: impl FnOnce(&[u8], usize) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let room = padded(len);
        if self.input.window().is_empty() && room <= MAX_RUN {
            self.input.refill(room, room)?;
        }
        let whole: &[u8] = self.input.window().get(..room).unwrap_or_default();
        let is_right = whole.last_chunk().is_some_and(|&last| has_clean_padding(last, len));
        let value: Option<T> =
            if is_right && len <= self.usage.balance { copy(whole, len) } else { None };
        if value.is_some() {
            self.usage.balance -= len;
            self.input.take(room);
        }
        Ok(value)
    }

    #[cold]
    fn unusual_vec(&mut self, max: u32) -> Result<Vec<u8>, Error> {
        let len = self.length(max)?;
        match self.usual_after_length(len, |window, len| window.get(..len).map(copy::boxed))? {
            Some(bytes) => Ok(bytes.into_vec()),
            None => self.gather(len),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn string(&mut self, max: u32) -> Result<String, Error> {
        match self.usual_string(max) {
            Some(text) => Ok(text.into_string()),
            None => self.unusual_string(max),
        }
    }

    #[inline(never)]
    fn usual_string(&mut self, max: u32) -> Option<Box<str>> {
        self.usual_owned(max, |window, len| text::as_str(window, len).map(text::boxed))
    }

    #[cold]
    fn unusual_string(&mut self, max: u32) -> Result<String, Error> {
        let len = self.length(max)?;
        if let Some(text) =
            self.usual_after_length(len, |window, len| text::as_str(window, len).map(text::boxed))?
        {
            return Ok(text.into_string());
        }
        String::from_utf8(self.gather(len)?)
            .map_err(|error| self.invalid_utf8(error.as_bytes(), error.utf8_error()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn opaque_slice(&mut self, max: u32) -> Result<&'de [u8], Error> {
        match self.usual_borrowed(max, |window, len| window.get(..len)) {
            Some(bytes) => Ok(bytes),
            None => self.unusual_slice(max),
        }
    }

    #[cold]
    fn unusual_slice(&mut self, max: u32) -> Result<&'de [u8], Error> {
        let len = self.length(max)?;
        self.borrow(len)
    }

    /// Reads `len` bytes and their padding, and lends them from the slice or from a copy.
    pub(crate) fn borrow(&mut self, len: usize) -> Result<&'de [u8], Error> {
        let bytes = self.lend(len, wire_len(len))?;
        self.padding(len).map(|()| bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn str(&mut self, max: u32) -> Result<&'de str, Error> {
        match self.usual_borrowed(max, text::as_str) {
            Some(text) => Ok(text),
            None => self.unusual_str(max),
        }
    }

    #[cold]
    fn unusual_str(&mut self, max: u32) -> Result<&'de str, Error> {
        let bytes = self.unusual_slice(max)?;
        str::from_utf8(bytes).map_err(|error| self.invalid_utf8(bytes, error))
    }

    /// A `Buf` does not tell whether it shares or copies, so the bytes count against the budget.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn opaque_bytes(&mut self, max: u32) -> Result<Bytes, Error> {
        match usual(self.input.window(), max).map(|(bytes, room)| (bytes.len(), room)) {
            Some((len, room)) if self.input.can_share() && len <= self.usage.balance => {
                self.usage.balance -= len;
                self.input.take(4);
                let bytes = self.input.share(len);
                if self.input.take(room - 4 - len).is_none() {
                    self.padding(len)?;
                }
                Ok(bytes)
            }
            _ => self.unusual_bytes(max),
        }
    }

    fn unusual_bytes(&mut self, max: u32) -> Result<Bytes, Error> {
        let len = self.length(max)?;
        self.shared(len)
    }

    /// Reads `len` bytes and their padding, and shares them with a `Buf` that can.
    pub(super) fn shared(&mut self, len: usize) -> Result<Bytes, Error> {
        if !self.expect(wire_len(len))? || !self.input.can_share() {
            return self.gather(len).map(Bytes::from);
        }
        self.charge(len)?;
        let bytes = self.input.share(len);
        self.padding(len).map(|()| bytes)
    }

    /// The error for the string of `bytes` that was just read.
    fn invalid_utf8(&self, bytes: &[u8], error: Utf8Error) -> Error {
        Error::invalid_utf8(self.offset().wrapping_sub(padded(bytes.len())), error)
    }
}
