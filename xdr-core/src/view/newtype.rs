//! Chooses the view of a newtype.
//!
//! The view of `struct Name(String)` is that of its field, `&str`. That cannot work for a newtype that
//! holds itself. With `type Link = Option<Box<Node>>` and `struct Node(Link)`, the view would be
//! `Option<Option<...>>` without end, so such a type gets a `View<Node>` instead.
//!
//! The derive sees only the name `Link`, so the compiler has to tell the two apart. Each type lists the
//! newtypes that its view holds directly, as nested pairs. [`Endless`] follows those lists, and takes a
//! type that is still not finished after sixteen newtypes to hold itself.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

use core::marker::PhantomData;

use super::{Place, View};
use crate::Error;

/// Stands for the newtype `T` in such a list.
pub struct Held<T>(PhantomData<T>);

/// What the view of a newtype's field holds in place.
pub trait Holds<'a> {
    type Tree;
}

/// Whether this list has more newtypes within each other than `Fuel` has parentheses. Each newtype uses
/// up one pair, which is how a trait can count.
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

/// Lets a public impl name a private type. Rust forbids that in `type Inner = Private`, but allows it
/// in a bound such as `Private: Same<As = Named>`.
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
