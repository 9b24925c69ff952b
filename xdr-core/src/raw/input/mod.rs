//! Lets a decoder read a slice, a `Buf` or a reader in the same way.
//!
//! An input arrives in *chunks*, and a slice is one chunk. The decoder sees only the *window*,
//! which is the unread part of the current chunk. While it reads the contents of opaque data, a
//! *fence* marks where they end, and the window stops there. If bytes that are needed together lie
//! in several chunks, they are copied to a small buffer, the *spill*, which then serves as the
//! window.
//!
//! The window borrows from the source that is stored beside it, which safe Rust cannot express. The
//! `unsafe` code buys two things. A read needs only one comparison, and decoders are not generic
//! over their input, so each is compiled once.
//!
//! This file has the window. `source.rs` has the trait that refills it, and `buf.rs` and
//! `reader.rs` implement that trait.

pub(crate) mod buf;
#[cfg(feature = "std")]
pub(crate) mod reader;
mod source;

use alloc::vec::Vec;
use core::hint::assert_unchecked;
use core::marker::PhantomData;
use core::ptr::{self, NonNull};
use core::slice;

use bytes::Bytes;

pub(crate) use self::source::Source;
use crate::error::Done;
use crate::layout::{Layout, MAX_RUN};

/// The value of the fence outside any opaque data.
const UNFENCED: usize = usize::MAX;

/// The source of an [`Input`] that is not a slice, with the state that is needed to refill the
/// window.
pub(crate) struct Stream<S: ?Sized> {
    /// How many bytes of the source's current chunk have been handed to the window, read or not.
    /// The source is told to consume them only later, because the window may still borrow them.
    owed: usize,
    is_buf: bool,
    /// Whether the window lies in the spill, and not in the source's own chunk.
    spilled: bool,
    /// This is made on first use, because most inputs are one chunk and never need it.
    spare: Option<Spare>,
    source: S,
}

/// Storage for bytes that cannot be borrowed from a single chunk.
struct Spare {
    /// Holds a copy of bytes that are needed together but lie in several chunks.
    spill: [u8; MAX_RUN],
    /// The bytes given to [`Input::keep`]. They are borrowed for the rest of the call, so none may
    /// be removed.
    kept: Vec<Vec<u8>>,
}

impl Spare {
    fn new() -> Self {
        Self { spill: [0; MAX_RUN], kept: Vec::new() }
    }
}

impl<S: Source> Stream<S> {
    #[inline]
    pub(crate) fn new(source: S) -> Self {
        Self { owed: 0, is_buf: source.is_buf(), spilled: false, spare: None, source }
    }

    /// Tells the source to consume what has been decoded, which is all that it has handed over but
    /// the last `unread` bytes.
    #[inline]
    pub(crate) fn finish(&mut self, unread: usize) {
        self.source.consume(self.owed.saturating_sub(unread));
    }
}

/// The unread input.
///
/// Invariant: the `len` bytes before `limit` are the window. Without a stream it is valid for
/// `'de`. With one, it is empty or borrowed from the stream, and is emptied before the stream is
/// next borrowed mutably. All of that is also true of the `hidden` bytes after `limit`.
pub(crate) struct Input<'de> {
    /// The address just past the window. The end is stored, and not the start, so that a read
    /// changes only `len`.
    limit: *const u8,
    len: usize,
    /// The offset of the end of the window from the start of the input.
    end: usize,
    /// The offset at which the enclosing opaque data ends, or [`UNFENCED`].
    fence: usize,
    /// How many bytes have been cut from the end of the window because they lie beyond the fence.
    hidden: usize,
    stream: Option<NonNull<Stream<dyn Source + 'de>>>,
    lifetime: PhantomData<&'de mut &'de [u8]>,
}

impl<'de> Input<'de> {
    #[inline]
    pub(crate) fn from_slice(bytes: &'de [u8]) -> Self {
        let limit = bytes.as_ptr_range().end;
        let len = bytes.len();
        Self {
            limit,
            len,
            end: len,
            fence: UNFENCED,
            hidden: 0,
            stream: None,
            lifetime: PhantomData,
        }
    }

    #[inline]
    pub(crate) fn from_stream<S: Source + 'de>(stream: &'de mut Stream<S>) -> Self {
        let stream = NonNull::from(stream);
        // SAFETY: the pointer comes from a unique borrow, and the two fields are disjoint.
        let (owed, source) =
            unsafe { (&mut (*stream.as_ptr()).owed, &mut (*stream.as_ptr()).source) };
        let window = source.first();
        *owed = window.len();
        Self { stream: Some(stream), ..Self::from_slice(window) }
    }

    /// The bytes that can be read without a refill.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn window(&self) -> &[u8] {
        // SAFETY: the window is valid by the invariant. It stays so while the result lives, because
        // the stream is borrowed mutably only under `&mut self`.
        unsafe { slice::from_raw_parts(self.limit.sub(self.len), self.len) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn offset(&self) -> usize {
        self.end.wrapping_sub(self.len)
    }

    /// How many bytes the input has delivered so far, including those that are still unread.
    pub(crate) fn seen(&self) -> usize {
        self.end.wrapping_add(self.hidden)
    }

    /// Moves the fence to this offset, so that nothing beyond it can be read. Returns the old
    /// fence, which the caller restores when it leaves the opaque data.
    #[inline]
    pub(crate) fn set_fence(&mut self, fence: usize) -> usize {
        self.unhide();
        let before = core::mem::replace(&mut self.fence, fence);
        self.hide();
        before
    }

    /// How many bytes are left before the fence, if there is one.
    #[inline]
    pub(crate) fn before_fence(&self) -> Option<usize> {
        (self.fence != UNFENCED).then(|| self.fence.wrapping_sub(self.offset()))
    }

    /// Shortens the window so that it ends at the fence.
    #[inline]
    fn hide(&mut self) {
        let hidden = self.before_fence().map_or(0, |left| self.len.saturating_sub(left));
        self.limit = self.limit.wrapping_sub(hidden);
        self.len -= hidden;
        self.end = self.end.wrapping_sub(hidden);
        self.hidden = hidden;
    }

    /// Gives back to the window the bytes that [`hide`](Self::hide) cut off.
    #[inline]
    fn unhide(&mut self) {
        let hidden = core::mem::take(&mut self.hidden);
        self.limit = self.limit.wrapping_add(hidden);
        self.len += hidden;
        self.end = self.end.wrapping_add(hidden);
    }

    /// How many bytes are left in the whole input, ignoring the fence. A reader does not know. The
    /// number may come from a user's `Buf`, which can be wrong, so memory safety must not depend on
    /// it.
    pub(crate) fn remaining(&self) -> Option<usize> {
        let Some(stream) = self.stream else { return Some(self.len + self.hidden) };
        // SAFETY: the stream is ours for `'de`, and `Source` promises to leave the window valid.
        let stream = unsafe { stream.as_ref() };
        let beyond = stream.source.remaining()?.saturating_sub(stream.owed);
        Some(beyond.saturating_add(self.len + self.hidden))
    }

    /// How many bytes an error should report as left, after a refill has found fewer than `need`.
    /// The window alone may show too few, because a refill that is sure to fail does not fetch
    /// them.
    pub(crate) fn available(&self, need: usize) -> usize {
        let left = self.before_fence().into_iter().chain(self.remaining()).min();
        left.filter(|&left| left < need).unwrap_or(self.len)
    }

    /// Consumes and returns the next `len` bytes, if the window holds them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&mut self, len: usize) -> Option<&[u8]> {
        let before = self.len;
        self.len = before.checked_sub(len)?;
        // SAFETY: these bytes are the start of the window as it was before this call. The result
        // keeps `self` borrowed, so they stay valid.
        Some(unsafe { slice::from_raw_parts(self.limit.sub(before), len) })
    }

    /// The window with the lifetime of the input, so that a value can borrow from it. Only a slice
    /// can give that, because a stream's chunk is gone after the next refill.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slice(&self) -> Option<&'de [u8]> {
        // SAFETY: without a stream the window is valid for `'de`.
        self.stream.is_none().then(|| unsafe { &*ptr::from_ref(self.window()) })
    }

    /// Makes the window at least `need` bytes long, or fails. `need` must be at most [`MAX_RUN`].
    ///
    /// The bytes are wanted for the fields of `layout`, starting with field number `first`. Those
    /// two arguments only let an error name the field in which the input ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn require(&mut self, need: usize, layout: &Layout, first: usize) -> Done {
        if self.len < need {
            self.refill_or_fail(need, layout, first)?;
        }
        // SAFETY: either the test above or `refill_or_fail` has compared the two and found this
        // true. The optimiser would lose that fact where the two branches meet. Stating it lets the
        // reads that follow go without checks of their own.
        unsafe { assert_unchecked(self.len >= need) };
        Ok(())
    }

    /// The slow path of [`require`](Self::require), whose safety depends on this succeeding only if
    /// the window then has `need` bytes. A plain reader fetches no more than is needed, so it comes
    /// here each time with an empty window. That case is therefore tried first.
    #[cold]
    #[inline(never)]
    fn refill_or_fail(&mut self, need: usize, layout: &Layout, first: usize) -> Done {
        let is_usual = self.len == 0 && self.fence == UNFENCED;
        match if is_usual { self.next_chunk(need) } else { Ok(()) } {
            Ok(()) if self.len >= need => Ok(()),
            so_far => self.join_or_fail(so_far, need, layout, first),
        }
    }

    /// Finishes [`refill_or_fail`](Self::refill_or_fail) when one new chunk was not enough or was
    /// not tried. `so_far` is the result of any such try. This too must succeed only if the window
    /// then has `need` bytes.
    #[cold]
    #[inline(never)]
    fn join_or_fail(&mut self, so_far: Done, need: usize, layout: &Layout, first: usize) -> Done {
        match so_far.and_then(|()| self.refill(need, need)) {
            Ok(()) if self.len >= need => Ok(()),
            Ok(()) => Err(layout.cut(first, self.available(need), self.offset())),
            Err(error) => Err(match layout.parts.get(first) {
                Some(part) => error.within(part.path),
                None => error,
            }),
        }
    }

    /// Tries to extend the window to `need` bytes, or to [`MAX_RUN`] if that is less. Running out
    /// of input is not an error here, so the caller must look at the window afterwards.
    ///
    /// The next `want` bytes are known to belong to the value, so a reader may be asked for that
    /// many without taking any of the next message. Nothing happens if `want` is less than `need`.
    #[inline]
    pub(crate) fn refill(&mut self, need: usize, want: usize) -> Done {
        let need = need.min(MAX_RUN);
        if self.stream.is_none() || self.len >= need {
            return Ok(());
        }
        let want = want.min(self.before_fence().unwrap_or(want));
        if want < need {
            return Ok(());
        }
        if self.len == 0 {
            self.next_chunk(want)?;
            if self.len == 0 || self.len >= need {
                return Ok(());
            }
        }
        self.join(need)
    }

    /// Replaces an empty window with the source's next chunk.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_chunk(&mut self, want: usize) -> Done {
        let offset = self.end;
        let Some(stream) = self.stream_mut() else { return Ok(()) };
        let chunk = stream.source.next(core::mem::take(&mut stream.owed), want, offset)?;
        stream.owed = chunk.len();
        let chunk = ptr::from_ref(chunk);
        self.show(chunk);
        Ok(())
    }

    /// Copies `need` bytes from several chunks to the spill, and makes that the window. The window
    /// is shorter if the input ends first.
    #[inline(never)]
    fn join(&mut self, need: usize) -> Done {
        // A `Buf` cannot step back, so leave it alone if the read is sure to fail.
        if self.remaining().is_some_and(|left| left < need) {
            return Ok(());
        }
        let mut joined = [0; MAX_RUN];
        let mut len = self.len;
        joined[..len].copy_from_slice(self.window());
        let offset = self.offset();
        let Some(stream) = self.stream_mut() else { return Ok(()) };
        while len < need {
            let used = core::mem::take(&mut stream.owed);
            let chunk = stream.source.next(used, need - len, offset.wrapping_add(len))?;
            stream.owed = chunk.len().min(need - len);
            if stream.owed == 0 {
                break;
            }
            joined[len..][..stream.owed].copy_from_slice(&chunk[..stream.owed]);
            len += stream.owed;
        }
        stream.spilled = true;
        let spare = stream.spare.get_or_insert_with(Spare::new);
        spare.spill = joined;
        let spilled = ptr::from_ref(&spare.spill[..len]);
        self.show(spilled);
        Ok(())
    }

    /// Whether [`share`](Self::share) may be called. The source must be a `Buf`, and no unread
    /// bytes may lie in the spill, because the `Buf` may already have moved past those.
    #[inline]
    pub(crate) fn can_share(&self) -> bool {
        // SAFETY: as in `remaining`, the stream is ours for `'de` and this shared borrow leaves the
        // window valid.
        let stream = self.stream.map(|stream| unsafe { stream.as_ref() });
        stream
            .is_some_and(|stream| stream.is_buf && (self.len + self.hidden == 0 || !stream.spilled))
    }

    /// Takes the next `len` bytes as a `Bytes`, with no copy if the `Buf` can share its memory. The
    /// caller must have checked [`can_share`](Self::can_share), and that the bytes are there and do
    /// not pass the fence.
    #[inline]
    pub(crate) fn share(&mut self, len: usize) -> Bytes {
        let unread = self.len + self.hidden;
        let Some(stream) = self.stream_mut() else { return Bytes::new() };
        let used = core::mem::take(&mut stream.owed).saturating_sub(unread);
        let bytes = stream.source.share(used, len);
        let chunk = ptr::from_ref(stream.source.first());
        stream.owed = chunk.len();
        self.end = self.end.wrapping_add(len);
        self.show(chunk);
        bytes
    }

    /// Stores `bytes` until the call ends and lends them for `'de`, so that an impl can borrow even
    /// from a stream. Returns `None` for a slice, which has nowhere to store them and can be
    /// borrowed from directly.
    pub(crate) fn keep(&mut self, bytes: Vec<u8>) -> Option<&'de [u8]> {
        let stream = self.stream?.as_ptr();
        // SAFETY: the stream is ours for `'de`. The window may lie in `source` or in an existing
        // `spill`. Neither is borrowed mutably here: only `kept`, or a `spare` that was `None`.
        // `kept` only grows until the stream is dropped, and moving a `Vec` leaves its bytes put.
        unsafe {
            if (*stream).spare.is_none() {
                (*stream).spare = Some(Spare::new());
            }
            let kept = match (*stream).spare {
                Some(Spare { ref mut kept, .. }) => kept,
                None => return None,
            };
            kept.push(bytes);
            kept.last().map(|bytes| &*ptr::from_ref(bytes.as_slice()))
        }
    }

    /// Empties the window and borrows the stream mutably, or returns `None` for a slice. The window
    /// is emptied first, so that it cannot dangle even if the source panics.
    #[inline]
    fn stream_mut(&mut self) -> Option<&mut Stream<dyn Source + 'de>> {
        let mut stream = self.stream?;
        self.end = self.offset();
        self.limit = ptr::dangling();
        self.len = 0;
        self.hidden = 0;
        // SAFETY: the stream is ours for `'de`, and nothing borrows from it but `kept`'s heap data.
        let stream = unsafe { stream.as_mut() };
        stream.spilled = false;
        Some(stream)
    }

    /// Installs the bytes that the stream has just lent as the new window, and cuts it off at the
    /// fence. The old window must be empty.
    #[inline]
    fn show(&mut self, window: *const [u8]) {
        self.end = self.end.wrapping_add(window.len());
        self.limit = window.cast::<u8>().wrapping_add(window.len());
        self.len = window.len();
        self.hide();
    }
}
