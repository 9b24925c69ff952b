//! Passing over sequences, in the loops that decode them.

use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::derived::check;
use crate::decode::{Keeper, Price};
use crate::layout::{Layout, VOID_COST};
use crate::{Decoder, Error, XdrDecode, XdrView};

/// Checks each element, and keeps none.
pub(super) struct Passing<T>(PhantomData<T>);

impl<'a, T: XdrView<'a>> Keeper<'a> for Passing<T> {
    const LAYOUT: &'static Layout = &T::__LAYOUT;
    const COST: usize = 0;

    #[inline]
    fn with_capacity(_: usize) -> Self {
        Self(PhantomData)
    }

    fn grow(
        &mut self,
        _: &mut Decoder<'a>,
        _: usize,
        wanted: RangeInclusive<usize>,
        _: Price,
    ) -> Result<usize, Error> {
        Ok(*wanted.end())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, decoder: &mut Decoder<'a>) -> Result<(), Error> {
        check::<T>(decoder, u32::MAX)
    }

    #[inline]
    fn take_bulk(&mut self, bytes: &[u8]) -> usize {
        bytes.len().checked_div(const { T::__LAYOUT.min }).unwrap_or(0)
    }

    #[inline]
    fn abandon(self, error: Error) -> Error {
        error
    }
}

impl<'a> Decoder<'a> {
    #[inline]
    pub(super) fn check_counted<T: XdrView<'a>>(&mut self, max: u32) -> Result<(), Error> {
        if const { T::__LAYOUT.byte } {
            return self.opaque_slice(max).map(drop);
        }
        let count = self.length(max)?;
        self.check_elements::<T>(count)
    }

    #[inline]
    pub(super) fn check_elements<T: XdrView<'a>>(&mut self, count: usize) -> Result<(), Error> {
        if const { T::__LAYOUT.number } {
            self.expect_elements(count, const { T::__LAYOUT.min })?;
            return self.skip(count.saturating_mul(const { T::__LAYOUT.min }));
        }
        self.elements::<Passing<T>>(count).map(drop)
    }

    pub(super) fn check_array<T: XdrView<'a>, const N: usize>(&mut self) -> Result<(), Error> {
        if const { T::__LAYOUT.byte } {
            return self.borrow(N).map(drop);
        }
        if const { T::__LAYOUT.number || <[T; N]>::__LAYOUT.on_heap } {
            return self.check_elements::<T>(N);
        }
        let mut empty_cost = VOID_COST;
        for index in 0..N {
            let start = self.offset();
            check::<T>(self, u32::MAX).map_err(|error| error.at_index(index))?;
            self.charge_if_empty(start, N - index, &mut empty_cost)?;
        }
        Ok(())
    }
}
