//! Arrays and lists of variable length.
//!
//! Checking runs the loops of decoding, with a `Vec<()>` that takes no memory. A view takes the same
//! steps, one for each call of its iterator.

use alloc::vec::Vec;
use core::mem::needs_drop;

use super::limits::Price;
use super::stack::with_room;
use super::{Reading, unlink_all};
use crate::error::Done;
use crate::layout::{Layout, is_large};
use crate::raw::copy::{push_boxed, push_each, push_with};
use crate::raw::wide::MIN_COUNT;
use crate::{Decoder, Error};

/// What an element counts against the budget if it takes no input. Without that, four bytes could ask
/// for four billion turns of a loop.
pub(crate) const EMPTY_ELEMENT_COST: usize = 64;

/// The elements of an array that are still to come.
#[derive(Clone, Copy)]
pub(crate) struct Countdown {
    left: usize,
    /// What each of them counts against the budget if it turns out to take no input.
    empty_cost: usize,
}

impl Countdown {
    #[inline]
    pub(crate) fn new(left: usize, empty_cost: usize) -> Self {
        Self { left, empty_cost }
    }

    /// Lets `read` take the next element, which has at least `min_len` bytes. If it takes no input, the
    /// others will take none either, so the budget is charged for all of them at once.
    #[inline(always)]
    pub(crate) fn step<'de>(
        &mut self,
        decoder: &mut Decoder<'de>,
        min_len: usize,
        read: impl FnOnce(&mut Decoder<'de>) -> Done,
    ) -> Done {
        let start = decoder.offset();
        match read(decoder) {
            Ok(()) if min_len == 0 => self.settle(decoder, start),
            result => result,
        }
    }

    #[inline]
    fn settle(&mut self, decoder: &mut Decoder<'_>, start: usize) -> Done {
        if decoder.offset() == start {
            decoder.charge(self.left.saturating_mul(core::mem::take(&mut self.empty_cost)))?;
        }
        self.left = self.left.saturating_sub(1);
        Ok(())
    }
}

/// Whether [`Decoder::push_many`] may be used for a `T`. It does not check the stack, so the type must
/// be small. It drops nothing if a user's `Default` panics, so the type must need no drop.
pub(super) const fn suits_bulk<T>(layout: &Layout) -> bool {
    layout.is_bulk() && !is_large::<T>() && !needs_drop::<T>()
}

/// Gives up the elements so far, and returns `error`.
#[cold]
pub(super) fn abandon<'de, R: Reading<'de, T>, T>(mut items: Vec<T>, error: Error) -> Error {
    unlink_all::<R, T>(&mut items);
    error
}

impl<'de> Decoder<'de> {
    /// Reads a count of at most `max`, and that many values.
    #[inline(always)]
    pub(crate) fn counted<R: Reading<'de, T>, T>(&mut self, max: u32) -> Result<Vec<T>, Error> {
        if const { R::LAYOUT.byte } {
            return self.opaque_vec(max).map(|bytes| R::FLAT.vec_of(bytes));
        }
        match self.length(max) {
            Ok(count) => self.vec::<R, T>(count),
            Err(error) => Err(error),
        }
    }

    /// Reads `count` values, and bytes and numbers in bulk.
    #[inline(always)]
    pub(crate) fn vec<R: Reading<'de, T>, T>(&mut self, count: usize) -> Result<Vec<T>, Error> {
        if const { R::LAYOUT.byte } {
            return self.gather(count).map(|bytes| R::FLAT.vec_of(bytes));
        } else if const { R::FLAT.width() > 0 && R::LAYOUT.is_bulk() } {
            // An error within an array of arrays names its index, which needs the loop.
            let len: u64 = (count as u64).saturating_mul(size_of::<T>() as u64);
            if const { R::LAYOUT.number } || len <= self.input.window().len() as u64 {
                return self.bulk(count, len, |items, bytes| R::FLAT.extend(items, bytes));
            }
        }
        self.elements::<R, T>(count)
    }

    /// Reads `count` values in a loop.
    #[inline]
    pub(crate) fn elements<R: Reading<'de, T>, T>(
        &mut self,
        count: usize,
    ) -> Result<Vec<T>, Error> {
        if count == 0 {
            return Ok(Vec::new());
        }
        let price = Price { cost: R::COST, min_len: const { R::LAYOUT.min } };
        // If the input is known to be long enough, the budget is charged for all of them at once.
        let is_present = self.expect_elements(count, price.min_len)?;
        let is_backed = if const { R::LAYOUT.min == 0 } { R::LAYOUT.fixed } else { is_present };
        let mut paid = if is_backed || R::COST == 0 { count } else { 0 };
        if R::COST != 0 {
            self.charge(paid.saturating_mul(R::COST))?;
        }
        self.nested(const { R::LAYOUT.is_level_among_others() }, |decoder| {
            let mut items: Vec<T> = Vec::with_capacity(paid);
            let mut countdown = Countdown::new(count, EMPTY_ELEMENT_COST.saturating_sub(R::COST));
            while items.len() < count {
                let index = items.len();
                if R::COST != 0 && index == paid {
                    match decoder.grow(&mut items, paid, index + 1..=count, price) {
                        Ok(more) => paid = more,
                        Err(error) => return Err(abandon::<R, T>(items, error)),
                    }
                }
                if const { suits_bulk::<T>(&R::LAYOUT) } {
                    // A reader would otherwise be asked for one element at a time.
                    let all = (count - index).saturating_mul(price.min_len);
                    if let Err(error) = decoder.input.refill(1, all) {
                        return Err(error.at_index(index));
                    } else if decoder.push_many::<R, T>(&mut items, paid - index) {
                        continue;
                    }
                }
                let read = |decoder: &mut Self| decoder.push::<R, T>(&mut items);
                if let Err(error) = countdown.step(decoder, const { R::LAYOUT.min }, read) {
                    return Err(abandon::<R, T>(items, error));
                }
            }
            Ok(items)
        })
    }

    /// Reads one more of `items`.
    #[inline(always)]
    pub(super) fn push<R: Reading<'de, T>, T>(&mut self, items: &mut Vec<T>) -> Done {
        let decoder = self;
        let result = if const { R::LAYOUT.on_heap && is_large::<T>() } {
            R::read_boxed(decoder, u32::MAX).map(|array| {
                push_boxed(items, array);
                decoder.refund(size_of::<T>());
            })
        } else {
            with_room!(T = R::LAYOUT, decoder, push_with(items, || R::read(decoder, u32::MAX)))
        };
        match result {
            Ok(()) => Ok(()),
            Err(error) => Err(error.at_index(items.len())),
        }
    }

    /// Converts up to `most` more of `items` in bulk, and says whether the window had enough for that.
    #[inline]
    pub(super) fn push_many<R: Reading<'de, T>, T>(
        &mut self,
        items: &mut Vec<T>,
        most: usize,
    ) -> bool {
        let window = self.input.window();
        let len = const { R::LAYOUT.min };
        let shown = most.min(window.len() / len);
        if shown < MIN_COUNT {
            return false;
        } else if const { R::FLAT.width() > 1 } {
            R::FLAT.extend(items, &window[..shown * len]);
            return self.input.take(shown * len).is_some();
        }
        let taken = push_each(
            items,
            &window[..shown * len],
            || const { R::LAYOUT.min },
            #[cfg_attr(not(debug_assertions), inline(always))]
            |element| R::read_fixed(element, 0).ok(),
        );
        self.input.take(taken * len);
        taken > 0
    }

    /// Fails if the input is known to be too short for `count` elements. It returns `false` if that is
    /// not known, as for a reader.
    #[inline]
    pub(crate) fn expect_elements(&self, count: usize, min_len: usize) -> Result<bool, Error> {
        self.expect((count as u64).saturating_mul(min_len as u64))
    }

    /// Reads the flag before element number `index` of a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list_goes_on(&mut self, index: usize, max: u32) -> Result<bool, Error> {
        match self.fixed::<bool>() {
            Ok(true) if index >= max as usize => {
                Err(Error::too_long(index.saturating_add(1), max, self.last_word()))
            }
            Ok(more) => Ok(more),
            Err(error) => Err(error.at_index(index)),
        }
    }

    /// Reads `TRUE item ... FALSE`.
    pub(crate) fn list<R: Reading<'de, T>, T>(&mut self, max: u32) -> Result<Vec<T>, Error> {
        if !self.list_goes_on(0, max)? {
            return Ok(Vec::new());
        }
        let price = Price { cost: R::COST, min_len: const { R::LAYOUT.min.saturating_add(4) } };
        self.nested(const { R::LAYOUT.is_level_among_others() }, |decoder| {
            let mut items = Vec::new();
            let mut paid = 0;
            loop {
                if R::COST != 0 && items.len() == paid {
                    match decoder.grow(&mut items, paid, paid + 1..=max as usize, price) {
                        Ok(more) => paid = more,
                        Err(error) => return Err(abandon::<R, T>(items, error)),
                    }
                }
                if let Err(error) = decoder.push::<R, T>(&mut items) {
                    return Err(abandon::<R, T>(items, error));
                }
                match decoder.list_goes_on(items.len(), max) {
                    Ok(true) => {}
                    Ok(false) => return Ok(items),
                    Err(error) => return Err(abandon::<R, T>(items, error)),
                }
            }
        })
    }
}
