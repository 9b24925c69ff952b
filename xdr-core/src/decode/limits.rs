//! Keeps a decoding call within the limit on memory in its [`Options`], so that a short message
//! cannot make it allocate much.
//!
//! Each call has a *budget*, which is the number of bytes that it may still allocate. It starts at
//! `max_alloc`, and each byte of input adds `alloc_per_byte`. Memory is charged to the budget
//! before it is allocated, with one exception that `grant` explains.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::{Decoder, Error, ErrorKind, Options};

/// How many bytes an array is given at first. Its stated length may be a lie, so it starts small
/// and grows as its elements arrive.
const FIRST_GROWTH: usize = 256;
/// How often in one call a tight budget may make an array grow by less than an eighth. Each step
/// can copy the array, so an unlimited number would take quadratic time. After these steps an array
/// grows by an eighth, or the call fails.
const MAX_CRAMPED_STEPS: u8 = 24;

/// What one element of an array is charged (`cost`), and the fewest bytes of input that it takes
/// (`min_len`). Together they tell whether an element adds as much to the budget as it takes out.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub(super) cost: usize,
    pub(super) min_len: usize,
}

/// What a decoding call has used of its limits, and what it knows about the end of its input.
pub(crate) struct Usage {
    /// What is left of the budget, not counting input that has yet to be credited. It never exceeds
    /// `isize::MAX`, so no allocation that it covers can overflow a capacity.
    pub(crate) balance: usize,
    /// How much has been added to the budget so far for the size of the input.
    credited: usize,
    /// How many nodes of linked lists lie on the way from the outermost value to here. `chain.rs`
    /// compares this with `max_links`.
    pub(super) links: u32,
    /// How often an array has had to grow by less than an eighth. See [`MAX_CRAMPED_STEPS`].
    cramped_steps: u8,
    /// Whether the input is only the start of a valid message, so that a length may reach beyond
    /// it. A view cuts its input short on purpose, to find the path of an error. See
    /// `Place::locate`.
    pub(crate) is_cut: bool,
    /// The kind of field, if any, that has met the end of the enclosing opaque data or of the
    /// input. No bytes are left for a later field then, and this lets its error say why.
    pub(crate) ended_by: Option<End>,
}

/// The attribute of a field whose value depends on where the data ends.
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

    /// The budget for a view of `len` bytes. A view has its whole input from the start, so all of
    /// it is credited at once.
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
    /// The types that this crate decodes do this themselves, so only a hand-written impl that
    /// allocates needs to call it.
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

    /// Credits the input and tries the charge again. Crediting waits until the balance falls short,
    /// so that the usual charge is one subtraction.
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

    /// Adds `alloc_per_byte` to the budget for each byte of input that has not been credited yet. A
    /// slice or a `Buf` knows its length, so all of it counts. For a reader, only the bytes that it
    /// has delivered count.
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

    /// Makes room for more elements in `items`, whose final length is unknown or cannot be trusted
    /// yet.
    ///
    /// `paid` is how many elements have been charged for so far, and the result is the new such
    /// number. It lies within `wanted`, which runs from the number that the caller needs now to the
    /// most that it could ever need.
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

    /// Decides how far [`Self::grow`] grows an array, and charges for that. Returns the number of
    /// elements that are then paid for, and the new capacity.
    ///
    /// The array normally doubles. A step takes at most half of the remaining budget, because the
    /// elements may need to allocate too. It takes more only if the caller needs that now, or once
    /// the [`MAX_CRAMPED_STEPS`] are used up.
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
                // An element whose own bytes add at least its cost to the budget will pay for
                // itself when it arrives, so its room is allocated now and charged later. Any other
                // element must be paid for now.
                if cost > min_len.saturating_mul(self.options.alloc_per_byte as usize) {
                    more = steady;
                }
            }
        }
        self.charge(more.saturating_mul(cost))?;
        Ok((paid + more, paid + room))
    }
}
