//! Decides when the input moves to a new buffer, and how large that is.
//!
//! A buffer that grows by steps copies a large record several times, and ends up too large for it. It is
//! quicker to allocate the length in the record's header at once. But a header is only four bytes that
//! anyone can send. So its length is believed only if a fragment that long has lately arrived whole.
//!
//! After a large record the input moves to another buffer, so that the large one is freed with the records
//! that lie in it.

use super::{HEADER, header};

/// A shorter fragment does not repay a buffer of its own.
const MIN_LARGE: usize = 4 << 10;
/// The room for what follows a large record, unless that is known to be large too.
pub(super) const USUAL_ROOM: usize = 16 << 10;
/// After this many much shorter fragments in a row, a long one no longer counts.
const MEMORY: u8 = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Sizing {
    /// The longest fragment that has lately arrived whole.
    proven: usize,
    /// How many fragments in a row have been less than half as long.
    age: u8,
    /// Whether the buffer has been, or has to be, enlarged for the present record.
    is_enlarged: bool,
}

impl Sizing {
    /// Notes that a fragment of `len` bytes has arrived whole.
    #[inline]
    pub(super) fn arrived(&mut self, len: usize) {
        self.age = if len < self.proven / 2 { self.age + 1 } else { 0 };
        if len > self.proven || self.age == MEMORY {
            self.proven = len;
            self.age = 0;
        }
    }

    /// The capacity to move to, now that a record has been taken and `input` is left.
    #[inline]
    pub(super) fn after_record(&mut self, input: &[u8]) -> Option<usize> {
        if !self.is_enlarged {
            return None;
        }
        let fitted = self.fitted(input);
        // So much input would need another large buffer, so it stays until most of it has been taken.
        if fitted.is_none() && input.len() > USUAL_ROOM {
            return None;
        }
        self.is_enlarged = fitted.is_some();
        Some(fitted.unwrap_or(input.len() + USUAL_ROOM))
    }

    /// The capacity to move to, if `input` needs more bytes and lies in a buffer of this `capacity`.
    /// A fragment that `will_be_joined` with others is copied in any case, so it stays where it is.
    #[inline]
    pub(super) fn while_waiting(
        &mut self,
        input: &[u8],
        capacity: usize,
        will_be_joined: bool,
    ) -> Option<usize> {
        let (len, _) = header(input)?;
        if len < MIN_LARGE || HEADER + len <= capacity {
            return None;
        }
        self.is_enlarged = true;
        self.fitted(input).filter(|_| !will_be_joined)
    }

    /// The capacity for the unfinished record at the start of `input`, if it is large and its header is
    /// believed. That has room for the next header too, which saves a read.
    fn fitted(&self, input: &[u8]) -> Option<usize> {
        let (len, is_last) = header(input)?;
        let is_unfinished = input.len() < HEADER + len;
        let is_believed = (MIN_LARGE..=self.proven).contains(&len);
        (is_last && is_unfinished && is_believed).then_some(len + 2 * HEADER)
    }
}
