//! What the attributes of a field do. Not public API: it changes in any release.
//!
//! Attributes can be combined, and each has to work in four derives. So that no pair needs code of its
//! own, the derives turn a field's attributes into one value, its *form*. Each attribute is a struct
//! that wraps another form and says what it adds to that:
//!
//! ```text
//! // #[xdr(opaque, max = 400, list)] kids: Vec<Self>
//! let list = Linked { inner: Bare::<Vec<Self>>::FORM, max: None };
//! Outermost(Opaque { inner: list, max: Some(400), extensible: false }).read(decoder, "Dir.kids")
//! ```
//!
//! This file has the traits, one for each derive. Read `bare.rs` next, and then `opaque.rs`.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

pub mod bare;
pub mod count;
pub mod expression;
pub mod list;
pub mod max;
pub mod opaque;
pub mod optional;
pub mod owned;
pub mod rest;
pub mod sequence;
pub mod trailing;
pub mod validate;
pub mod when;
pub mod with;

use crate::error::{Done, Path, within};
use crate::layout::Layout;
use crate::spec::Builder;
use crate::spec::model::Declaration;
use crate::stand_in::stand_ins;
use crate::view::place::Place;
use crate::{Decoder, Encoder, Error, ErrorKind};

pub trait FieldForm {
    /// The type of the field.
    type Value: ?Sized;
}

pub trait Write: FieldForm {
    const LAYOUT: Layout = Layout::UNKNOWN;

    fn write(&self, value: &Self::Value, encoder: &mut Encoder<'_>) -> Done;

    /// Where `value` ends if it starts at `offset`.
    fn end(&self, value: &Self::Value, offset: usize) -> usize;
}

pub trait Read<'de>: FieldForm<Value: Sized> {
    const LAYOUT: Layout = Layout::UNKNOWN;

    fn read(&self, decoder: &mut Decoder<'de>) -> Result<Self::Value, Error>;

    /// Frees the chains in a value that a form around this one refuses.
    fn unlink(&self, value: &mut Self::Value);
}

pub trait Look<'de>: FieldForm {
    type View;

    /// Passes over the field, with the checks of [`Read::read`].
    fn check(&self, decoder: &mut Decoder<'de>) -> Done;

    fn view(&self, place: Place<'de>) -> Result<Self::View, Error>;
}

pub trait Describe {
    fn describe(&self, builder: &mut Builder) -> Result<Declaration, Error>;
}

/// What a derive calls for a form. It adds the field's path to errors.
///
/// If the field's type lacks a trait, so does its form. The call then resolves to [`Missing`] without
/// complaint, and the one error comes from a `Probe`, however many derives and methods use the field.
pub struct Outermost<F>(pub F);

impl<F: Write> Outermost<F> {
    pub const WRITTEN: Layout = F::LAYOUT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(self, value: &F::Value, encoder: &mut Encoder<'_>, path: Path) -> Done {
        within(self.0.write(value, encoder), path)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(self, value: &F::Value, offset: usize) -> usize {
        self.0.end(value, offset)
    }
}

impl<'de, F: Read<'de>> Outermost<F> {
    pub const READ: Layout = F::LAYOUT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(self, decoder: &mut Decoder<'de>, path: Path) -> Result<F::Value, Error> {
        within(self.0.read(decoder), path)
    }
}

impl<'de, F: Look<'de>> Outermost<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check(self, decoder: &mut Decoder<'de>, path: Path) -> Done {
        within(self.0.check(decoder), path)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn view(self, place: Place<'de>) -> Result<F::View, Error> {
        self.0.view(place)
    }
}

impl<F: Describe> Outermost<F> {
    pub fn describe(self, builder: &mut Builder) -> Result<Declaration, Error> {
        self.0.describe(builder)
    }
}

/// Stands in for the items of [`Outermost`] in a program that has already been refused.
pub trait Missing<T: ?Sized>: Sized {
    const WRITTEN: Layout = Layout::UNKNOWN;
    const READ: Layout = Layout::UNKNOWN;

    stand_ins! {
        fn write[self](&T, &mut Encoder<'_>, Path) -> Done;
        fn end[self](&T, usize) -> usize;
        fn read<V>[self](&mut Decoder<'_>, Path) -> Result<V, Error>;
        fn check[self](&mut Decoder<'_>, Path) -> Done;
        fn view<V>[self](Place<'_>) -> Result<V, Error>;
    }

    /// This is also the form of a `with` field that has no `wire` type.
    fn describe(self, _: &mut Builder) -> Result<Declaration, Error> {
        Err(Error::new(ErrorKind::UnknownForm, 0).without_offset())
    }
}

impl<F: FieldForm> Missing<F::Value> for Outermost<F> {}
