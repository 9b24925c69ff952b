//! An output that keeps a reference to each shared `Bytes` instead of copying it. All other bytes
//! are copied to one vector.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ptr;

use bytes::Bytes;

use super::Output;
use super::sink::{Sink, Write};
use crate::Error;
use crate::layout::MAX_RUN;

/// Shared bytes, each with the place among the copied bytes where it belongs.
pub(crate) type Shares = VecDeque<(usize, Bytes)>;

/// Invariant: the last window is the `lent` bytes of spare capacity that follow `copied`.
struct Gather<'a> {
    copied: &'a mut Vec<u8>,
    shares: &'a mut Shares,
    lent: usize,
}

impl Gather<'_> {
    /// # Safety
    ///
    /// As for [`Sink::turn`].
    unsafe fn commit(&mut self, unused: usize) {
        let filled = core::mem::take(&mut self.lent).saturating_sub(unused);
        // SAFETY: by the invariant they are within the capacity, and the caller has initialised them.
        unsafe { self.copied.set_len(self.copied.len() + filled) };
    }

    fn lend(&mut self) -> *mut [u8] {
        let spare = self.copied.spare_capacity_mut();
        self.lent = spare.len();
        ptr::slice_from_raw_parts_mut(spare.as_mut_ptr().cast(), self.lent)
    }
}

// SAFETY: a window is at least `MAX_RUN` bytes of spare capacity, on the heap, which `share` leaves alone.
unsafe impl Sink for Gather<'_> {
    unsafe fn turn(&mut self, unused: usize, bytes: &[u8], _: usize) -> Result<*mut [u8], Error> {
        // SAFETY: the caller's promise.
        unsafe { self.commit(unused) };
        self.copied.reserve(bytes.len() + MAX_RUN);
        self.copied.extend_from_slice(bytes);
        Ok(self.lend())
    }

    fn share(&mut self, unused: usize, bytes: &Bytes) {
        self.shares
            .push_back((self.copied.len() + self.lent.saturating_sub(unused), bytes.clone()));
    }
}

/// Appends what `write` writes to `copied` and `shares`. After an error they hold a part of it.
pub(crate) fn gather(
    copied: &mut Vec<u8>,
    shares: &mut Shares,
    write: impl Write,
) -> Result<(), Error> {
    let mut sink = Gather { copied, shares, lent: 0 };
    let (Output { room: unused, .. }, result) =
        write(Output { shares: true, ..Output::new(sink.lend(), &mut sink) });
    // SAFETY: `Output` initialises all of a window that it moves past.
    unsafe { sink.commit(unused) };
    result
}
