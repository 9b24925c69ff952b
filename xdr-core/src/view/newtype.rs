//! The views of newtypes, which are those of their fields unless that would never end.
//!
//! An alias can hide that a newtype holds itself, so only the compiler can tell. Each type says what
//! its view holds in place, as a tree of pairs, and [`Endless`] follows that tree for a while.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

use core::marker::PhantomData;

use super::{Place, View};
use crate::Error;

/// Stands for the view of the newtype `T` in such a tree.
pub struct Held<T>(PhantomData<T>);

/// What the view of a newtype's field holds in place.
pub trait Holds<'a> {
    type Tree;
}

/// Whether a tree has more newtypes within each other than `Fuel` has brackets.
pub trait Endless<'a, Fuel> {
    const IS: bool;
}

impl<Fuel> Endless<'_, Fuel> for () {
    const IS: bool = false;
}

impl<'a, Fuel, A: Endless<'a, Fuel>, B: Endless<'a, Fuel>> Endless<'a, Fuel> for (A, B) {
    const IS: bool = A::IS || B::IS;
}

impl<T> Endless<'_, ()> for Held<T> {
    const IS: bool = true;
}

impl<'a, Fuel, T: Holds<'a, Tree: Endless<'a, Fuel>>> Endless<'a, (Fuel,)> for Held<T> {
    const IS: bool = T::Tree::IS;
}

type Four<Fuel> = ((((Fuel,),),),);

pub const fn is_endless<'a, T>() -> bool
where
    Held<T>: Endless<'a, Four<Four<Four<Four<()>>>>>,
{
    Held::<T>::IS
}

/// Views the field of a newtype.
pub trait Newtype<'a> {
    type Inner;

    fn field(place: Place<'a>) -> Result<Self::Inner, Error>;
}

/// Names a type in an impl that is more public than that type, which a bound may and `type` may not.
pub trait Same {
    type As;

    fn same(self) -> Self::As;
}

impl<T> Same for T {
    type As = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn same(self) -> T {
        self
    }
}

/// The view of a newtype, by whether it is endless.
pub trait Viewed<'a, const IS_ENDLESS: bool> {
    type View;

    fn view(place: Place<'a>) -> Result<Self::View, Error>;
}

impl<'a, T: Newtype<'a>> Viewed<'a, false> for T {
    type View = T::Inner;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view(place: Place<'a>) -> Result<T::Inner, Error> {
        T::field(place)
    }
}

impl<'a, T> Viewed<'a, true> for T {
    type View = View<'a, T>;

    #[inline]
    fn view(place: Place<'a>) -> Result<View<'a, T>, Error> {
        Ok(super::derived::view_at(place))
    }
}

impl<'a, T: Newtype<'a>> View<'a, T> {
    /// Views the field of a newtype that holds itself.
    ///
    /// # Errors
    ///
    /// If what it has to read is short or invalid.
    #[inline]
    pub fn field0(&self) -> Result<T::Inner, Error> {
        T::field(self.place)
    }
}
