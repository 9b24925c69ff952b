//! A window on the free space of any output.
//!
//! The window is fetched once and committed once. `BufMut` offers that only through `unsafe`; its
//! safe `put_slice` per run takes twice as long.

use core::hint::assert_unchecked;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::{self, NonNull};
use core::slice;

use bytes::BufMut;

use super::swap::{self, Number};
use crate::layout::{MAX_RUN, padding};
use crate::{Encoder, Error, ErrorKind};

/// Where an [`Output`] turns when its window is full.
trait Sink {
    /// Commits the last window, of which `unused` bytes are left, and then `bytes`. Returns a new
    /// window of at least `need.min(MAX_RUN)` bytes that is valid until the next call.
    ///
    /// # Safety
    ///
    /// The last window must be initialised up to its last `unused` bytes.
    unsafe fn turn(&mut self, unused: usize, bytes: &[u8], need: usize)
    -> Result<*mut [u8], Error>;
}

type Stage = [MaybeUninit<u8>; MAX_RUN];

fn stage_window(stage: &mut Stage) -> *mut [u8] {
    ptr::slice_from_raw_parts_mut(stage.as_mut_ptr().cast(), MAX_RUN)
}

/// Throws every window away.
struct Discard(Stage);

impl Sink for Discard {
    unsafe fn turn(&mut self, _: usize, _: &[u8], _: usize) -> Result<*mut [u8], Error> {
        Ok(stage_window(&mut self.0))
    }
}

/// Runs `write` without keeping its bytes, and returns how far it came and how it ended.
pub(crate) fn measure(
    write: &dyn Fn(&mut Encoder<'_>) -> Result<(), Error>,
) -> (usize, Result<(), Error>) {
    let mut sink = Discard([MaybeUninit::uninit(); MAX_RUN]);
    let mut encoder = Encoder { output: Output::new(&mut [], &mut sink) };
    encoder.output.counting = true;
    let result = write(&mut encoder);
    (encoder.offset(), result)
}

enum State {
    /// In the first window. Nothing is committed, so a failure leaves no trace.
    First,
    /// In a later chunk of the buffer.
    Direct,
    /// In the stage, because the buffer's chunk is too small for a run.
    Staged,
    /// The value cannot be written, for this reason.
    Refused(Error),
}

/// Writes to a `BufMut`, after making sure that `write` will succeed.
struct Buffer<'a, B: ?Sized, W> {
    buf: &'a mut B,
    write: W,
    /// The length of the last window.
    lent: usize,
    state: State,
    stage: Stage,
}

impl<B: BufMut + ?Sized, W: Fn(&mut Encoder<'_>) -> Result<(), Error>> Buffer<'_, B, W> {
    /// # Safety
    ///
    /// As for [`Sink::turn`].
    unsafe fn commit(&mut self, unused: usize) -> Result<(), Error> {
        let filled = core::mem::take(&mut self.lent) - unused;
        if let State::Staged = self.state {
            // SAFETY: the window was the stage, and the caller has initialised this much of it.
            let staged = unsafe { slice::from_raw_parts(self.stage.as_ptr().cast(), filled) };
            return put(self.buf, staged);
        }
        // SAFETY: the window was the buffer's latest chunk, with this much initialised.
        unsafe { self.buf.advance_mut(filled) };
        Ok(())
    }
}

fn fits(buf: &(impl BufMut + ?Sized), needed: usize) -> Result<(), Error> {
    match buf.remaining_mut() {
        available if available >= needed => Ok(()),
        available => Err(Error::new(ErrorKind::BufferFull { needed, available }, available)),
    }
}

fn put(buf: &mut (impl BufMut + ?Sized), bytes: &[u8]) -> Result<(), Error> {
    fits(buf, bytes.len()).map(|()| buf.put_slice(bytes))
}

#[inline(always)]
fn chunk(buf: &mut (impl BufMut + ?Sized)) -> *mut [u8] {
    let chunk = buf.chunk_mut();
    let len = chunk.len();
    ptr::slice_from_raw_parts_mut(chunk.as_mut_ptr(), len)
}

impl<B: BufMut + ?Sized, W: Fn(&mut Encoder<'_>) -> Result<(), Error>> Sink for Buffer<'_, B, W> {
    unsafe fn turn(
        &mut self,
        unused: usize,
        bytes: &[u8],
        need: usize,
    ) -> Result<*mut [u8], Error> {
        // Until the end of this call no window is lent, also if `write` or the buffer panics.
        let lent = core::mem::take(&mut self.lent);
        if let State::First = self.state {
            let (len, result) = measure(&self.write);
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
            window = stage_window(&mut self.stage);
            self.state = State::Staged;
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
pub(crate) fn append<B: BufMut + ?Sized>(
    buf: &mut B,
    write: impl Fn(&mut Encoder<'_>) -> Result<(), Error> + Copy,
) -> Result<(), Error> {
    let stage = [MaybeUninit::uninit(); MAX_RUN];
    let mut buffer = Buffer { buf, write, lent: 0, state: State::First, stage };
    let window = chunk(buffer.buf);
    buffer.lent = window.len();
    let mut encoder = Encoder { output: Output::new(window, &mut buffer) };
    let result = write(&mut encoder);
    let unused = encoder.output.room;
    if let State::Refused(error) = buffer.state {
        return Err(error);
    }
    result?;
    // SAFETY: `Output` initialises all of a window that it moves past.
    unsafe { buffer.commit(unused) }
}

/// The place to write next.
///
/// Invariant: `at` is valid for writing `room` bytes, which end the window that `sink` lent last.
/// All of that window before `at` is initialised, and nothing uninitialised is ever written.
pub(crate) struct Output<'a> {
    at: *mut u8,
    room: usize,
    /// The offset of the end of the window.
    end: usize,
    sink: NonNull<dyn Sink + 'a>,
    /// Whether the bytes are thrown away, so that bulk data need not be converted.
    counting: bool,
    lifetime: PhantomData<&'a mut &'a ()>,
}

impl<'a> Output<'a> {
    #[inline(always)]
    fn new(window: *mut [u8], sink: &'a mut (dyn Sink + 'a)) -> Self {
        let room = window.len();
        Self {
            at: window.cast(),
            room,
            end: room,
            sink: sink.into(),
            counting: false,
            lifetime: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn offset(&self) -> usize {
        self.end.wrapping_sub(self.room)
    }

    /// Makes room for `need` bytes, or for [`MAX_RUN`] if that is less.
    #[inline(always)]
    pub(crate) fn require(&mut self, need: usize) -> Result<(), Error> {
        let need = if need < MAX_RUN { need } else { MAX_RUN };
        if self.room < need {
            self.turn(&[], need)?;
        }
        // SAFETY: just compared, or promised by `Sink::turn`. Saying so lets the writes of a run
        // go without checks of their own.
        unsafe { assert_unchecked(self.room >= need) };
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn turn(&mut self, bytes: &[u8], need: usize) -> Result<(), Error> {
        self.end = self.offset();
        let unused = core::mem::take(&mut self.room);
        // SAFETY: the sink is ours for `'a`, and the invariant is its precondition. `room` is 0,
        // so the old window stays unused if the sink fails or panics.
        let window = unsafe { self.sink.as_mut().turn(unused, bytes, need)? };
        self.at = window.cast();
        self.room = window.len();
        self.end = self.end.saturating_add(bytes.len()).wrapping_add(self.room);
        Ok(())
    }

    /// # Safety
    ///
    /// The next `len` bytes must lie in the window and be initialised.
    #[inline(always)]
    unsafe fn advance(&mut self, at: *mut u8, room: usize, len: usize) {
        // SAFETY: the caller's promise.
        self.at = unsafe { at.add(len) };
        self.room = room - len;
    }

    #[inline(always)]
    pub(crate) fn put<const N: usize>(&mut self, bytes: [u8; N]) -> Result<(), Error> {
        const { assert!(N <= MAX_RUN) };
        self.require(N)?;
        let (at, room) = (self.at, self.room);
        // SAFETY: there is room for `N` bytes, and an array of bytes needs no alignment.
        unsafe {
            at.cast::<[u8; N]>().write(bytes);
            self.advance(at, room, N);
        }
        Ok(())
    }

    /// Writes `bytes` and their padding.
    #[inline(always)]
    pub(crate) fn put_padded(&mut self, bytes: &[u8]) -> Result<(), Error> {
        // No slice is longer than `isize::MAX`, so this cannot overflow.
        let padded = bytes.len() + padding(bytes.len());
        let (at, room) = (self.at, self.room);
        if padded > room {
            return self.put_across(bytes);
        }
        // SAFETY: there is room for `padded` bytes, and the window cannot overlap a shared borrow.
        unsafe {
            copy_padded(bytes, at, padded);
            self.advance(at, room, padded);
        }
        Ok(())
    }

    #[cold]
    fn put_across(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let (words, tail) = bytes.split_at(bytes.len() / 4 * 4);
        self.turn(words, tail.len().next_multiple_of(4))?;
        self.put_padded(tail)
    }

    /// Writes `numbers` in bulk.
    pub(crate) fn put_numbers<T: Number>(&mut self, mut numbers: &[T]) -> Result<(), Error> {
        let width = size_of::<T>();
        while !numbers.is_empty() {
            if self.counting {
                self.end = self.end.saturating_add(size_of_val(numbers));
                break;
            }
            self.require(width)?;
            let (now, later) = numbers.split_at(numbers.len().min(self.room / width));
            // SAFETY: `now` fits the window, and `write` initialises that many bytes.
            unsafe {
                swap::write(now, self.at);
                self.advance(self.at, self.room, size_of_val(now));
            }
            numbers = later;
        }
        Ok(())
    }
}

/// Copies `bytes` to `to` and fills up to `padded` with zeros. Short copies overlap two moves,
/// which is quicker than a call of `memcpy`.
///
/// # Safety
///
/// `padded` must be `bytes.len()` rounded up to a multiple of four, and `to` must be valid for
/// writing that many bytes, apart from `bytes`.
#[inline(always)]
unsafe fn copy_padded(bytes: &[u8], to: *mut u8, padded: usize) {
    let (from, len) = (bytes.as_ptr(), bytes.len());
    if len == 0 {
        return;
    }
    // SAFETY: `padded` is at least 4. Each copy of `width` bytes has `width <= len`, and starts
    // at 0 or ends at `len`; the single bytes lie below `len`.
    unsafe {
        to.add(padded - 4).cast::<[u8; 4]>().write([0; 4]);
        let ends = |width: usize| {
            ptr::copy_nonoverlapping(from, to, width);
            ptr::copy_nonoverlapping(from.add(len - width), to.add(len - width), width);
        };
        match len {
            33.. => ptr::copy_nonoverlapping(from, to, len),
            16.. => ends(16),
            8.. => ends(8),
            4.. => ends(4),
            _ => {
                ends(1);
                to.add(len / 2).write(from.add(len / 2).read());
            }
        }
    }
}
