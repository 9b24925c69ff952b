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

use super::copy::copy;
use super::swap::{self, Number};
use crate::layout::{MAX_RUN, padded};
use crate::{Encoder, Error, ErrorKind, XdrEncode};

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
    #[inline]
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

#[cold]
fn put(buf: &mut (impl BufMut + ?Sized), bytes: &[u8]) -> Result<(), Error> {
    fits(buf, bytes.len()).map(|()| buf.put_slice(bytes))
}

#[cfg_attr(not(debug_assertions), inline(always))]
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

/// [`append`] for a value of fixed layout, which needs no encoder.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn append_fixed<T: XdrEncode + ?Sized>(
    buf: &mut (impl BufMut + ?Sized),
    value: &T,
) -> Result<(), Error> {
    let (window, len) = (chunk(buf), const { T::__LAYOUT.min });
    if window.len() < len {
        return put_fixed(buf, value);
    }
    // SAFETY: the chunk has room for `len` bytes, and they are initialised before the advance.
    unsafe {
        value.__encode_fixed(zeroed(window.cast(), len));
        buf.advance_mut(len);
    }
    Ok(())
}

#[cold]
fn put_fixed<T: XdrEncode + ?Sized>(
    buf: &mut (impl BufMut + ?Sized),
    value: &T,
) -> Result<(), Error> {
    let stage = &mut [0; MAX_RUN][..T::__LAYOUT.min.min(MAX_RUN)];
    value.__encode_fixed(stage);
    put(buf, stage)
}

/// Zeroes `len` bytes so that safe code can fill them in. The optimiser drops the zeros where it
/// sees them overwritten.
///
/// # Safety
///
/// `to` must be valid for writing `len` bytes, and otherwise unused, for `'a`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn zeroed<'a>(to: *mut u8, len: usize) -> &'a mut [u8] {
    // SAFETY: the caller's promise.
    unsafe {
        to.write_bytes(0, len);
        slice::from_raw_parts_mut(to, len)
    }
}

/// The place to write next.
///
/// Invariant: `limit` is the end of the window that `sink` lent last, and the `room` bytes before
/// it are valid for writing. The rest of that window is initialised, and nothing uninitialised is
/// ever written.
pub(crate) struct Output<'a> {
    /// Counting from the end means that a write changes only `room`.
    limit: *mut u8,
    room: usize,
    /// The offset of the end of the window.
    end: usize,
    sink: NonNull<dyn Sink + 'a>,
    /// Whether the bytes are thrown away, so that bulk data need not be converted.
    counting: bool,
    lifetime: PhantomData<&'a mut &'a ()>,
}

impl<'a> Output<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(window: *mut [u8], sink: &'a mut (dyn Sink + 'a)) -> Self {
        let room = window.len();
        Self {
            limit: window.cast::<u8>().wrapping_add(room),
            room,
            end: room,
            sink: sink.into(),
            counting: false,
            lifetime: PhantomData,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn offset(&self) -> usize {
        self.end.wrapping_sub(self.room)
    }

    /// Makes room for `need` bytes, or for [`MAX_RUN`] if that is less.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
        self.limit = window.cast::<u8>().wrapping_add(window.len());
        self.room = window.len();
        self.end = self.end.saturating_add(bytes.len()).wrapping_add(self.room);
        Ok(())
    }

    /// Lets `write` initialise the next `len` bytes, and moves past them.
    ///
    /// # Safety
    ///
    /// There must be room for them, and `write` must initialise them all or panic.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn fill(&mut self, len: usize, write: impl FnOnce(*mut u8)) {
        let room = self.room;
        // SAFETY: within the window, by the invariant.
        write(unsafe { self.limit.sub(room) });
        // Stored last, so that the next write need not load it again.
        self.room = room - len;
    }

    /// Lets `write` fill in the next `len` bytes, or [`MAX_RUN`] if that is less.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put(&mut self, len: usize, write: impl FnOnce(&mut [u8])) -> Result<(), Error> {
        let len = if len < MAX_RUN { len } else { MAX_RUN };
        self.require(len)?;
        // SAFETY: there is room, and `zeroed` initialises it.
        unsafe { self.fill(len, |to| write(zeroed(to, len))) };
        Ok(())
    }

    /// Writes the length of `bytes`, them and their padding, if there is room, and says whether
    /// there was. The caller has checked that the length fits a word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_put_counted(&mut self, bytes: &[u8]) -> bool {
        // No slice is longer than `isize::MAX`, so this cannot overflow.
        let len = (bytes.len() + 7) & !3;
        if len > self.room {
            return false;
        }
        // SAFETY: there is room, and the window cannot overlap a shared borrow. The last word
        // covers the padding, and is written first so that the rest may overwrite its start.
        unsafe {
            self.fill(len, |to| {
                to.add(len - 4).cast::<[u8; 4]>().write([0; 4]);
                to.cast::<[u8; 4]>().write((bytes.len() as u32).to_be_bytes());
                copy(bytes, to.add(4));
            });
        }
        true
    }

    /// Writes `bytes` and their padding.
    pub(crate) fn put_padded(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let (words, tail) = bytes.split_at(bytes.len() & !3);
        if words.len() > self.room {
            self.turn(words, 0)?;
        } else {
            // SAFETY: there is room, and the window cannot overlap a shared borrow.
            unsafe { self.fill(words.len(), |to| copy(words, to)) };
        }
        self.put(padded(tail.len()), |word| word[..tail.len()].copy_from_slice(tail))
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
            unsafe { self.fill(size_of_val(now), |to| swap::write(now, to)) };
            numbers = later;
        }
        Ok(())
    }
}
