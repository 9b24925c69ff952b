//! The accounts of memory and links that hold a call to its [`Options`].

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::{Decoder, Error, ErrorKind, Options};

/// The bytes that an array of unproven length starts with.
const FIRST_GROWTH: usize = 256;
/// How often in one call a tight budget may make an array grow by less than an eighth. Each step
/// can copy the array, so an unlimited number would take quadratic time.
const MAX_CRAMPED_STEPS: u8 = 24;

/// What one element counts against the budget, and the least input that it takes.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub(super) cost: usize,
    pub(super) min_len: usize,
}

pub(crate) struct Usage {
    /// The bytes that may still be allocated before more are credited. It never passes
    /// `isize::MAX`, so what it covers cannot overflow a capacity.
    pub(crate) balance: usize,
    /// What has been added to the balance for the input's size.
    credited: usize,
    /// The links of chains that lie along the path to here.
    pub(super) links: u32,
    cramped_steps: u8,
    /// Whether the input is the start of one that is known to be right, so that it can hold any length.
    pub(crate) is_cut: bool,
    /// What has found the end of the present opaque data, or else of the input.
    pub(crate) ended_by: Option<End>,
}

/// A field that is read as it is because the data ends there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Trailing,
    Rest,
}

impl Usage {
    #[inline]
    pub(super) fn new(options: &Options) -> Self {
        Self {
            balance: options.max_alloc.min(isize::MAX as usize),
            credited: 0,
            links: 0,
            cramped_steps: 0,
            is_cut: false,
            ended_by: None,
        }
    }

    /// The accounts of a view of `len` bytes, which are all credited at once.
    #[inline]
    pub(crate) fn of_view(options: &Options, len: usize) -> Self {
        let credited = len.saturating_mul(options.alloc_per_byte as usize);
        let balance = options.max_alloc.saturating_add(credited).min(isize::MAX as usize);
        Self { balance, credited, ..Self::new(options) }
    }
}

impl Decoder<'_> {
    /// Counts `bytes` that the caller is about to allocate against
    /// [`Options::max_alloc`](crate::Options::max_alloc).
    ///
    /// The types that this crate decodes count their own.
    ///
    /// # Errors
    ///
    /// If the budget does not cover them.
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<(), Error> {
        match self.usage.balance.checked_sub(bytes) {
            Some(balance) => self.usage.balance = balance,
            None => self.charge_with_credit(bytes)?,
        }
        Ok(())
    }

    /// Takes back a charge for memory that has been freed.
    pub(crate) fn refund(&mut self, bytes: usize) {
        self.usage.balance = self.usage.balance.saturating_add(bytes).min(isize::MAX as usize);
    }

    #[cold]
    #[inline(never)]
    fn charge_with_credit(&mut self, bytes: usize) -> Result<(), Error> {
        self.credit();
        if bytes > self.usage.balance {
            let limit = self.options.max_alloc.saturating_add(self.usage.credited);
            return Err(Error::new(ErrorKind::AllocLimit { limit }, self.offset()));
        }
        self.usage.balance -= bytes;
        Ok(())
    }

    /// Adds the allowance for input that has become known since the last time.
    fn credit(&mut self) {
        let input = self.input.remaining().map(|left| left.saturating_add(self.offset()));
        let earned = input
            .unwrap_or(self.input.seen())
            .saturating_mul(self.options.alloc_per_byte as usize)
            .max(self.usage.credited);
        let balance = self.usage.balance.saturating_add(earned - self.usage.credited);
        self.usage.balance = balance.min(isize::MAX as usize);
        self.usage.credited = earned;
    }

    /// Grows `items`, whose final length the input has not yet backed with bytes, and of which so
    /// many are `paid` for. Returns how many are then paid for, which is within `wanted`.
    #[inline(never)]
    pub(super) fn grow<T>(
        &mut self,
        items: &mut Vec<T>,
        paid: usize,
        wanted: RangeInclusive<usize>,
        price: Price,
    ) -> Result<usize, Error> {
        let (paid, capacity) = self.grant(paid, items.capacity(), wanted, price)?;
        items.reserve_exact(capacity - items.len());
        Ok(paid)
    }

    /// The accounts of `grow`, and the new capacity. It doubles, but leaves half of the budget to
    /// the elements themselves.
    fn grant(
        &mut self,
        paid: usize,
        capacity: usize,
        wanted: RangeInclusive<usize>,
        Price { cost, min_len }: Price,
    ) -> Result<(usize, usize), Error> {
        self.credit();
        let least = wanted.start() - paid;
        let most = wanted.end() - paid;
        let affordable = self.usage.balance / 2 / cost;
        let mut more = paid.max(FIRST_GROWTH / cost).min(most).min(affordable).max(least);
        let mut room = more;
        let steady = (paid / 8).min(most);
        if more < steady && paid + more > capacity {
            self.usage.cramped_steps = self.usage.cramped_steps.saturating_add(1);
            if self.usage.cramped_steps > MAX_CRAMPED_STEPS {
                room = steady;
                // Elements that are sure to earn their cost may have their room before they pay.
                if cost > min_len.saturating_mul(self.options.alloc_per_byte as usize) {
                    more = steady;
                }
            }
        }
        self.charge(more.saturating_mul(cost))?;
        Ok((paid + more, paid + room))
    }
}
