//! How a call keeps within the stack.
//!
//! The stack is measured at every level, in bytes below the decoder, which is a local of the function
//! that starts the call. That is enough while frames are small, since the one that passes the limit
//! still fits. A *large* value's frames might not, so they are kept apart from their caller's, and
//! entered only if there is room for them.

use core::ptr;

use crate::{Decoder, Error, ErrorKind};

/// The size in memory up to which the manual promises that a value is safe anywhere.
pub(crate) const PROMISED: usize = 64 << 10;
/// How many copies of a value may lie in the frames between two measurements. No function can ask
/// for the size of a frame that it has not entered, so the test over generated types upholds this.
const COPIES: usize = if cfg!(debug_assertions) { 6 } else { 3 };
/// The levels that any message may have. `max_stack` is for those that follow.
const FREE_LEVELS: u32 = 4;

/// Evaluates `$read`, which holds a `$ty` on the stack, if there is room for that.
///
/// A function would cost every small value one more frame in a debug build.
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

/// What has been measured. 0 is not yet.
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
    /// Most messages end long before the stack could matter, and are spared its accounts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn may_lack_stack(&self) -> bool {
        here().wrapping_add(self.options.max_stack / 8) < ptr::from_ref(self).addr()
    }

    pub(super) fn find_room_for_level(&mut self) -> Result<(), Error> {
        let taken = self.taken();
        let depth = self.nesting.depth;
        let stack = &mut self.nesting.stack;
        // An impl by hand can have large frames unannounced, so expect the last step again.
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

        // An array of numbers has no parts, so it lies only where it is filled and where it goes.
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

    /// The stack that is left for a part of this `size`.
    ///
    /// A call has `max_stack` for its levels, and an allowance for its outermost value. A value beyond
    /// the promise is the program's own choice, and so is a stack that holds it. Such a value is never
    /// refused, and its smaller parts count it as no more than the allowance.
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
