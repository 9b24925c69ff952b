//! `Box`, `Rc` and `Arc`.

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::ops::Deref;

use super::Reading;
use super::stack::with_room;
use crate::layout::is_large;
use crate::{Decoder, Error};

/// A pointer that owns its target.
pub(crate) trait Pointer: Deref {
    /// The size of the reference counts that precede the target. With them a slice, a string or a
    /// large value needs a second allocation.
    const COUNTS: usize = 2 * size_of::<usize>();

    /// The target of a pointer that is not shared, as a new one is not.
    fn unique(&mut self) -> Option<&mut Self::Target>;
}

impl<T: ?Sized> Pointer for Box<T> {
    const COUNTS: usize = 0;

    fn unique(&mut self) -> Option<&mut T> {
        Some(self)
    }
}

impl<T: ?Sized> Pointer for Rc<T> {
    fn unique(&mut self) -> Option<&mut T> {
        Self::get_mut(self)
    }
}

#[cfg(target_has_atomic = "ptr")]
impl<T: ?Sized> Pointer for alloc::sync::Arc<T> {
    fn unique(&mut self) -> Option<&mut T> {
        Self::get_mut(self)
    }
}

/// Apart, so that a debug build's copies are not in a frame that recurses.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn moved_to<T, P: From<T>>(result: Result<T, Error>) -> Result<P, Error> {
    match result {
        Ok(value) => Ok(P::from(value)),
        Err(error) => Err(error),
    }
}

impl<'de> Decoder<'de> {
    /// Reads a `T`, one level deeper, and moves it into a box.
    #[inline]
    pub(crate) fn boxed<R: Reading<'de, T>, T>(&mut self, max: u32) -> Result<Box<T>, Error> {
        self.charge(R::COST)?;
        self.nested(const { R::LAYOUT.is_level_behind_pointer() }, |decoder| {
            with_room!(T = R::LAYOUT, decoder, moved_to(R::read(decoder, max)))
        })
    }

    /// The same for any pointer.
    #[inline(always)]
    pub(crate) fn pointer<R: Reading<'de, T>, T, P>(&mut self, max: u32) -> Result<P, Error>
    where
        P: Pointer + From<T> + From<Box<T>>,
    {
        if const { P::COUNTS == 0 } {
            return moved_to(R::read_boxed(self, max));
        }
        self.charge(size_of::<T>() + P::COUNTS)?;
        if const { is_large::<T>() } {
            let target: Box<T> = R::read_boxed(self, max)?;
            self.refund(size_of::<T>());
            Ok(target.into())
        } else {
            self.nested(const { R::LAYOUT.is_level_behind_pointer() }, |decoder| {
                moved_to(R::read(decoder, max))
            })
        }
    }

    /// Reads a `Vec` or a `String`, and moves what it holds behind a pointer.
    pub(crate) fn slice_pointer<R: Reading<'de, T>, T: Deref, P: Pointer + From<T>>(
        &mut self,
        max: u32,
    ) -> Result<P, Error> {
        let mut owner: T = R::read(self, max)?;
        if P::COUNTS != 0 {
            self.charge(size_of_val(&*owner) + P::COUNTS).inspect_err(|_| R::unlink(&mut owner))?;
        }
        Ok(owner.into())
    }
}
