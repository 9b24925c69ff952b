//! Keeps nesting within the depth limit and the stack.
//!
//! The stack is measured at every level. That is enough while frames are small, since the one that
//! passes the limit still fits. A *large* value's frames might not, so they are kept apart from
//! their caller's, and entered only if there is room for them.

use crate::layout::Layout;
use crate::{Decoder, Error, ErrorKind, XdrDecode};

/// The size in memory past which a value is large.
const LARGE: usize = 2 << 10;
/// The size in memory past which an array is built on the heap.
const HUGE: usize = 16 << 10;
/// How many copies of a value the frames that decode it may hold, those of its parts aside.
const COPIES: usize = if cfg!(debug_assertions) { 6 } else { 3 };
/// Likewise for an array of bytes or numbers, which has no parts.
const FLAT_COPIES: usize = 2;
/// Likewise for the frames of a call and its caller, which hold the outermost value.
const OUTERMOST_COPIES: usize = COPIES + 2;
/// The levels that any message may have. `max_stack` is for those that follow.
const FREE_LEVELS: u32 = 4;
/// The levels that a check may have before its stack is measured.
const LIGHT_LEVELS: u32 = 12;
/// The least stack that the free levels and one large value may take, beyond `max_stack`.
const MIN_ALLOWANCE: usize = 64 << 10;

pub(crate) const fn is_large<T>() -> bool {
    size_of::<T>() > LARGE
}

pub(crate) const fn is_huge<T>() -> bool {
    size_of::<T>() > HUGE
}

/// The stack that reading a value may take before the next measurement, or 0 if it is not large.
pub(crate) const fn room<T>(layout: Layout) -> usize {
    let copies = if layout.flat { FLAT_COPIES } else { COPIES };
    if is_large::<T>() { size_of::<T>().saturating_mul(copies) } else { 0 }
}

/// Evaluates `$read`, which holds a `$ty` on the stack, if there is room for that.
///
/// A function would cost every small value one more frame in a debug build.
macro_rules! with_room {
    (any $ty:ty, $decoder:ident, $read:expr) => {
        with_room!($ty = $crate::layout::Layout::UNKNOWN, $decoder, $read)
    };
    ($ty:ty, $decoder:ident, $read:expr) => {
        with_room!($ty = <$ty as $crate::XdrDecode>::__LAYOUT, $decoder, $read)
    };
    ($ty:ty = $layout:expr, $decoder:ident, $read:expr) => {
        if const { $crate::decode::stack::is_large::<$ty>() } {
            $decoder.apart(const { $crate::decode::stack::room::<$ty>($layout) }, |$decoder| $read)
        } else {
            $read
        }
    };
}

pub(crate) use with_room;

/// How deep a call is. The addresses are 0 until they are measured.
pub(super) struct Nesting {
    depth: u32,
    /// The size of the outermost value, whose frames lie above `top`.
    outermost: usize,
    /// The highest address measured.
    top: usize,
    /// The address at the last of the free levels.
    free_end: usize,
    /// The address at the latest level, unless a large value has been entered since.
    previous: usize,
}

impl Nesting {
    #[inline]
    pub(super) fn new(outermost: usize, depth: u32) -> Self {
        Self { depth, outermost, top: 0, free_end: 0, previous: 0 }
    }
}

impl<'de> Decoder<'de> {
    /// Runs `read` one level deeper.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested<R>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        /// Leaves the level after `read` has returned, so that its result need not be held here.
        struct Level<'a, 'de>(&'a mut Decoder<'de>);

        impl Drop for Level<'_, '_> {
            #[inline]
            fn drop(&mut self) {
                self.0.nesting.depth -= 1;
            }
        }

        self.measure(None)?;
        self.nesting.depth += 1;
        read(Level(self).0)
    }

    /// [`nested`](Self::nested) for frames that hold no values, whose first levels need no measuring.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested_lightly(
        &mut self,
        pass: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.nesting.depth >= self.options.max_depth.min(LIGHT_LEVELS) {
            self.measure(None)?;
        }
        self.nesting.depth += 1;
        let result = pass(self);
        self.nesting.depth -= 1;
        result
    }

    /// Runs `read`, which reads values of `T`. If their size is fixed they cannot be recursive.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested_unless_fixed<T: XdrDecode<'de>, R>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        if const { T::__LAYOUT.fixed } { read(self) } else { self.nested(read) }
    }

    /// Runs `read`, which holds a large value and may take so much `room`, in a frame of its own.
    #[inline]
    pub(crate) fn apart<R>(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        #[inline(never)]
        fn call<D, R>(decoder: D, read: impl FnOnce(D) -> R) -> R {
            read(decoder)
        }

        match self.measure(Some(room)) {
            Ok(()) => call(self, read),
            Err(error) => Err(error),
        }
    }

    /// Checks that there is the room that a `large` value needs, or else for one more level.
    ///
    /// Never inlined, so that every measurement is of the same local.
    #[inline(never)]
    fn measure(&mut self, large: Option<usize>) -> Result<(), Error> {
        let marker = 0_u8;
        let here = (&raw const marker).addr();
        let (max_stack, nesting) = (self.options.max_stack, &mut self.nesting);
        nesting.top = nesting.top.max(here);
        let used =
            (nesting.top - here).saturating_add(nesting.outermost.saturating_mul(OUTERMOST_COPIES));
        let most = max_stack.saturating_add((max_stack / 4 * 3).max(MIN_ALLOWANCE));
        let fits = |more: usize| used.saturating_add(more) <= most;

        let has_room = if let Some(room) = large {
            nesting.previous = 0;
            // The outermost value's own parts are the program's choice, as is its stack.
            nesting.depth == 0 || fits(room)
        } else if nesting.depth >= self.options.max_depth {
            let limit = self.options.max_depth;
            return Err(Error::new(ErrorKind::DepthLimit { limit }, self.offset()));
        } else {
            // A hand-written impl can have large frames unannounced, so expect the last again.
            let step = core::mem::replace(&mut nesting.previous, here).saturating_sub(here);
            // A view can start below the free levels.
            if nesting.depth == FREE_LEVELS || nesting.free_end == 0 {
                nesting.free_end = here;
            }
            match nesting.depth {
                ..FREE_LEVELS => step < MIN_ALLOWANCE || fits(step),
                _ => nesting.free_end.saturating_sub(here) <= max_stack && fits(step),
            }
        };
        if has_room {
            return Ok(());
        }
        Err(Error::new(ErrorKind::StackLimit { limit: max_stack }, self.offset()))
    }
}
