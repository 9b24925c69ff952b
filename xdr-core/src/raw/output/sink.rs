//! The trait that supplies an output with windows and takes their bytes, and its impl for a
//! `BufMut`.

use core::mem::MaybeUninit;
use core::{ptr, slice};

use bytes::{BufMut, Bytes};

use super::{Output, measure, zeroed};
use crate::error::Done;
use crate::layout::MAX_RUN;
use crate::{Error, ErrorKind};

/// Writes something to an output, and hands the output back.
pub(crate) trait Write: for<'a> Fn(Output<'a>) -> (Output<'a>, Done) {}

impl<F: for<'a> Fn(Output<'a>) -> (Output<'a>, Done)> Write for F {}

/// Takes the bytes that an [`Output`] has written, and gives it a new window when it needs more
/// room.
///
/// # Safety
///
/// `Output` writes to the windows without checks, so each method must keep the promises that its
/// documentation makes about them.
pub(super) unsafe trait Sink {
    /// Commits the last window, of which `unused` bytes are left, and then `bytes`. Returns a new
    /// window of at least `need.min(MAX_RUN)` bytes that is valid until the next call.
    ///
    /// # Safety
    ///
    /// The last window must be initialised up to its last `unused` bytes.
    unsafe fn turn(&mut self, unused: usize, bytes: &[u8], need: usize)
    -> Result<*mut [u8], Error>;

    /// Takes `bytes`, which follow all but the `unused` bytes of the last window. It is called only
    /// if the output `shares`, and leaves the window valid.
    fn share(&mut self, _unused: usize, _bytes: &Bytes) {}
}

/// A small buffer that serves as the window when the output's own chunk is too short for bytes that
/// must be written together.
pub(super) type Spill = [MaybeUninit<u8>; MAX_RUN];

pub(super) fn spill_window(spill: &mut Spill) -> *mut [u8] {
    ptr::slice_from_raw_parts_mut(spill.as_mut_ptr().cast(), MAX_RUN)
}

enum State {
    /// In the first window. Nothing is committed, so a failure leaves no trace.
    First,
    /// In a later chunk of the buffer.
    Direct,
    /// In the spill, because the buffer's chunk is too small for a run.
    Spilled,
    /// The value cannot be written, for this reason.
    Refused(Error),
}

/// The sink for a `BufMut`. A `BufMut` cannot take bytes back, so before this leaves its first
/// window, it runs `write` once without output to make sure that the whole value can be written.
struct Buffer<'a, B: ?Sized, W> {
    buf: &'a mut B,
    write: W,
    /// The length of the last window.
    lent: usize,
    state: State,
    spill: Spill,
}

impl<B: BufMut + ?Sized, W: Write> Buffer<'_, B, W> {
    /// # Safety
    ///
    /// As for [`Sink::turn`].
    #[inline]
    unsafe fn commit(&mut self, unused: usize) -> Done {
        let filled = core::mem::take(&mut self.lent) - unused;
        if let State::Spilled = self.state {
            // SAFETY: the window was the spill, and the caller has initialised this much of it.
            let spilled = unsafe { slice::from_raw_parts(self.spill.as_ptr().cast(), filled) };
            return put(self.buf, spilled);
        }
        // SAFETY: the window was the buffer's latest chunk, with this much initialised.
        unsafe { self.buf.advance_mut(filled) };
        Ok(())
    }
}

fn fits(buf: &(impl BufMut + ?Sized), needed: usize) -> Done {
    match buf.remaining_mut() {
        available if available >= needed => Ok(()),
        available => Err(Error::new(ErrorKind::BufferFull { needed, available }, available)),
    }
}

#[cold]
fn put(buf: &mut (impl BufMut + ?Sized), bytes: &[u8]) -> Done {
    fits(buf, bytes.len()).map(|()| buf.put_slice(bytes))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn chunk(buf: &mut (impl BufMut + ?Sized)) -> *mut [u8] {
    let chunk = buf.chunk_mut();
    let len = chunk.len();
    ptr::slice_from_raw_parts_mut(chunk.as_mut_ptr(), len)
}

// SAFETY: a window is the buffer's latest chunk, which `BufMut` vouches for, or else the spill. Its length
// is compared with `need`, and `share` does nothing.
unsafe impl<B: BufMut + ?Sized, W: Write> Sink for Buffer<'_, B, W> {
    unsafe fn turn(
        &mut self,
        unused: usize,
        bytes: &[u8],
        need: usize,
    ) -> Result<*mut [u8], Error> {
        // Until the end of this call no window is lent, also if `write` or the buffer panics.
        let lent = core::mem::take(&mut self.lent);
        if let State::First = self.state {
            let (len, result) = measure(0, &self.write);
            if let Err(error) = result.and_then(|()| fits(self.buf, len)) {
                self.state = State::Refused(error);
            }
        }
        if let State::Refused(error) = &self.state {
            return Err(Error::new(error.kind().clone(), error.offset()));
        }
        self.lent = lent;
        // SAFETY: the caller's promise.
        unsafe { self.commit(unused)? };
        put(self.buf, bytes)?;

        // Asking a full `Vec` for a chunk makes it grow, so wait until one is needed.
        let mut window = if need == 0 { ptr::from_mut::<[u8]>(&mut []) } else { chunk(self.buf) };
        self.state = State::Direct;
        if window.len() < need {
            window = spill_window(&mut self.spill);
            self.state = State::Spilled;
        }
        self.lent = window.len();
        Ok(window)
    }
}

/// Appends what `write` writes to `buf`, or nothing if it fails.
///
/// A value that fits the first chunk is written in one pass. Otherwise a second, counting pass
/// looks for errors before anything is committed.
#[inline]
pub(crate) fn append<B: BufMut + ?Sized>(buf: &mut B, write: impl Write + Copy) -> Done {
    let spill = [MaybeUninit::uninit(); MAX_RUN];
    let mut buffer = Buffer { buf, write, lent: 0, state: State::First, spill };
    let window = chunk(buffer.buf);
    buffer.lent = window.len();
    let (Output { room: unused, .. }, result) = write(Output::new(window, &mut buffer));
    if let State::Refused(error) = buffer.state {
        return Err(error);
    }
    result?;
    // SAFETY: `Output` initialises all of a window that it moves past.
    unsafe { buffer.commit(unused) }
}

/// Appends `len` bytes, or [`MAX_RUN`] if that is less, which `fill` fills in.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn append_fixed(
    buf: &mut (impl BufMut + ?Sized),
    len: usize,
    fill: impl FnOnce(&mut [u8]),
) -> Done {
    let window = chunk(buf);
    let len = len.min(MAX_RUN);
    if window.len() < len {
        return put_fixed(buf, len, fill);
    }
    // SAFETY: the chunk has room for `len` bytes, and they are initialised before the advance.
    unsafe {
        fill(zeroed(window.cast(), len));
        buf.advance_mut(len);
    }
    Ok(())
}

#[cold]
fn put_fixed(buf: &mut (impl BufMut + ?Sized), len: usize, fill: impl FnOnce(&mut [u8])) -> Done {
    let spill = &mut [0; MAX_RUN][..len];
    fill(spill);
    put(buf, spill)
}
