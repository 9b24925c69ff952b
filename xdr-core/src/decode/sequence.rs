//! Arrays, lists and chains, read one element at a time.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array;

use crate::raw::copy::push_with;
use crate::{Decoder, Error, XdrDecode};

/// The least that an element counts against the budget if it may take no input, which bounds the
/// time that a huge count of them can take.
pub(crate) const EMPTY_ELEMENT_COST: usize = 64;

/// What one element counts against the budget.
const fn cost(size: usize, min_len: usize) -> usize {
    let least = if min_len == 0 { EMPTY_ELEMENT_COST } else { 1 };
    if size > least { size } else { least }
}

/// Makes an array of what `read` returns for each index, with no need for `Default` or `Copy`.
#[inline]
pub(super) fn array<T, const N: usize>(
    mut read: impl FnMut(usize) -> Result<T, Error>,
) -> Result<[T; N], Error> {
    let mut items: [Option<T>; N] = array::from_fn(|_| None);
    for (index, item) in items.iter_mut().enumerate() {
        *item = Some(read(index).map_err(|error| error.at_index(index))?);
    }
    Ok(items.map(|item| item.expect("the loop fills every place or returns")))
}

impl<'de> Decoder<'de> {
    pub(super) fn elements<T: XdrDecode<'de>>(&mut self, count: usize) -> Result<Vec<T>, Error> {
        if count == 0 {
            return Ok(Vec::new());
        }
        let (min_len, fixed) = const { (T::__LAYOUT.min, T::__LAYOUT.fixed) };
        let cost = const { cost(size_of::<T>(), T::__LAYOUT.min) };
        let mut paid = self.prepay(count, min_len, fixed, cost)?;
        self.nested_unless_fixed::<T, _>(|decoder| {
            let mut items = Vec::with_capacity(paid);
            for index in 0..count {
                if index == paid {
                    paid += decoder.grow(&mut items, 1, count - index, cost)?;
                }
                if let Err(error) = push_with(&mut items, || T::decode_from(decoder)) {
                    return Err(error.at_index(index));
                }
            }
            Ok(items)
        })
    }

    /// Pays for all `count` elements if the input is known to be long enough, and for none if only
    /// reading them can tell. Returns for how many.
    #[inline]
    fn prepay(
        &mut self,
        count: usize,
        min_len: usize,
        fixed: bool,
        cost: usize,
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
        let cost = const { cost(size_of::<T>(), 4) };
        if !self.flag().map_err(|error| error.at_index(0))? {
            return Ok(Vec::new());
        }
        self.nested_unless_fixed::<T, _>(|decoder| {
            let mut items = Vec::new();
            let mut paid = 0;
            loop {
                let index = items.len();
                if index == paid {
                    let Some(most @ 1..) = (max as usize).checked_sub(index) else {
                        let length = index.saturating_add(1);
                        return Err(Error::too_long(length, max, decoder.last_word()));
                    };
                    paid += decoder.grow(&mut items, 1, most, cost)?;
                }
                if let Err(error) = push_with(&mut items, || T::decode_from(decoder)) {
                    return Err(error.at_index(index));
                }
                if !decoder.flag().map_err(|error| error.at_index(index + 1))? {
                    return Ok(items);
                }
            }
        })
    }

    /// Reads a struct whose last field, at `path`, links to the next one. `node` reads the other
    /// fields, and `next` finds the link.
    pub(crate) fn linked<T>(
        &mut self,
        path: &'static str,
        node: impl Fn(&mut Self) -> Result<T, Error>,
        next: impl Fn(&mut T) -> &mut Option<Box<T>>,
    ) -> Result<T, Error> {
        let mut first = node(self)?;
        let result = self.chain(|decoder| {
            let mut last = &mut first;
            for links in 1.. {
                let in_link = |error: Error| error.after_links(path, links);
                if !decoder.flag().map_err(in_link)? {
                    break;
                }
                decoder.link(size_of::<T>()).map_err(in_link)?;
                last = next(last).insert(Box::new(node(decoder).map_err(in_link)?));
            }
            Ok(())
        });
        if result.is_err() {
            // The stack may be deep already, so do not leave this to the recursive drop.
            let mut rest = next(&mut first).take();
            while let Some(mut link) = rest {
                rest = next(&mut link).take();
            }
        }
        result.map(|()| first)
    }
}
