//! `validate`, on a field or a type: a check by the user's function.

use core::fmt::Display;

use super::*;
use crate::decode::judged;
use crate::decode::stack::with_room;
use crate::view::check::discard;

pub struct Validated<F: FieldForm> {
    pub inner: F,
    /// Is told the value and its offset.
    pub judge: fn(&F::Value, usize) -> Done,
}

impl<F: FieldForm> FieldForm for Validated<F> {
    type Value = F::Value;
}

impl<F: Write> Write for Validated<F> {
    const LAYOUT: Layout = F::LAYOUT.varying();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, value: &F::Value, encoder: &mut Encoder<'_>) -> Done {
        (self.judge)(value, encoder.offset())?;
        self.inner.write(value, encoder)
    }

    #[inline(always)]
    fn end(&self, value: &F::Value, offset: usize) -> usize {
        self.inner.end(value, offset)
    }
}

impl<'de, F: Read<'de>> Read<'de> for Validated<F> {
    const LAYOUT: Layout = F::LAYOUT.varying();

    #[inline(always)]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<F::Value, Error> {
        read_validated(
            decoder,
            |decoder| self.inner.read(decoder),
            self.judge,
            |value| self.unlink(value),
        )
    }

    fn unlink(&self, value: &mut F::Value) {
        self.inner.unlink(value);
    }
}

/// The function takes a value, so checking has to build one.
impl<'de, F: Read<'de> + Look<'de>> Look<'de> for Validated<F> {
    type View = F::View;

    #[inline]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        discard(self.read(decoder), |value| self.unlink(value))
    }

    #[inline]
    fn view(&self, place: Place<'de>) -> Result<F::View, Error> {
        place.after(|decoder| self.check(decoder))?;
        self.inner.view(place)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_validated<'de, T>(
    decoder: &mut Decoder<'de>,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<T, Error>,
    judge: impl FnOnce(&T, usize) -> Done,
    unlink: impl FnOnce(&mut T),
) -> Result<T, Error> {
    let offset = decoder.offset();
    judged(with_room!(T, decoder, read(decoder)), |value| judge(value, offset), unlink)
}

#[diagnostic::on_unimplemented(
    message = "a `validate` function must return `Result<(), impl Display>`, not `{Self}`",
    label = "returns `{Self}`",
    note = "return `Ok(())` for a valid value, and for any other an `Err` that says what is wrong"
)]
pub trait Verdict {
    fn at(self, offset: usize) -> Done;
}

#[diagnostic::do_not_recommend]
impl<E: Display> Verdict for Result<(), E> {
    #[inline]
    fn at(self, offset: usize) -> Done {
        self.map_err(|reason| Error::custom(offset, reason))
    }
}

/// Asks the user's `function` about the value at `offset`.
#[inline]
pub fn validate<'a, T: ?Sized, V: Verdict>(
    value: &'a T,
    function: impl FnOnce(&'a T, ()) -> V,
    offset: usize,
) -> Done {
    function(value, ()).at(offset)
}
