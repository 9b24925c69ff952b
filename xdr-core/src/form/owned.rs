//! `owned`: fields that are read without borrowing from the input.
//!
//! The impl of a `Cow<'a, _>` needs input that lives for `'a`. So a field that holds one is read by
//! `ByParts`, which hands itself to the routines of options, pointers and sequences. Other types keep
//! their own impls. Only a method call can choose between the two, so the derive makes one [`Choice`]
//! for the field, and one for each part of a tuple within it.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::bare::Bare;
use crate::__private::{First, Second, Third};
use crate::decode::{ByImpl, ByParts, Owned, Reading, array, unlink_all};
use crate::impls::HoldsItems;
use crate::layout::Layout;
use crate::stand_in::unusable;
use crate::{Decoder, Error, XdrDecode};

impl<'de, C: HoldsItems, Parts> Reading<'de, C> for ByParts<Parts>
where
    Self: Reading<'de, C::Item>,
{
    type Leaves = <Self as Reading<'de, C::Item>>::Leaves;

    const LAYOUT: Layout = C::LAYOUT;

    #[inline(always)]
    fn read(decoder: &mut Decoder<'de>, max: u32) -> Result<C, Error> {
        C::read::<Self>(decoder, max)
    }

    fn unlink(container: &mut C) {
        container.unlink::<Self>();
    }
}

impl<'de, 'a, Parts> Reading<'de, Cow<'a, str>> for ByParts<Parts> {
    type Leaves = ();

    const LAYOUT: Layout = Layout::PREFIXED;

    #[inline]
    fn read(decoder: &mut Decoder<'de>, max: u32) -> Result<Cow<'a, str>, Error> {
        decoder.string(max).map(Cow::Owned)
    }
}

impl<'de, 'a, T: XdrDecode<'de> + Clone, Parts> Reading<'de, Cow<'a, [T]>> for ByParts<Parts> {
    type Leaves = Vec<T>;

    const LAYOUT: Layout = Layout::PREFIXED;

    #[inline]
    fn read(decoder: &mut Decoder<'de>, max: u32) -> Result<Cow<'a, [T]>, Error> {
        decoder.counted::<ByImpl, T>(max).map(Cow::Owned)
    }

    fn unlink(items: &mut Cow<'a, [T]>) {
        items.to_mut().__unlink();
    }
}

impl<'de, T, const N: usize, Parts> Reading<'de, [T; N]> for ByParts<Parts>
where
    Self: Reading<'de, T>,
{
    type Leaves = <Self as Reading<'de, T>>::Leaves;

    const LAYOUT: Layout = array::layout::<T, N>(&<Self as Reading<T>>::LAYOUT);

    #[inline(always)]
    fn read(decoder: &mut Decoder<'de>, _: u32) -> Result<[T; N], Error> {
        decoder.array::<Self, T, N>()
    }

    #[inline]
    fn read_fixed(bytes: &[u8], offset: usize) -> Result<[T; N], Error> {
        array::from_bytes::<Self, T, N>(bytes, offset)
    }

    #[inline(always)]
    fn read_boxed(decoder: &mut Decoder<'de>, _: u32) -> Result<Box<[T; N]>, Error> {
        decoder.boxed_array::<Self, T, N>()
    }

    fn unlink(items: &mut [T; N]) {
        unlink_all::<Self, T>(items);
    }
}

/// Stands in for the reading of a type without `XdrDecode`, so that only the check of the field reports
/// that.
pub struct Refused;

impl<'de, T> Reading<'de, T> for Refused {
    type Leaves = ();

    const LAYOUT: Layout = Layout::UNKNOWN;

    fn read(_: &mut Decoder<'de>, _: u32) -> Result<T, Error> {
        unusable::<T, _>()
    }
}

/// Chooses how to read a `T` by which of its methods applies, as `Probe` does.
pub struct Choice<T: ?Sized, Parts, Rank>(pub PhantomData<(Rank, T)>, pub Parts);

impl<'de, T, Parts> Choice<T, Parts, First>
where
    ByParts<Parts>: Reading<'de, T>,
{
    pub fn reading(self) -> ByParts<Parts> {
        ByParts(self.1)
    }
}

impl<'de, T: XdrDecode<'de>, Parts> Choice<T, Parts, Second> {
    pub fn reading(&self) -> ByImpl {
        ByImpl
    }
}

impl<T: ?Sized, Parts> Choice<T, Parts, Third> {
    pub fn reading(&mut self) -> Refused {
        Refused
    }
}

/// Hides the real bound from an error. If the compiler saw that, it would suggest wrapping the field in
/// a tuple.
pub trait Owns<'de> {}

impl<'de, T, R: Reading<'de, T, Leaves: Owned>> Owns<'de> for Bare<T, R> {}

/// The form of a `T` that is read without borrowing. `V` is `T` with the lifetime of a view's bytes.
#[inline(always)]
pub fn form<'de, T, R, V>(_: R) -> Bare<T, R, V>
where
    Bare<T, R>: Owns<'de>,
{
    Bare::FORM
}
