//! Lets an encoder write to any output in the same way.
//!
//! The encoder writes into a *window*, which is the free space in the output's current chunk. It
//! asks for that space once, and *commits* it once by telling the output how much has been filled.
//! `BufMut` offers that only through `unsafe`, and a safe `put_slice` for each group of fields
//! takes twice as long.
//!
//! This file has the window. Read `sink.rs` next, which gets new windows from a `BufMut`.

mod draft;
mod gather;
mod sink;

use core::hint::assert_unchecked;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::slice;

use bytes::Bytes;

pub(crate) use self::draft::measure;
pub(crate) use self::gather::{Shares, gather};
use self::sink::Sink;
pub(crate) use self::sink::{Write, append, append_fixed};
use super::copy::copy;
use super::swap;
use super::wide::widely;
use crate::error::Done;
use crate::layout::{MAX_RUN, padded};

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
/// it are valid for writing. The rest of its `lent` bytes is initialised, and nothing uninitialised is
/// ever written.
pub(crate) struct Output<'a> {
    /// The address just past the window. The end is stored, and not the start, so that a write
    /// changes only `room`.
    limit: *mut u8,
    room: usize,
    /// The offset of the end of the window.
    end: usize,
    sink: NonNull<dyn Sink + 'a>,
    /// The length of the window.
    lent: usize,
    /// Whether what does not fit the first window is thrown away, and so need not be converted.
    is_draft: bool,
    /// Whether the sink takes `Bytes` without a copy.
    shares: bool,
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
            lent: room,
            is_draft: false,
            shares: false,
            lifetime: PhantomData,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn offset(&self) -> usize {
        self.end.wrapping_sub(self.room)
    }

    /// Makes room for `need` bytes, or for [`MAX_RUN`] if that is less.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn require(&mut self, need: usize) -> Done {
        let need = if need < MAX_RUN { need } else { MAX_RUN };
        if self.room < need {
            self.turn(&[], need)?;
        }
        // SAFETY: just compared, or promised by `Sink::turn`. Saying so lets the writes of a run
        // go without checks of their own.
        unsafe { assert_unchecked(self.room >= need) };
        Ok(())
    }

    /// Commits the window, writes `bytes` after it, and gets a new window with room for `need`
    /// bytes.
    #[cold]
    #[inline(never)]
    fn turn(&mut self, bytes: &[u8], need: usize) -> Done {
        self.end = self.offset();
        let unused = core::mem::take(&mut self.room);
        self.lent = 0;
        // SAFETY: the sink is ours for `'a`, and the invariant is its precondition. `room` is 0,
        // so the old window stays unused if the sink fails or panics.
        let window = unsafe { self.sink.as_mut().turn(unused, bytes, need)? };
        self.limit = window.cast::<u8>().wrapping_add(window.len());
        self.room = window.len();
        self.lent = window.len();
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
    pub(crate) fn put(&mut self, len: usize, write: impl FnOnce(&mut [u8])) -> Done {
        let len = if len < MAX_RUN { len } else { MAX_RUN };
        self.require(len)?;
        // SAFETY: there is room, and `zeroed` initialises it.
        unsafe { self.fill(len, |to| write(zeroed(to, len))) };
        Ok(())
    }

    /// Lets `write` fill in `len()` bytes for each of the `items` that there is room for, and returns
    /// how many that was. The length is a function so that it is a constant in the loop.
    #[inline]
    pub(crate) fn put_each<T>(
        &mut self,
        items: &[T],
        len: impl Fn() -> usize,
        write: impl Fn(&T, &mut [u8]),
    ) -> usize {
        // SAFETY: the rest of the window, which is valid for writing, and ours until the call ends.
        let room: &mut [MaybeUninit<u8>] =
            unsafe { slice::from_raw_parts_mut(self.limit.sub(self.room).cast(), self.room) };
        let (count, len): (usize, usize) = widely(
            items,
            room,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |items, room| {
                let len = len();
                for (item, place) in items.iter().zip(room.chunks_exact_mut(len)) {
                    // SAFETY: `place` is that long, and is not used again.
                    write(item, unsafe { zeroed(place.as_mut_ptr().cast(), len) });
                }
                (items.len().min(room.len() / len), len)
            },
        );
        self.room -= count * len;
        count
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

    #[inline]
    pub(crate) fn put_unpadded(&mut self, bytes: &[u8]) -> Done {
        if bytes.len() > self.room {
            return self.turn(bytes, 0);
        }
        // SAFETY: there is room, and the window cannot overlap a shared borrow.
        unsafe { self.fill(bytes.len(), |to| copy(bytes, to)) };
        Ok(())
    }

    /// Writes `bytes` with no padding, by sharing them if the sink can.
    pub(crate) fn put_shared(&mut self, bytes: &Bytes) -> Done {
        if !self.shares {
            return self.put_unpadded(bytes);
        } else if self.is_draft {
            return self.turn(bytes, 0);
        }
        // SAFETY: the sink is ours for `'a`. One that shares has its windows on the heap, so
        // borrowing it leaves the window valid.
        unsafe { self.sink.as_mut() }.share(self.room, bytes);
        self.end = self.end.saturating_add(bytes.len());
        Ok(())
    }

    /// Writes `bytes` and their padding.
    pub(crate) fn put_padded(&mut self, bytes: &[u8]) -> Done {
        let (words, tail) = bytes.split_at(bytes.len() & !3);
        self.put_unpadded(words)?;
        self.put(padded(tail.len()), |word| word[..tail.len()].copy_from_slice(tail))
    }

    /// Writes numbers of `width` bytes each in big-endian order. `numbers` is their memory, in the
    /// machine's order.
    pub(crate) fn put_numbers(&mut self, mut numbers: &[u8], width: usize) -> Done {
        let width = if width == 8 { 8 } else { 4 };
        while numbers.len() >= width {
            if self.is_draft && numbers.len() > self.room {
                self.turn(&[], 0)?;
                self.end = self.end.saturating_add(numbers.len());
                break;
            }
            self.require(width)?;
            let (now, later) = numbers.split_at(numbers.len().min(self.room) & !(width - 1));
            // SAFETY: `now` fits the window. It is whole numbers, so `write` initialises all of it.
            unsafe {
                self.fill(now.len(), |to| {
                    swap::write(slice::from_raw_parts_mut(to.cast(), now.len()), now, width)
                })
            };
            numbers = later;
        }
        Ok(())
    }
}
