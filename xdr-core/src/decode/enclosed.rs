//! Opaque data that holds XDR, and the questions of where the data ends.
//!
//! The value within is read by the same decoder, so nothing is copied and the limits carry on. For that
//! time the input has a *fence* at the end of the opaque data, and behaves as if it ended there.

use super::bulk::wire_len;
use super::chain::judged;
use super::limits::End;
use super::stack::with_room;
use crate::{Decoder, Error};

/// Where opaque data lies, and where the fence stood before it.
pub(crate) struct Enclosure {
    start: usize,
    pub(crate) len: usize,
    outer: usize,
}

impl Decoder<'_> {
    /// Reads variable-length opaque data of at most `max` bytes, whose contents `read` decodes.
    ///
    /// `read` is told their length. It must use all of them, and finds the input ending after them.
    /// The options, limits and offsets carry on from outside, and nothing is copied.
    ///
    /// # Errors
    ///
    /// [`Overrun`](crate::ErrorKind::Overrun) if `read` needs more than the data has, and
    /// [`TrailingBytes`](crate::ErrorKind::TrailingBytes) if it leaves some. Also if `read` fails, or
    /// the data is too long or cut short.
    pub fn read_opaque<T>(
        &mut self,
        max: u32,
        read: impl FnOnce(&mut Self, usize) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let contents = |decoder: &mut Self, len| decoder.nested(true, |decoder| read(decoder, len));
        self.enclosed(max, false, contents, |_| {})
    }

    /// Whether the enclosing opaque data, or else the input, ends here.
    ///
    /// Outside opaque data a reader is asked for one more byte, which may block. That byte is lost
    /// if the value then ends without reading it.
    ///
    /// # Errors
    ///
    /// If reading fails.
    #[inline]
    pub fn is_at_end(&mut self) -> Result<bool, Error> {
        if let Some(left) = self.input.before_fence() {
            return Ok(left == 0);
        }
        self.input.refill(1, 1)?;
        Ok(self.input.window().is_empty() && !self.usage.is_cut)
    }

    /// Whether any input is left. If not, this records that a `trailing` or `rest` field has relied on
    /// the end, so that a later field gets a clear error.
    #[inline]
    pub(crate) fn goes_on_for(&mut self, end: End) -> Result<bool, Error> {
        let is_at_end = self.is_at_end()?;
        if is_at_end {
            self.usage.ended_by = Some(end);
        }
        Ok(!is_at_end)
    }

    /// Passes over the rest of the enclosing opaque data, or else of the input.
    ///
    /// # Errors
    ///
    /// If reading fails, or the input ends within the opaque data.
    pub fn skip_to_end(&mut self) -> Result<(), Error> {
        if let Some(left) = self.input.before_fence() {
            return self.skip(left);
        }
        loop {
            self.input.refill(1, usize::MAX)?;
            match self.input.window().len() {
                0 => return Ok(()),
                len => _ = self.input.take(len),
            }
        }
    }

    /// Reads opaque data whose contents `read` decodes. If the data is then refused, `unlink` frees the
    /// chains in the value.
    #[inline]
    pub(crate) fn enclosed<T>(
        &mut self,
        max: u32,
        extensible: bool,
        read: impl FnOnce(&mut Self, usize) -> Result<T, Error>,
        unlink: impl FnOnce(&mut T),
    ) -> Result<T, Error> {
        let enclosure = self.enter(max)?;
        let decoder = self;
        let result = with_room!(T, decoder, read(decoder, enclosure.len));
        if result.is_err() {
            return result.map_err(|error| decoder.abandon(enclosure, error));
        }
        judged(result, |_| decoder.leave(enclosure, extensible), unlink)
    }

    /// Reads the length of opaque data, and makes the input end where that data does.
    #[inline]
    pub(crate) fn enter(&mut self, max: u32) -> Result<Enclosure, Error> {
        let len = self.length(max)?;
        self.expect(wire_len(len))?;
        let start = self.offset();
        let outer = self.input.set_fence(start.saturating_add(len).min(usize::MAX - 1));
        Ok(Enclosure { start, len, outer })
    }

    /// Goes on after opaque data, which must have been used up unless it is `extensible`.
    #[inline]
    fn leave(&mut self, enclosure: Enclosure, extensible: bool) -> Result<(), Error> {
        let rest = match enclosure.len.wrapping_sub(self.offset().wrapping_sub(enclosure.start)) {
            0 => Ok(()),
            _ if extensible => self.skip_to_end(),
            count => Err(Error::trailing(count, self.offset())),
        };
        self.input.set_fence(enclosure.outer);
        self.usage.ended_by = None;
        rest.and_then(|()| self.padding(enclosure.len))
    }

    /// Leaves opaque data after `error`. If the data was too short, the error must not suggest that
    /// more input would help.
    #[cold]
    fn abandon(&mut self, enclosure: Enclosure, error: Error) -> Error {
        let fence = self.input.set_fence(enclosure.outer);
        // Only a reader can end within data whose length has been accepted.
        error.into_overrun(if self.input.remaining().is_some() { 0 } else { fence })
    }
}
