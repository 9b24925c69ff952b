//! Values that are read into something else: an `Option`, a `Box`, an `Rc` or an `Arc`.

use alloc::boxed::Box;
use core::ops::Deref;

use super::Reading;
use super::stack::with_room;
use crate::layout::is_large;
use crate::{Decoder, Error};

// The next two functions are separate for the sake of debug builds, which copy a `T` at each move. Here
// those copies lie in a frame that ends before any recursion.

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn moved_to<T, P: From<T>>(result: Result<T, Error>) -> Result<P, Error> {
    match result {
        Ok(value) => Ok(P::from(value)),
        Err(error) => Err(error),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn none<T>() -> Result<Option<T>, Error> {
    Ok(None)
}

impl<'de> Decoder<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn optional<R: Reading<'de, T>, T>(&mut self, max: u32) -> Result<Option<T>, Error> {
        let decoder = self;
        if decoder.fixed::<bool>()? {
            moved_to(with_room!(T = R::LAYOUT, decoder, R::read(decoder, max)))
        } else {
            none()
        }
    }

    /// Reads a `T`, one level deeper, and moves it into a box.
    #[inline]
    pub(crate) fn boxed<R: Reading<'de, T>, T>(&mut self, max: u32) -> Result<Box<T>, Error> {
        self.charge(R::COST)?;
        self.nested(const { R::LAYOUT.is_level_behind_pointer() }, |decoder| {
            with_room!(T = R::LAYOUT, decoder, moved_to(R::read(decoder, max)))
        })
    }

    /// The same for any pointer. With `COUNTS` bytes of reference counts, a large value moves once more.
    #[inline(always)]
    pub(crate) fn pointer<R: Reading<'de, T>, T, P, const COUNTS: usize>(
        &mut self,
        max: u32,
    ) -> Result<P, Error>
    where
        P: From<T> + From<Box<T>>,
    {
        if const { COUNTS == 0 } {
            return moved_to(R::read_boxed(self, max));
        }
        self.charge(size_of::<T>() + COUNTS)?;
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

    /// Moves what a `Vec` or a `String` holds behind a pointer. With `counts` that is a second allocation.
    pub(crate) fn slice_pointer<T: Deref, P: From<T>>(
        &mut self,
        mut owner: T,
        counts: usize,
        unlink: impl FnOnce(&mut T),
    ) -> Result<P, Error> {
        if counts != 0 {
            self.charge(size_of_val(&*owner) + counts).inspect_err(|_| unlink(&mut owner))?;
        }
        Ok(owner.into())
    }
}
