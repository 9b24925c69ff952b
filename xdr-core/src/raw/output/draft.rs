//! A *draft* is an output for data whose length is not known yet. Its words can be rewritten, and what
//! does not fit its first window is only counted.

use core::mem::MaybeUninit;
use core::ptr;

use super::Output;
use super::sink::{Sink, Spill, Write, spill_window};
use crate::Error;
use crate::layout::MAX_RUN;

/// A sink that throws away what is written to it. `is_used` records that the first window was left.
struct Discard {
    spill: Spill,
    is_used: bool,
}

// SAFETY: every window is the spill, which has `MAX_RUN` bytes, and `share` does nothing.
unsafe impl Sink for Discard {
    unsafe fn turn(&mut self, _: usize, _: &[u8], _: usize) -> Result<*mut [u8], Error> {
        self.is_used = true;
        Ok(spill_window(&mut self.spill))
    }
}

impl Discard {
    fn new() -> Self {
        Self { spill: [MaybeUninit::uninit(); MAX_RUN], is_used: false }
    }

    /// An output that writes to `window` first, and counts its bytes from `offset`.
    fn output(&mut self, window: *mut [u8], offset: usize) -> Output<'_> {
        Output {
            end: offset.wrapping_add(window.len()),
            is_draft: true,
            ..Output::new(window, self)
        }
    }
}

/// Runs `write` from `offset` without keeping its bytes, and returns how far it came and how it ended.
pub(crate) fn measure(offset: usize, write: &dyn Write) -> (usize, Result<(), Error>) {
    let mut sink = Discard::new();
    let (output, result) = write(sink.output(&mut [], offset));
    (output.offset(), result)
}

impl Output<'_> {
    pub(crate) fn is_draft(&self) -> bool {
        self.is_draft
    }

    /// Lets `write` try to write into the rest of the window, and returns whether its bytes were
    /// kept. They are kept only if `write` returns `true` and all of them fitted there.
    pub(crate) fn draft(
        &mut self,
        write: impl for<'a> FnOnce(Output<'a>) -> (Output<'a>, bool),
    ) -> bool {
        let mut sink = Discard::new();
        let window = ptr::slice_from_raw_parts_mut(self.limit.wrapping_sub(self.room), self.room);
        // The lifetime makes `write` return the output that it was given, which has initialised all
        // that it has moved past. If that output never left its first window, its `room` therefore
        // satisfies the invariant of this one too.
        let (Output { room, .. }, is_approved) =
            write(Output { shares: self.shares, ..sink.output(window, self.offset()) });
        let is_kept = is_approved && !sink.is_used;
        if is_kept {
            self.room = room;
        }
        is_kept
    }

    /// The place of the next word, for [`patch`](Self::patch).
    pub(crate) fn mark(&self) -> usize {
        self.room
    }

    /// Overwrites the word at `mark`. If the draft has left its first window since then, this may
    /// hit another word or none. That does no harm, because such a draft is thrown away.
    pub(crate) fn patch(&mut self, mark: usize, word: u32) {
        if (4..=self.lent).contains(&mark) {
            // SAFETY: these four bytes are within the window, which is valid for writing.
            unsafe { self.limit.sub(mark).cast::<[u8; 4]>().write(word.to_be_bytes()) };
        }
    }
}
