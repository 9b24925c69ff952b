//! Lets one routine for a container serve three purposes.
//!
//! Options, pointers, tuples and sequences each have one routine, which enforces the limits. It takes a
//! [`Reading`], which says what to do for each part of the container. Decoding calls the part's own
//! impl. `#[xdr(owned)]` does the same but never borrows. Checking for a view builds nothing but `()`.

use alloc::boxed::Box;

use crate::layout::Layout;
use crate::raw::flat::Flat;
use crate::{Decoder, Error, XdrDecode};

/// A way to read a `T`. The items are those of [`XdrDecode`].
#[allow(clippy::missing_errors_doc)]
pub trait Reading<'de, T>: Sized {
    /// The types within `T` that are read by their own impls, which must therefore have one.
    type Leaves;

    const LAYOUT: Layout;
    const FLAT: Flat<T> = Flat::NO;
    /// What a value on the heap counts against the budget.
    const COST: usize = Self::LAYOUT.cost(size_of::<T>());

    fn read(decoder: &mut Decoder<'de>, max: u32) -> Result<T, Error>;

    fn read_fixed(bytes: &[u8], offset: usize) -> Result<T, Error> {
        Err(Error::short(u64::MAX, bytes.len(), offset))
    }

    #[inline(always)]
    fn read_boxed(decoder: &mut Decoder<'de>, max: u32) -> Result<Box<T>, Error> {
        decoder.boxed::<Self, T>(max)
    }

    fn unlink(_value: &mut T) {}
}

/// Reads a container part by part. `Parts` has the reading of each part of the next tuple on the way.
#[derive(Debug)]
pub struct ByParts<Parts>(pub(crate) Parts);

/// Reads a type as its impl does.
#[derive(Debug)]
pub struct ByImpl;

/// Every reading but the one that stands in for a type without an impl. A tuple with such a part is
/// left to its own impl, which the user's `bound` attribute may supply.
pub trait Usable {}

impl Usable for ByImpl {}
impl<Parts> Usable for ByParts<Parts> {}

// These are always inlined, so that a debug build has no frame for them.
impl<'de, T: XdrDecode<'de>> Reading<'de, T> for ByImpl {
    type Leaves = T;

    const LAYOUT: Layout = T::__LAYOUT;
    const FLAT: Flat<T> = T::__FLAT;

    #[inline(always)]
    fn read(decoder: &mut Decoder<'de>, max: u32) -> Result<T, Error> {
        T::__decode_max(decoder, max)
    }

    #[inline(always)]
    fn read_fixed(bytes: &[u8], offset: usize) -> Result<T, Error> {
        T::__decode_fixed(bytes, offset)
    }

    #[inline(always)]
    fn read_boxed(decoder: &mut Decoder<'de>, max: u32) -> Result<Box<T>, Error> {
        T::__decode_boxed(decoder, max)
    }

    #[inline(always)]
    fn unlink(value: &mut T) {
        value.__unlink();
    }
}
