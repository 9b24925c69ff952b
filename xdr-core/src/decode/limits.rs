//! Holds a call to the limits on memory and links in its [`Options`].
//!
//! Each call has a *budget*: the bytes that it may still allocate. It starts at `max_alloc`, grows with
//! each byte of input, and is charged before every allocation.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::{Decoder, Error, ErrorKind, Options};

/// How many bytes an array gets at first, if the input has not yet shown that its length is true.
const FIRST_GROWTH: usize = 256;
/// How often in one call a tight budget may make an array grow by less than an eighth. Each step
/// can copy the array, so an unlimited number would take quadratic time.
const MAX_CRAMPED_STEPS: u8 = 24;

/// What one element costs in memory, and the fewest bytes of input that it takes.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub(super) cost: usize,
    pub(super) min_len: usize,
}

pub(crate) struct Usage {
    /// What is left of the budget. It never exceeds `isize::MAX`, so no allocation that it covers can
    /// overflow a capacity.
    pub(crate) balance: usize,
    /// How much has been added to the budget so far for the size of the input.
    credited: usize,
    /// How many nodes of linked lists lie on the way from the outermost value to here.
    pub(super) links: u32,
    cramped_steps: u8,
    /// Whether the input is only the start of a valid message, so that a length may reach beyond it. A
    /// view cuts its input like that to find the path of an error.
    pub(crate) is_cut: bool,
    /// The kind of field that has relied on the end of the present opaque data, or else of the input.
    pub(crate) ended_by: Option<End>,
}

/// A field whose value depends on the data ending where it does.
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

    /// The budget for a view of `len` bytes. All of them are there, so they all count at once.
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

    /// Adds to the budget for the input that has arrived since the last call.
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

    /// Makes room in `items`, whose final length the input has not yet proved. The budget has been
    /// charged for `paid` elements. Returns how many it has been charged for afterwards, which lies
    /// within `wanted`.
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

    /// Chooses the new capacity for [`Self::grow`], and charges for it. The capacity doubles, unless
    /// that would leave less than half of the budget for what the elements themselves allocate.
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
                // If each element's own bytes add more to the budget than it costs, its room can be
                // charged later.
                if cost > min_len.saturating_mul(self.options.alloc_per_byte as usize) {
                    more = steady;
                }
            }
        }
        self.charge(more.saturating_mul(cost))?;
        Ok((paid + more, paid + room))
    }
}
