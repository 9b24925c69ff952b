//! How the parts of a container are read.
//!
//! Options, pointers, tuples and sequences each have one routine, which holds the limits. What it does
//! for a part is a [`Reading`]: the part's own impl, the same without borrowing for `owned`, or a
//! check that builds `()`.

use alloc::boxed::Box;

use crate::layout::Layout;
use crate::raw::flat::Flat;
use crate::{Decoder, Error, XdrDecode};

/// A way to read a `T`. The items are those of [`XdrDecode`].
#[allow(clippy::missing_errors_doc)]
pub trait Reading<'de, T>: Sized {
    /// The parts that are read by their own impls.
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

/// A reading that reads. A tuple with any other among its parts is left to its own impl, which a
/// written bound may promise.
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
