//! What a level of nesting is, and how levels keep within the depth limit.

use super::stack::Stack;
use crate::layout::Layout;
use crate::{Decoder, Error, ErrorKind, Options};

/// What can make a type recursive is a level. So is all that the user's code leads to.
impl Layout {
    /// For an element of an array or list, or what an impl by hand asks for.
    pub(crate) const fn is_level_among_others(&self) -> bool {
        !self.fixed
    }

    /// An array on the heap is read as a `Vec` is, so its elements decide.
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

/// The types that are being converted, with no level between them. A ninth is a level of its own.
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

    /// Runs `read` for a conversion of `T`. That is a level only if `T` has come back to itself
    /// without one.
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
