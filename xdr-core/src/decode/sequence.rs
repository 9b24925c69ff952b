//! Arrays and lists, read one element at a time.
//!
//! Decoding and checking run the same loops, and differ in their [`Keeper`]. A view takes the same
//! steps, one for each call of its iterator.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::limits::Price;
use super::nesting::{Way, is_large, with_room};
use super::unlink_all;
use crate::layout::Layout;
use crate::raw::copy::{push_each, push_with};
use crate::raw::wide::MIN_COUNT;
use crate::{Decoder, Error, XdrDecode};

/// What an element of a counted array costs if it takes no input, which bounds the time that a huge
/// count of them can take.
pub(crate) const EMPTY_ELEMENT_COST: usize = 64;

/// What becomes of the elements of a sequence.
pub(crate) trait Keeper<'de>: Sized {
    const LAYOUT: &'static Layout;
    /// What each element that is kept counts against the budget.
    const COST: usize;

    fn with_capacity(count: usize) -> Self;

    /// Makes room for some more elements, as [`Decoder::grow`] does.
    fn grow(
        &mut self,
        decoder: &mut Decoder<'de>,
        paid: usize,
        wanted: RangeInclusive<usize>,
        price: Price,
    ) -> Result<usize, Error>;

    fn read(&mut self, decoder: &mut Decoder<'de>) -> Result<(), Error>;

    /// Takes the elements at the start of `bytes`, whose layout is bulk, and returns how many.
    fn take_bulk(&mut self, bytes: &[u8]) -> usize;

    /// Gives up the elements so far, and returns `error`.
    fn abandon(self, error: Error) -> Error;
}

impl<'de, T: XdrDecode<'de>> Keeper<'de> for Vec<T> {
    const LAYOUT: &'static Layout = &T::__LAYOUT;
    const COST: usize = T::__LAYOUT.cost(size_of::<T>());

    #[inline]
    fn with_capacity(count: usize) -> Self {
        Self::with_capacity(count)
    }

    #[inline]
    fn grow(
        &mut self,
        decoder: &mut Decoder<'de>,
        paid: usize,
        wanted: RangeInclusive<usize>,
        price: Price,
    ) -> Result<usize, Error> {
        decoder.grow(self, paid, wanted, price)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, decoder: &mut Decoder<'de>) -> Result<(), Error> {
        if const { is_large::<T>() } {
            T::__decode_large_onto(decoder, self)
        } else {
            push_with(self, || T::decode_from(decoder))
        }
    }

    #[inline]
    fn take_bulk(&mut self, bytes: &[u8]) -> usize {
        push_each(
            self,
            bytes,
            || const { T::__LAYOUT.min },
            #[cfg_attr(not(debug_assertions), inline(always))]
            |own| T::__decode_fixed(own, 0).ok(),
        )
    }

    #[cold]
    fn abandon(mut self, error: Error) -> Error {
        unlink_all(&mut self);
        error
    }
}

impl<'de> Decoder<'de> {
    /// Reads `count` elements.
    #[inline]
    pub(crate) fn elements<K: Keeper<'de>>(&mut self, count: usize) -> Result<K, Error> {
        if count == 0 {
            return Ok(K::with_capacity(0));
        }
        let price = Price { cost: K::COST, min_len: const { K::LAYOUT.min } };
        // They are paid for at once if the input is known to be long enough.
        let is_present = self.expect_elements(count, price.min_len)?;
        let is_backed = if const { K::LAYOUT.min == 0 } { K::LAYOUT.fixed } else { is_present };
        let mut paid = if is_backed || K::COST == 0 { count } else { 0 };
        if K::COST != 0 {
            self.charge(paid.saturating_mul(K::COST))?;
        }
        self.nested(const { Way::Among(K::LAYOUT).is_level() }, |decoder| {
            let mut items = K::with_capacity(paid);
            let mut empty_cost = const { EMPTY_ELEMENT_COST.saturating_sub(K::COST) };
            let mut index: usize = 0;
            while index < count {
                if index == paid {
                    match items.grow(decoder, paid, index + 1..=count, price) {
                        Ok(more) => paid = more,
                        Err(error) => return Err(items.abandon(error)),
                    }
                }
                if const { K::LAYOUT.is_bulk() } {
                    let window: &[u8] = decoder.input.window();
                    let shown: usize = (paid - index).min(window.len() / price.min_len);
                    if shown >= MIN_COUNT {
                        let taken: usize = items.take_bulk(&window[..shown * price.min_len]);
                        decoder.input.take(taken * price.min_len);
                        index += taken;
                        if taken > 0 {
                            continue;
                        }
                    }
                }
                let start = decoder.offset();
                if let Err(error) = items.read(decoder) {
                    return Err(items.abandon(error.at_index(index)));
                }
                if const { K::LAYOUT.min == 0 } {
                    if let Err(error) =
                        decoder.charge_if_empty(start, count - index, &mut empty_cost)
                    {
                        return Err(items.abandon(error));
                    }
                }
                index += 1;
            }
            Ok(items)
        })
    }

    /// Refuses a `count` that the input cannot hold. Returns whether it is known to.
    #[inline]
    pub(crate) fn expect_elements(&self, count: usize, min_len: usize) -> Result<bool, Error> {
        self.expect((count as u64).saturating_mul(min_len as u64))
    }

    /// If the element since `start` has taken no input, neither will the rest. So all that are
    /// `left`, itself included, pay their `cost` at once, and owe nothing more.
    #[inline]
    pub(crate) fn charge_if_empty(
        &mut self,
        start: usize,
        left: usize,
        cost: &mut usize,
    ) -> Result<(), Error> {
        if self.offset() != start {
            return Ok(());
        }
        self.charge(left.saturating_mul(core::mem::take(cost)))
    }

    pub(crate) fn large_onto<T: XdrDecode<'de>>(
        &mut self,
        items: &mut Vec<T>,
    ) -> Result<(), Error> {
        let decoder = self;
        with_room!(T, decoder, push_with(items, || T::decode_from(decoder)))
    }

    /// Reads the flag before element number `index` of a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list_goes_on(&mut self, index: usize, max: u32) -> Result<bool, Error> {
        match self.flag() {
            Ok(true) if index >= max as usize => {
                Err(Error::too_long(index.saturating_add(1), max, self.last_word()))
            }
            Ok(more) => Ok(more),
            Err(error) => Err(error.at_index(index)),
        }
    }

    /// Reads `TRUE item ... FALSE`.
    pub(crate) fn list<K: Keeper<'de>>(&mut self, max: u32) -> Result<K, Error> {
        if !self.list_goes_on(0, max)? {
            return Ok(K::with_capacity(0));
        }
        let price = Price { cost: K::COST, min_len: const { K::LAYOUT.min.saturating_add(4) } };
        self.nested(const { Way::Among(K::LAYOUT).is_level() }, |decoder| {
            let (mut items, mut paid, mut index) = (K::with_capacity(0), 0, 0);
            loop {
                if K::COST != 0 && index == paid {
                    match items.grow(decoder, paid, index + 1..=max as usize, price) {
                        Ok(more) => paid = more,
                        Err(error) => return Err(items.abandon(error)),
                    }
                }
                if let Err(error) = items.read(decoder) {
                    return Err(items.abandon(error.at_index(index)));
                }
                index += 1;
                match decoder.list_goes_on(index, max) {
                    Ok(true) => {}
                    Ok(false) => return Ok(items),
                    Err(error) => return Err(items.abandon(error)),
                }
            }
        })
    }
}
