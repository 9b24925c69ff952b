//! Checks a value without building it, by running the routines that decode it.

use core::marker::PhantomData;

use crate::decode::Reading;
use crate::decode::stack::with_room;
use crate::error::Done;
use crate::layout::Layout;
use crate::{Decoder, Error, XdrDecode, XdrView};

/// Checks a `T` and moves past it. One of fixed size is simply decoded, and the optimiser removes all
/// but the checks.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check<'a, T: XdrView<'a>>(decoder: &mut Decoder<'a>, max: u32) -> Done {
    if const { T::__LAYOUT.is_read_whole::<T>() } {
        discard(decoder.fixed::<T>(), |_| {})
    } else {
        T::__check(decoder, max)
    }
}

#[inline]
pub(super) fn by_decoding<'a, T: XdrDecode<'a>>(decoder: &mut Decoder<'a>, max: u32) -> Done {
    with_room!(T = T::__LAYOUT, decoder, discard(T::__decode_max(decoder, max), T::__unlink))
}

/// Drops a value that was decoded only to be checked.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn discard<T>(result: Result<T, Error>, unlink: impl FnOnce(&mut T)) -> Done {
    match result {
        Ok(mut value) => unlink(&mut value),
        Err(error) => return Err(error),
    }
    Ok(())
}

/// The reading that checks a `T` and builds `()`.
pub(crate) struct Checking<T>(PhantomData<T>);

impl<'a, T: XdrView<'a>> Reading<'a, ()> for Checking<T> {
    type Leaves = ();

    const LAYOUT: Layout = T::__LAYOUT;
    const COST: usize = 0;

    #[inline(always)]
    fn read(decoder: &mut Decoder<'a>, max: u32) -> Done {
        check::<T>(decoder, max)
    }

    /// This is called only for types of which any bytes are a value, so there is nothing to check.
    #[inline]
    fn read_fixed(_: &[u8], _: usize) -> Done {
        Ok(())
    }
}

impl<'a> Decoder<'a> {
    #[inline]
    pub(super) fn check_counted<T: XdrView<'a>>(&mut self, max: u32) -> Done {
        if const { T::__LAYOUT.byte } {
            return self.opaque_slice(max).map(drop);
        }
        let count = self.length(max)?;
        self.check_elements::<T>(count)
    }

    #[inline]
    pub(crate) fn check_elements<T: XdrView<'a>>(&mut self, count: usize) -> Done {
        if const { T::__LAYOUT.number } {
            self.expect_elements(count, const { T::__LAYOUT.min })?;
            return self.skip(count.saturating_mul(const { T::__LAYOUT.min }));
        }
        self.elements::<Checking<T>, ()>(count).map(drop)
    }

    pub(super) fn check_array<T: XdrView<'a>, const N: usize>(&mut self) -> Done {
        if const { T::__LAYOUT.byte } {
            self.borrow(N).map(drop)
        } else if const { T::__LAYOUT.number || <[T; N]>::__LAYOUT.on_heap } {
            self.check_elements::<T>(N)
        } else {
            self.array_in_place::<Checking<T>, (), N>().map(drop)
        }
    }
}
