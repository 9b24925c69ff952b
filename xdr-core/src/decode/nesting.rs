//! What a level of nesting is, and how levels keep within the depth limit and the stack.
//!
//! The stack is measured at every level. That is enough while frames are small, since the one that
//! passes the limit still fits. A *large* value's frames might not, so they are kept apart from
//! their caller's, and entered only if there is room for them.

use core::ptr;

use crate::layout::Layout;
use crate::{Decoder, Error, ErrorKind, Options};

/// The size in memory past which a value is large.
const LARGE: usize = 2 << 10;
/// The size in memory up to which the manual promises that a value is safe anywhere.
pub(crate) const PROMISED: usize = 64 << 10;
/// How many copies of a value may lie in the frames between two measurements. No function can ask
/// for the size of a frame that it has not entered, so the test over generated types upholds this.
const COPIES: usize = if cfg!(debug_assertions) { 6 } else { 3 };
/// The levels that any message may have. `max_stack` is for those that follow.
const FREE_LEVELS: u32 = 4;

/// The way into a value, which decides whether it lies a level deeper.
#[derive(Clone, Copy)]
pub(crate) enum Way {
    /// It is an element of an array or list, or an impl by hand asks for it.
    Among(&'static Layout),
    /// It is behind a pointer.
    Behind(&'static Layout),
    /// The user's code leads there, so nothing is known.
    Unknown,
}

impl Way {
    pub(crate) const fn is_level(self) -> bool {
        match self {
            // What has a fixed size cannot be recursive.
            Self::Among(layout) => !layout.fixed,
            // Such an array is read as a `Vec` is, so its elements decide.
            Self::Behind(layout) => !layout.on_heap,
            Self::Unknown => true,
        }
    }
}

impl Options {
    /// The level after `depth`, for a value at `offset`.
    #[inline]
    pub(crate) fn deeper(&self, depth: u32, offset: usize) -> Result<u32, Error> {
        match self.max_depth {
            limit if depth >= limit => Err(Error::new(ErrorKind::DepthLimit { limit }, offset)),
            _ => Ok(depth + 1),
        }
    }
}

pub(crate) const fn is_large<T>() -> bool {
    size_of::<T>() > LARGE
}

/// Evaluates `$read`, which holds a `$ty` on the stack, if there is room for that.
///
/// A function would cost every small value one more frame in a debug build.
macro_rules! with_room {
    (any $ty:ty, $decoder:ident, $read:expr) => {
        with_room!($ty = false, $decoder, $read)
    };
    ($ty:ty, $decoder:ident, $read:expr) => {
        with_room!($ty = <$ty as $crate::XdrDecode>::__LAYOUT.flat, $decoder, $read)
    };
    ($ty:ty = $is_flat:expr, $decoder:ident, $read:expr) => {
        if const { $crate::decode::nesting::is_large::<$ty>() } {
            $decoder.apart(size_of::<$ty>(), const { $is_flat }, |$decoder| $read)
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

/// How deep a call is. The stack is counted in bytes below the decoder, and 0 is not yet measured.
#[derive(Default)]
pub(super) struct Nesting {
    depth: u32,
    /// The depth at which `conversions` were entered.
    converted_at: u32,
    /// A Bloom filter of the types that are being converted, with no level between them.
    conversions: u64,
    /// The size of the outermost value.
    outermost: usize,
    /// The stack that the outermost value's own frames take.
    own: usize,
    /// The stack at the last of the free levels.
    free: usize,
    /// The stack at the latest level, unless a large value has been entered since.
    previous: usize,
}

impl Nesting {
    #[inline]
    pub(super) fn new(outermost: usize, depth: u32) -> Self {
        Self { depth, outermost, ..Self::default() }
    }
}

impl Decoder<'_> {
    /// Runs `read`, one level deeper if the [`Way`] there `is_level`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested<R>(
        &mut self,
        is_level: bool,
        read: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        /// Leaves the level after `read` has returned, so that its result need not be held here.
        struct Level<'a, 'de>(&'a mut Decoder<'de>, u32);

        impl Drop for Level<'_, '_> {
            #[inline]
            fn drop(&mut self) {
                self.0.nesting.depth -= self.1;
            }
        }

        if is_level {
            self.descend()?;
        }
        read(Level(self, is_level.into()).0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend(&mut self) -> Result<(), Error> {
        // Most messages end long before the stack could matter.
        let is_far = here().wrapping_add(self.options.max_stack / 8) < ptr::from_ref(self).addr();
        if self.nesting.depth >= self.options.max_depth || is_far {
            self.admit_level()?;
        }
        self.nesting.depth += 1;
        Ok(())
    }

    /// Runs `read` for a conversion of the type whose name has this `hash`. That is a level only if
    /// the type has come back to itself without one.
    #[inline]
    pub(crate) fn converting<R>(
        &mut self,
        hash: u64,
        read: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        struct Conversion<'a, 'de>(&'a mut Decoder<'de>, (u32, u64));

        impl Drop for Conversion<'_, '_> {
            #[inline]
            fn drop(&mut self) {
                (self.0.nesting.converted_at, self.0.nesting.conversions) = self.1;
            }
        }

        let Nesting { depth, converted_at, conversions, .. } = self.nesting;
        let bits: u64 = 1 << (hash % 64) | 1 << ((hash >> 32) % 64);
        let open: u64 = if converted_at == depth { conversions } else { 0 };
        let is_level = open & bits == bits;
        self.nesting.converted_at = depth.saturating_add(is_level.into());
        self.nesting.conversions = if is_level { bits } else { open | bits };
        Conversion(self, (converted_at, conversions)).0.nested(is_level, read)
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
        match self.admit_value(size, size.saturating_mul(if is_flat { 2 } else { COPIES })) {
            Ok(()) => call(self, read),
            Err(error) => Err(error),
        }
    }

    /// The stack that the call has taken. A decoder is a local of the function that starts the call.
    fn stack(&self) -> usize {
        ptr::from_ref(self).addr().saturating_sub(here())
    }

    #[cold]
    #[inline(never)]
    fn admit_level(&mut self) -> Result<(), Error> {
        self.options.deeper(self.nesting.depth, self.offset())?;
        let (stack, nesting) = (self.stack(), &mut self.nesting);
        // An impl by hand can have large frames unannounced, so expect the last step again.
        let step: usize = match core::mem::replace(&mut nesting.previous, stack) {
            0 => 0,
            previous => stack.saturating_sub(previous),
        };
        if nesting.depth <= FREE_LEVELS || nesting.free == 0 {
            nesting.free = stack;
        }
        let is_free = nesting.depth < FREE_LEVELS && step < PROMISED;
        let is_shallow = stack.saturating_sub(nesting.free) <= self.options.max_stack;
        let fits = self.fits(0, step);
        if is_free || (is_shallow && fits) { Ok(()) } else { Err(self.out_of_stack(0)) }
    }

    #[inline(never)]
    fn admit_value(&mut self, size: usize, room: usize) -> Result<(), Error> {
        self.nesting.previous = 0;
        if self.fits(size, room) { Ok(()) } else { Err(self.out_of_stack(size)) }
    }

    /// Whether so much more `room` is left, for a part of this `size`.
    fn fits(&mut self, size: usize, room: usize) -> bool {
        let (stack, max_stack, nesting) = (self.stack(), self.options.max_stack, &mut self.nesting);
        if nesting.depth == 0 {
            (nesting.outermost, nesting.own) = (nesting.outermost.max(size), stack);
        }
        let allowance: usize = (max_stack / 4 * 3).max(PROMISED);
        // The frames that start the call, and the caller's, hold the outermost value too.
        let above: usize = nesting.outermost.saturating_mul(COPIES.div_ceil(2));
        // A value beyond the promise is the program's own choice, as is the stack that it needs.
        let excused: usize = match nesting.depth {
            _ if nesting.outermost <= PROMISED => 0,
            0 => return true,
            _ if size >= nesting.outermost => 0,
            _ => above.saturating_add(nesting.own).saturating_sub(allowance),
        };
        let needed: usize = stack.saturating_add(above).saturating_add(room);
        needed.saturating_sub(excused) <= max_stack.saturating_add(allowance)
    }

    fn out_of_stack(&self, size: usize) -> Error {
        Error::new(ErrorKind::StackLimit { limit: self.options.max_stack, size }, self.offset())
    }
}
