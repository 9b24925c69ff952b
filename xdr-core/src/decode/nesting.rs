//! Keeps recursive types within `max_depth`.
//!
//! Take `enum Tree { Leaf, Branch(Box<Tree>) }`. Every four bytes of input can open another branch, so
//! a small message could make the decoder recurse until the stack overflows. The decoder therefore
//! counts *levels*: the steps by which a type could come back to itself. Those are a pointer, an
//! element of an array or list, and any call into the user's own code. A plain field is not a level,
//! since no struct can hold itself by value, and so most messages pay nothing.

use super::stack::Stack;
use crate::layout::Layout;
use crate::{Decoder, Error, ErrorKind, Options};

/// Which steps count as a level.
impl Layout {
    /// Whether an element of an array or list is a level, or a value that an impl by hand reads. A type
    /// of fixed size cannot be recursive.
    pub(crate) const fn is_level_among_others(&self) -> bool {
        !self.fixed
    }

    /// Whether the target of a pointer is a level. A huge array is read like a `Vec`, so its elements
    /// are the levels instead.
    pub(crate) const fn is_level_behind_pointer(&self) -> bool {
        !self.on_heap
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

/// Names a type, as `type_name` does.
type Name = fn() -> &'static str;

/// The types whose `try_from` conversions are in progress at one `depth`. A conversion is a level only
/// if its type is among them already, or if there is no room to remember it.
#[derive(Clone, Copy)]
struct Conversions {
    depth: u32,
    names: [Option<Name>; 8],
}

/// How deep a call is.
pub(crate) struct Nesting {
    pub(super) depth: u32,
    pub(super) stack: Stack,
    conversions: Option<Conversions>,
}

impl Nesting {
    /// For a value of this `size` in memory.
    #[inline]
    pub(crate) fn new(size: usize, depth: u32) -> Self {
        Self { depth, stack: Stack::new(size), conversions: None }
    }

    /// Notes that a type is being converted, and says whether that is a level.
    #[inline]
    fn convert(&mut self, name: Name) -> bool {
        let open = self.conversions.as_mut().filter(|open| open.depth == self.depth);
        let is_level = open.is_some();
        let mut places = open.into_iter().flat_map(|open| &mut open.names);
        if let Some(free @ None) = places.find(|other| other.is_none_or(|other| other() == name()))
        {
            *free = Some(name);
            return false;
        }
        let mut names: [Option<Name>; 8] = [None; 8];
        names[0] = Some(name);
        self.conversions =
            Some(Conversions { depth: self.depth.saturating_add(is_level.into()), names });
        is_level
    }
}

impl Decoder<'_> {
    /// Runs `read`, one level deeper if that `is_level`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested<R>(
        &mut self,
        is_level: bool,
        read: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        /// Leaves the level when it is dropped. That lets `read` return straight to the caller, so a
        /// debug build needs no copy of the result in this frame.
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
        if self.nesting.depth >= self.options.max_depth || self.may_lack_stack() {
            self.admit_level()?;
        }
        self.nesting.depth += 1;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn admit_level(&mut self) -> Result<(), Error> {
        self.options.deeper(self.nesting.depth, self.offset())?;
        self.find_room_for_level()
    }

    /// Runs `read` for the `try_from` conversion of `T`. That counts as a level only if `T` is being
    /// converted already, with no level in between.
    #[inline]
    pub(crate) fn converting<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        struct Conversion<'a, 'de>(&'a mut Decoder<'de>, Option<Conversions>);

        impl Drop for Conversion<'_, '_> {
            #[inline]
            fn drop(&mut self) {
                self.0.nesting.conversions = self.1;
            }
        }

        let before: Option<Conversions> = self.nesting.conversions;
        let is_level = self.nesting.convert(core::any::type_name::<T>);
        Conversion(self, before).0.nested(is_level, read)
    }
}
