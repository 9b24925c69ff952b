//! Calls of the user's `validate` functions and `into` conversions, with errors that name the fix.

use core::fmt::Display;
use core::marker::PhantomData;

use super::check::{First, Probe, Second, Third};
use super::{refused, within};
use crate::Error;

#[diagnostic::on_unimplemented(
    message = "a `validate` function must return `Result<(), impl Display>`, not `{Self}`",
    label = "returns `{Self}`",
    note = "return `Ok(())` for a valid value, and for any other an `Err` that says what is wrong"
)]
pub trait Verdict {
    fn at(self, offset: usize) -> Result<(), Error>;
}

#[diagnostic::do_not_recommend]
impl<E: Display> Verdict for Result<(), E> {
    #[inline]
    fn at(self, offset: usize) -> Result<(), Error> {
        self.map_err(|reason| Error::custom(offset, reason))
    }
}

/// Asks the user's `function` about the value at `offset`.
#[inline]
pub fn validate<'a, T: ?Sized, V: Verdict>(
    value: &'a T,
    function: impl FnOnce(&'a T, ()) -> V,
    offset: usize,
    path: &'static str,
) -> Result<(), Error> {
    within(function(value, ()).at(offset), path)
}

/// What a function that is wrong by taking a `T` itself would take. If `T` is a reference, a reference
/// to it coerces, so no function is.
pub struct Moved<T: ?Sized>(PhantomData<T>);

/// No function takes this.
pub enum Nothing {}

impl<T: ?Sized> Probe<(), &T, First> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn moved(self) -> Moved<Nothing> {
        Moved(PhantomData)
    }
}

impl<T: ?Sized> Probe<(), T, Second> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn moved(&self) -> Moved<T> {
        Moved(PhantomData)
    }
}

/// Like a [`Probe`], for a function that is to be given an `Argument`.
pub struct Validator<F, Argument, Taken: ?Sized, Rank>(F, PhantomData<(Argument, Rank, Taken)>);

impl<Taken: ?Sized> Moved<Taken> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn validator<F, Argument, Rank>(
        self,
        function: F,
        _: Argument,
    ) -> Validator<F, Argument, Taken, Rank> {
        Validator(function, PhantomData)
    }
}

impl<F: FnOnce(Argument) -> V, V, Argument, Taken: ?Sized> Validator<F, Argument, Taken, First> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn function(self) -> F {
        self.0
    }
}

impl<F: FnOnce(Taken) -> V, V, Argument, Taken> Validator<F, Argument, Taken, Second> {
    pub fn function(&self) -> fn(Argument) -> Result<(), Error>
    where
        Taken: TakenByReference,
    {
        refused()
    }
}

/// The argument may still coerce, and otherwise Rust's own error is the right one.
impl<F: Copy, Argument, Taken: ?Sized> Validator<F, Argument, Taken, Third> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn function(&mut self) -> F {
        self.0
    }
}

#[diagnostic::on_unimplemented(
    message = "this `validate` function takes `{Self}` by value",
    label = "must take a reference",
    note = "make its parameter `&{Self}`, or `&self` in a method"
)]
pub trait TakenByReference {}

#[diagnostic::on_unimplemented(
    message = "`into` converts a clone of the value, and `{Self}` is not `Clone`",
    label = "needs a clone to convert",
    note = "add `#[derive(Clone)]` to the type, or write `XdrEncode` by hand"
)]
pub trait Cloned {
    fn cloned(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Cloned for T {
    #[inline]
    fn cloned(&self) -> Self {
        self.clone()
    }
}

#[inline]
pub fn converted<T: Cloned + Into<Wire>, Wire>(value: &T) -> Wire {
    value.cloned().into()
}
