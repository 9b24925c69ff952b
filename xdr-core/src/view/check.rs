//! Passing over sequences. Each method follows the one that decodes, check for check.

use super::derived::check;
use crate::decode::EMPTY_ELEMENT_COST;
use crate::decode::stack::is_huge;
use crate::layout::VOID_COST;
use crate::{Decoder, Error, XdrView};

impl<'a> Decoder<'a> {
    /// Runs `pass` over elements, which are a level deeper unless their size is fixed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn among<T: XdrView<'a>>(
        &mut self,
        pass: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if const { T::__LAYOUT.fixed } { pass(self) } else { self.nested_lightly(pass) }
    }

    /// Refuses a `count` that the input cannot hold, or that would be read for ever.
    #[inline]
    pub(super) fn check_count<T: XdrView<'a>>(&mut self, count: usize) -> Result<(), Error> {
        self.expect((count as u64).saturating_mul(const { T::__LAYOUT.min } as u64))?;
        if const { T::__LAYOUT.min == 0 } {
            self.charge(
                count.saturating_sub(self.input.window().len()).saturating_mul(EMPTY_ELEMENT_COST),
            )?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn check_counted<T: XdrView<'a>>(&mut self, max: u32) -> Result<(), Error> {
        if const { T::__LAYOUT.byte } {
            return self.opaque_slice(max).map(drop);
        }
        match self.length(max)? {
            0 => Ok(()),
            count => self.check_elements::<T>(count),
        }
    }

    #[inline]
    fn check_elements<T: XdrView<'a>>(&mut self, count: usize) -> Result<(), Error> {
        self.expect((count as u64).saturating_mul(const { T::__LAYOUT.min } as u64))?;
        if const { T::__LAYOUT.number } {
            self.input.take(count * const { T::__LAYOUT.min });
            return Ok(());
        }
        self.among::<T>(|decoder| decoder.check_each::<T>(count, EMPTY_ELEMENT_COST))
    }

    pub(super) fn check_array<T: XdrView<'a>, const N: usize>(&mut self) -> Result<(), Error> {
        if const { T::__LAYOUT.byte } {
            self.borrow(N).map(drop)
        } else if const { T::__LAYOUT.number || is_huge::<[T; N]>() } {
            self.check_elements::<T>(N)
        } else {
            self.check_each::<T>(N, VOID_COST)
        }
    }

    /// Once an element has taken no input the rest would take none, so they are only charged for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check_each<T: XdrView<'a>>(&mut self, count: usize, idle_cost: usize) -> Result<(), Error> {
        for index in 0..count {
            let start = self.offset();
            if let Err(error) = check::<T>(self, u32::MAX) {
                return Err(error.at_index(index));
            }
            if const { T::__LAYOUT.min == 0 } && self.offset() == start {
                return self.charge((count - index - 1).saturating_mul(idle_cost));
            }
        }
        Ok(())
    }

    /// Reads the flag before element number `index` of a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn list_goes_on(&mut self, index: usize, max: u32) -> Result<bool, Error> {
        match self.flag() {
            Ok(true) if index >= max as usize => {
                Err(Error::too_long(index.saturating_add(1), max, self.last_word()))
            }
            Ok(more) => Ok(more),
            Err(error) => Err(error.at_index(index)),
        }
    }

    pub(super) fn check_list<T: XdrView<'a>>(&mut self, max: u32) -> Result<(), Error> {
        if !self.list_goes_on(0, max)? {
            return Ok(());
        }
        self.among::<T>(|decoder| {
            let mut index = 0;
            loop {
                check::<T>(decoder, u32::MAX).map_err(|error| error.at_index(index))?;
                index += 1;
                if !decoder.list_goes_on(index, max)? {
                    return Ok(());
                }
            }
        })
    }
}
