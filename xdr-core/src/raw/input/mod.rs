//! A window on the next bytes of any input.
//!
//! Keeping the current chunk next to the source that lends it is self-referential, hence `unsafe`.
//! It pays twice: a read is one comparison, and decoders are not generic over their input, so
//! each is compiled once.
//!
//! This file has the window. `source.rs` has the trait that refills it, and the other two files
//! implement that.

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

const UNFENCED: usize = usize::MAX;

/// What an [`Input`] needs beyond its window when it is not a slice.
pub(crate) struct Stream<S: ?Sized> {
    /// How much of the source's current chunk is used once the window has been read.
    owed: usize,
    is_buf: bool,
    /// Whether the window lies in the spill.
    spilled: bool,
    /// Made on first use, since most inputs are one chunk.
    spare: Option<Spare>,
    source: S,
}

struct Spare {
    /// Joins a run that straddles chunks.
    spill: [u8; MAX_RUN],
    /// Copies that were lent out for the rest of the call.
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

    /// Consumes from the source all but the last `unread` bytes of the window.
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
    /// Counting from the end means that a read changes only `len`.
    limit: *const u8,
    len: usize,
    /// The offset of the end of the window.
    end: usize,
    /// The offset at which the enclosing opaque data ends, or [`UNFENCED`].
    fence: usize,
    /// How much of the chunk lies beyond the fence.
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
        // SAFETY: valid by the invariant; the stream is borrowed mutably only under `&mut self`.
        unsafe { slice::from_raw_parts(self.limit.sub(self.len), self.len) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn offset(&self) -> usize {
        self.end.wrapping_sub(self.len)
    }

    /// How many bytes the input has shown so far.
    pub(crate) fn seen(&self) -> usize {
        self.end.wrapping_add(self.hidden)
    }

    /// Moves the fence, which nothing is read past, and returns where it was.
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

    #[inline]
    fn unhide(&mut self) {
        let hidden = core::mem::take(&mut self.hidden);
        self.limit = self.limit.wrapping_add(hidden);
        self.len += hidden;
        self.end = self.end.wrapping_add(hidden);
    }

    /// How many bytes are left, whatever the fence, if the input knows. Not to be trusted for safety.
    pub(crate) fn remaining(&self) -> Option<usize> {
        let Some(stream) = self.stream else { return Some(self.len + self.hidden) };
        // SAFETY: the stream is ours for `'de`, and `Source` promises to leave the window valid.
        let stream = unsafe { stream.as_ref() };
        let beyond = stream.source.remaining()?.saturating_sub(stream.owed);
        Some(beyond.saturating_add(self.len + self.hidden))
    }

    /// How many bytes are left, after a refill has found fewer than `need`.
    pub(crate) fn available(&self, need: usize) -> usize {
        let left = self.before_fence().into_iter().chain(self.remaining()).min();
        left.filter(|&left| left < need).unwrap_or(self.len)
    }

    /// Consumes and returns the next `len` bytes, if the window holds them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&mut self, len: usize) -> Option<&[u8]> {
        let before = self.len;
        self.len = before.checked_sub(len)?;
        // SAFETY: the start of the window as it was; the result keeps `self` borrowed.
        Some(unsafe { slice::from_raw_parts(self.limit.sub(before), len) })
    }

    /// The window, if the input is a slice, whose bytes outlive the call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slice(&self) -> Option<&'de [u8]> {
        // SAFETY: without a stream the window is valid for `'de`.
        self.stream.is_none().then(|| unsafe { &*ptr::from_ref(self.window()) })
    }

    /// Makes the window at least `need` long, which is at most [`MAX_RUN`]. Those bytes are `layout`
    /// from its part `first` on, so an error can name the field in which the input ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn require(&mut self, need: usize, layout: &Layout, first: usize) -> Done {
        if self.len < need {
            self.refill_or_fail(need, layout, first)?;
        }
        // SAFETY: both ways here have compared the two. Saying so carries the fact past the join,
        // so that the reads of a run need no checks of their own.
        unsafe { assert_unchecked(self.len >= need) };
        Ok(())
    }

    /// Succeeds only if the window is then `need` long. A reader comes here for every run, with
    /// nothing left over, so that case is kept short.
    #[cold]
    #[inline(never)]
    fn refill_or_fail(&mut self, need: usize, layout: &Layout, first: usize) -> Done {
        let is_usual = self.len == 0 && self.fence == UNFENCED;
        match if is_usual { self.next_chunk(need) } else { Ok(()) } {
            Ok(()) if self.len >= need => Ok(()),
            so_far => self.join_or_fail(so_far, need, layout, first),
        }
    }

    /// Goes on from what has happened `so_far`, and likewise succeeds only with `need` bytes.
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

    /// Extends the window to `need` bytes, if there are so many. The next `want` bytes are known to
    /// belong to the value, so a reader may be asked for them.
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

    /// Gathers `need` bytes from several chunks and makes them the window.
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

    /// Whether the window is the end of a `Buf`'s own chunk, so that [`share`](Self::share) may be
    /// called for as many bytes as remain.
    #[inline]
    pub(crate) fn can_share(&self) -> bool {
        // SAFETY: as in `remaining`.
        let stream = self.stream.map(|stream| unsafe { stream.as_ref() });
        stream.is_some_and(|own| own.is_buf && (self.len + self.hidden == 0 || !own.spilled))
    }

    /// Takes `len` bytes, which must not pass the fence, as the source's own `Bytes`.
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

    /// Keeps `bytes` alive for `'de`, so that an impl can borrow from any input. A slice has
    /// nowhere to keep them, and no need to.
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

    /// Gives up the window, so that it cannot dangle even if the source panics.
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

    /// Makes `window`, which the stream has just lent, the window.
    #[inline]
    fn show(&mut self, window: *const [u8]) {
        self.end = self.end.wrapping_add(window.len());
        self.limit = window.cast::<u8>().wrapping_add(window.len());
        self.len = window.len();
        self.hide();
    }
}
