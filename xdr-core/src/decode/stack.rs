//! Keeps a call within `max_stack`.
//!
//! A limit on depth is not enough, because frames differ in size. With `struct Node { table: [u32;
//! 4000], next: Vec<Node> }`, every level holds several copies of 16 KB, and far fewer than 500 levels
//! overflow a stack of 2 MiB.
//!
//! So the stack is measured at every level, as the distance from the decoder, which is a local of the
//! function that started the call. That is enough while frames are small, because the frame that passes
//! the limit still fits. The frame for a value of more than 2 KiB might not. Such a value is read in a
//! function of its own, which is called only after a check that there is room for it.

use core::ptr;

use crate::{Decoder, Error, ErrorKind};

/// The size in memory up to which the manual promises that a value is safe anywhere.
pub(crate) const PROMISED: usize = 64 << 10;
/// How many copies of a value may lie in the frames between two measurements. Rust cannot tell the size
/// of a frame before it is entered, so this is an estimate, which the test over generated types checks.
const COPIES: usize = if cfg!(debug_assertions) { 6 } else { 3 };
/// The first levels are always allowed, and `max_stack` counts from the last of them.
const FREE_LEVELS: u32 = 4;

/// Evaluates `$read`, which holds a `$ty` on the stack, if there is room for that.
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
    /// The size of the outermost value.
    outermost: usize,
    /// The stack that the outermost value's own frames take.
    own: usize,
    /// The stack at the last of the free levels.
    free: usize,
    /// The stack at the latest level, unless a large value has been entered since.
    previous: usize,
}

impl Stack {
    #[inline]
    pub(super) fn new(outermost: usize) -> Self {
        Self { outermost, own: 0, free: 0, previous: 0 }
    }
}

impl Decoder<'_> {
    /// A quick test of whether the stack is deep enough to be worth measuring. For most messages it is
    /// not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn may_lack_stack(&self) -> bool {
        here().wrapping_add(self.options.max_stack / 8) < ptr::from_ref(self).addr()
    }

    pub(super) fn find_room_for_level(&mut self) -> Result<(), Error> {
        let taken = self.taken();
        let depth = self.nesting.depth;
        let stack = &mut self.nesting.stack;
        // Nothing tells how large the frames of an impl by hand are. So assume that the next level
        // takes as much as the last one did.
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

    /// Runs `read`, which holds a large value of this `size`, in a frame of its own.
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

    /// The stack that the call has taken below the decoder.
    fn taken(&self) -> usize {
        ptr::from_ref(self).addr().saturating_sub(here())
    }

    /// How much stack is left for a value of this `size`.
    ///
    /// A call may use `max_stack` for its levels, and an extra allowance for its outermost value. If
    /// that value is larger than [`PROMISED`], the program has chosen it and must have a stack that
    /// holds it. So it is never refused, and no more than the allowance is counted for it when its
    /// smaller parts are read.
    fn room_for(&mut self, size: usize) -> usize {
        let taken = self.taken();
        let max_stack = self.options.max_stack;
        let is_outermost = self.nesting.depth == 0;
        let stack = &mut self.nesting.stack;
        if is_outermost {
            stack.outermost = stack.outermost.max(size);
            stack.own = taken;
        }
        let allowance = (max_stack / 4 * 3).max(PROMISED);
        // The frames that start the call, above the decoder, hold the outermost value too.
        let mut used = stack.outermost.saturating_mul(COPIES.div_ceil(2)).saturating_add(taken);
        if stack.outermost > PROMISED && is_outermost {
            return usize::MAX;
        } else if stack.outermost > PROMISED && size < stack.outermost {
            used = used.min(taken.saturating_sub(stack.own).saturating_add(allowance));
        }
        max_stack.saturating_add(allowance).saturating_sub(used)
    }

    fn out_of_stack(&self, size: usize) -> Error {
        Error::new(ErrorKind::StackLimit { limit: self.options.max_stack, size }, self.offset())
    }
}
