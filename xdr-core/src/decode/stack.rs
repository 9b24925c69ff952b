//! Keeps a decoding call within `max_stack`, so that deep input gives an error and not a stack
//! overflow.
//!
//! A limit on depth is not enough, because frames differ in size. With `struct Node { table: [u32;
//! 4000], next: Vec<Node> }`, every level holds several copies of 16 KB, and far fewer than 500 levels
//! overflow a stack of 2 MiB.
//!
//! So the stack in use is measured, as the distance from the decoder, which is a local of the
//! function that started the call. Once that passes an eighth of `max_stack`, it is checked at each
//! *level*, which is a step of the nesting that `max_depth` counts.
//!
//! That is enough while frames are small, because the frame that passes the limit still fits in the
//! thread's stack. The frame for a *large* value, one of more than 2 KiB, might not. Such a value
//! is read in a function of its own, which is called only after a check that there is room for it.

use core::ptr;

use crate::{Decoder, Error, ErrorKind};

/// The manual's promise that decoding does not overflow the stack covers values of up to this size
/// in memory.
pub(crate) const PROMISED: usize = 64 << 10;
/// How many copies of a value may lie in the frames between two measurements. Rust cannot tell the size
/// of a frame before it is entered, so this is an estimate, which the test over generated types checks.
const COPIES: usize = if cfg!(debug_assertions) { 6 } else { 3 };
/// How many of the outer levels are not counted against `max_stack`, so that a small limit still
/// lets a shallow message through. Such a level can still be refused if the frames of the level
/// before it took [`PROMISED`] bytes or more.
const FREE_LEVELS: u32 = 4;

/// Evaluates `$read`, which holds a `$ty` on the stack. If that type is large, this first checks
/// that there is room, and gives an error if not. Passing the type's `$layout` lets an array of
/// bytes or numbers ask for less room.
///
/// This is a macro because a debug build does not inline. As a function it would add a frame to every
/// value, and so lower the depth that fits in the stack.
macro_rules! with_room {
    ($ty:ty, $decoder:ident, $read:expr) => {
        with_room!($ty = $crate::layout::Layout::UNKNOWN, $decoder, $read)
    };
    ($ty:ty = $layout:expr, $decoder:ident, $read:expr) => {
        if const { $crate::layout::is_large::<$ty>() } {
            $decoder.apart(size_of::<$ty>(), const { $layout.flat }, |$decoder| $read)
        } else {
            $read
        }
    };
}

pub(crate) use with_room;

/// An address in the present frame.
#[cfg_attr(not(debug_assertions), inline(always))]
fn here() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// The measurements so far, in bytes. Each is 0 until it has been taken.
pub(super) struct Stack {
    /// The size in memory of the outermost value, or of a larger one that was read outside any
    /// level.
    outermost: usize,
    /// How much stack was in use at the latest check outside any level. The frames of the outermost
    /// value took that much.
    outermost_frames: usize,
    /// How much stack was in use at the end of the [`FREE_LEVELS`], or at the first level that was
    /// checked if that came later. `max_stack` counts from there.
    free: usize,
    /// How much stack was in use at the latest level that was checked. Entering a large value
    /// resets it, so that the frame of that value is not mistaken for the cost of a level.
    previous: usize,
}

impl Stack {
    #[inline]
    pub(super) fn new(outermost: usize) -> Self {
        Self { outermost, outermost_frames: 0, free: 0, previous: 0 }
    }
}

impl Decoder<'_> {
    /// Whether more than an eighth of `max_stack` is in use. Most messages never come so far, and
    /// this one comparison spares them the full check.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn may_lack_stack(&self) -> bool {
        here().wrapping_add(self.options.max_stack / 8) < ptr::from_ref(self).addr()
    }

    /// Fails if the levels so far have used up `max_stack`, or if one more would probably not fit.
    pub(super) fn find_room_for_level(&mut self) -> Result<(), Error> {
        let taken = self.taken();
        let depth = self.nesting.depth;
        let stack = &mut self.nesting.stack;
        // The size of a hand-written impl's frames cannot be known in advance. So assume that the
        // next level takes as much as the last one did.
        let step = match core::mem::replace(&mut stack.previous, taken) {
            0 => 0,
            previous => taken.saturating_sub(previous),
        };
        if depth <= FREE_LEVELS || stack.free == 0 {
            stack.free = taken;
        }
        let is_free = depth < FREE_LEVELS && step < PROMISED;
        let is_shallow = taken.saturating_sub(stack.free) <= self.options.max_stack;
        let fits = step <= self.room_for(0);
        if is_free || (is_shallow && fits) { Ok(()) } else { Err(self.out_of_stack(0)) }
    }

    /// Checks that there is room for a large value of this `size`, and then calls `read` in a frame
    /// of its own. If `read` were inlined, its frame would be taken before the check ran. `is_flat`
    /// says that the value is an array of bytes or numbers.
    #[inline]
    pub(crate) fn apart<R>(
        &mut self,
        size: usize,
        is_flat: bool,
        read: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        #[inline(never)]
        fn call<D, R>(decoder: D, read: impl FnOnce(D) -> R) -> R {
            read(decoder)
        }

        // An array of numbers is filled in place, so the stack holds only that copy and the result.
        match self.find_room_for_value(size, if is_flat { 2 } else { COPIES }) {
            Ok(()) => call(self, read),
            Err(error) => Err(error),
        }
    }

    #[inline(never)]
    fn find_room_for_value(&mut self, size: usize, copies: usize) -> Result<(), Error> {
        self.nesting.stack.previous = 0;
        let fits = size.saturating_mul(copies) <= self.room_for(size);
        if fits { Ok(()) } else { Err(self.out_of_stack(size)) }
    }

    /// How many bytes of stack lie between the decoder and the present frame. This assumes that the
    /// stack grows downwards.
    fn taken(&self) -> usize {
        ptr::from_ref(self).addr().saturating_sub(here())
    }

    /// How much stack is left for a value of this `size`, or for a level if `size` is 0.
    ///
    /// A call may use `max_stack` for its levels, and an extra allowance for its outermost value.
    /// The program chose the type of that value, and the input did not. So if it is larger than
    /// [`PROMISED`], the program must provide a stack that holds it, and it is never refused. While
    /// its smaller parts are read, it counts for no more than the allowance, so that it does not
    /// use up their room.
    fn room_for(&mut self, size: usize) -> usize {
        let taken = self.taken();
        let max_stack = self.options.max_stack;
        let is_outermost = self.nesting.depth == 0;
        let stack = &mut self.nesting.stack;
        if is_outermost {
            stack.outermost = stack.outermost.max(size);
            stack.outermost_frames = taken;
        }
        let allowance = (max_stack / 4 * 3).max(PROMISED);
        // `taken` misses the frames that started the call, because they lie above the decoder. They
        // hold copies of the outermost value too, so an estimate for those is added.
        let mut used = stack.outermost.saturating_mul(COPIES.div_ceil(2)).saturating_add(taken);
        if stack.outermost > PROMISED && is_outermost {
            return usize::MAX;
        } else if stack.outermost > PROMISED && size < stack.outermost {
            used = used.min(taken.saturating_sub(stack.outermost_frames).saturating_add(allowance));
        }
        max_stack.saturating_add(allowance).saturating_sub(used)
    }

    fn out_of_stack(&self, size: usize) -> Error {
        Error::new(ErrorKind::StackLimit { limit: self.options.max_stack, size }, self.offset())
    }
}
