//! Decides when the input moves to a new buffer, and how large that is.
//!
//! Most records stay in the *usual* buffer, where one read brings several. Its capacity is the user's choice. A
//! fragment is *large* if two of its length do not fit there, or in what `BytesMut` allocates in its place.
//!
//! A buffer that grows by steps copies a large fragment several times, and ends up too large for it. It is
//! quicker to allocate the length in its header at once. But a header is only four bytes that anyone can
//! send. So its length is believed only if a fragment that long has lately arrived whole.
//!
//! After a large record the input moves to another buffer, so that the large one is freed with the records
//! that lie in it.

use super::{HEADER, header};

/// A shorter fragment does not repay a buffer of its own.
const MIN_LARGE: usize = 4 << 10;
/// One read should have room for this much, or the system call costs more than any copy that is saved.
pub(super) const MIN_ROOM: usize = 16 << 10;
/// While records still use a full `BytesMut`, it goes on in a new one of at most this capacity.
const MAX_RENEWED: usize = 64 << 10;
/// After this many much shorter fragments in a row, a long one no longer counts.
const MEMORY: u8 = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Sizing {
    /// The capacity of the usual buffer, or 0 until that is known.
    usual: usize,
    /// The longest fragment that has lately arrived whole.
    proven: usize,
    /// How many fragments in a row have been less than half as long.
    age: u8,
    buffer: Buffer,
}

/// What the input lies in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Buffer {
    #[default]
    Usual,
    /// One that has been, or has to be, enlarged for the present record.
    Enlarged,
    /// One that fits several large fragments of one length.
    Several,
}

impl Sizing {
    /// Notes the capacity with which the input first comes.
    #[inline]
    pub(super) fn start(&mut self, capacity: usize) {
        if self.usual == 0 {
            self.usual = capacity;
        }
    }

    /// Notes that a fragment of `len` bytes has arrived whole.
    #[inline]
    pub(super) fn arrived(&mut self, len: usize) {
        self.age = if len < self.proven / 2 { self.age + 1 } else { 0 };
        if len > self.proven || self.age == MEMORY {
            self.proven = len;
            self.age = 0;
        }
    }

    /// The capacity to move to, now that a record has been taken and `input` is left in a buffer of this
    /// `capacity`.
    #[inline]
    pub(super) fn after_record(&mut self, input: &[u8], capacity: usize) -> Option<usize> {
        let in_reach = match self.buffer {
            Buffer::Usual => return None,
            Buffer::Enlarged => input.len(),
            Buffer::Several => capacity,
        };
        if header(input).is_some_and(|(len, _)| HEADER + len <= in_reach) {
            return None;
        }
        let fitted = self.fit(input);
        // So much input would need another large buffer, so it stays until its record has been taken.
        if fitted.is_some() || input.len() > self.usual.max(MIN_ROOM) {
            return fitted;
        }
        self.buffer = Buffer::Usual;
        Some(self.usual.max(input.len() + MIN_ROOM))
    }

    /// The capacity to move to, if `input` needs more bytes and lies in a buffer of this `capacity`.
    /// A fragment that `will_be_joined` to earlier ones stays, so that it can use their buffer again.
    #[inline]
    pub(super) fn while_waiting(
        &mut self,
        input: &[u8],
        capacity: usize,
        will_be_joined: bool,
    ) -> Option<usize> {
        let (len, _) = header(input)?;
        if !self.is_large(len) || HEADER + len <= capacity {
            return None;
        }
        self.buffer = Buffer::Enlarged;
        if will_be_joined { None } else { self.fit(input) }
    }

    #[inline]
    fn is_large(&self, len: usize) -> bool {
        len >= MIN_LARGE && HEADER + len > self.usual.min(MAX_RENEWED) / 2
    }

    /// Chooses a buffer for the unfinished fragment at the start of `input`, if that is large and its header is
    /// believed. It holds as many such fragments as the usual one, or two if they are short, and then the next
    /// header. So it takes no more reads than the usual one.
    fn fit(&mut self, input: &[u8]) -> Option<usize> {
        let (len, _) =
            header(input).filter(|&(len, _)| self.is_large(len) && len <= self.proven)?;
        let least = if len < MIN_ROOM { 2 } else { 1 };
        let count = (self.usual / (HEADER + len)).max(least);
        self.buffer = if count == 1 { Buffer::Enlarged } else { Buffer::Several };
        Some(count * (HEADER + len) + HEADER)
    }
}
