//! Variable-length arrays and lists, read one element at a time.

use alloc::vec::Vec;

use super::limits::Price;
use super::stack::{is_large, with_room};
use super::unlink_all;
use crate::layout::Layout;
use crate::raw::copy::push_with;
use crate::{Decoder, Error, XdrDecode};

/// The least that an element counts against the budget if it may take no input, which bounds the
/// time that a huge count of them can take.
pub(crate) const EMPTY_ELEMENT_COST: usize = 64;

const fn price(size: usize, min_len: usize, layout: &Layout) -> Price {
    let least = if min_len == 0 { EMPTY_ELEMENT_COST } else { 1 };
    let cost = if size > least { size } else { least };
    Price { cost: cost.saturating_add(layout.idle_cost()), min_len }
}

impl<'de> Decoder<'de> {
    pub(super) fn elements<T: XdrDecode<'de>>(&mut self, count: usize) -> Result<Vec<T>, Error> {
        if count == 0 {
            return Ok(Vec::new());
        }
        let price = const { price(size_of::<T>(), T::__LAYOUT.min, &T::__LAYOUT) };
        let mut paid = self.prepay(count, price, const { T::__LAYOUT.fixed })?;
        self.nested_unless_fixed::<T, _>(|decoder| {
            let mut items = Vec::with_capacity(paid);
            for index in 0..count {
                if index == paid {
                    match decoder.grow(&mut items, paid, index + 1..=count, price) {
                        Ok(more) => paid = more,
                        Err(error) => return abandon(items, error),
                    }
                }
                if let Err(error) = decoder.onto(&mut items) {
                    return abandon(items, error.at_index(index));
                }
            }
            Ok(items)
        })
    }

    /// Reads a value onto the end of `items`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn onto<T: XdrDecode<'de>>(&mut self, items: &mut Vec<T>) -> Result<(), Error> {
        if const { is_large::<T>() } {
            T::__decode_large_onto(self, items)
        } else {
            push_with(items, || T::decode_from(self))
        }
    }

    pub(crate) fn large_onto<T: XdrDecode<'de>>(
        &mut self,
        items: &mut Vec<T>,
    ) -> Result<(), Error> {
        let decoder = self;
        with_room!(T, decoder, push_with(items, || T::decode_from(decoder)))
    }

    /// Pays for all `count` elements if the input is known to be long enough, and for none if only
    /// reading them can tell. Returns for how many.
    #[inline]
    fn prepay(
        &mut self,
        count: usize,
        Price { cost, min_len }: Price,
        fixed: bool,
    ) -> Result<usize, Error> {
        let present = self.expect((count as u64).saturating_mul(min_len as u64))?;
        let backed = if min_len == 0 { fixed } else { present };
        if !backed {
            return Ok(0);
        }
        self.charge(count.saturating_mul(cost))?;
        Ok(count)
    }

    /// Reads `TRUE item ... FALSE`.
    pub(crate) fn list<T: XdrDecode<'de>>(&mut self, max: u32) -> Result<Vec<T>, Error> {
        let price =
            const { price(size_of::<T>(), T::__LAYOUT.min.saturating_add(4), &T::__LAYOUT) };
        if !self.flag().map_err(|error| error.at_index(0))? {
            return Ok(Vec::new());
        }
        self.nested_unless_fixed::<T, _>(|decoder| {
            let mut items = Vec::new();
            let mut paid = 0;
            loop {
                let index = items.len();
                if index == paid {
                    let more = if index < max as usize {
                        decoder.grow(&mut items, paid, index + 1..=max as usize, price)
                    } else {
                        Err(Error::too_long(index.saturating_add(1), max, decoder.last_word()))
                    };
                    match more {
                        Ok(more) => paid = more,
                        Err(error) => return abandon(items, error),
                    }
                }
                if let Err(error) = decoder.onto(&mut items) {
                    return abandon(items, error.at_index(index));
                }
                match decoder.flag() {
                    Ok(true) => {}
                    Ok(false) => return Ok(items),
                    Err(error) => return abandon(items, error.at_index(index + 1)),
                }
            }
        })
    }
}

/// Fails with `error`, after `items` have been read.
#[cold]
fn abandon<'de, T: XdrDecode<'de>>(mut items: Vec<T>, error: Error) -> Result<Vec<T>, Error> {
    unlink_all(&mut items);
    Err(error)
}
