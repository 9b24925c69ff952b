//! The attributes that go around a field's or a type's own form: `opaque`, `trailing`, `validate`,
//! and `try_from` with `into`.
//!
//! Each takes what lies within as a closure, and adds the path only to errors of its own. If one
//! fails when the value is finished, `unlink` frees the chains in that value.

use core::fmt::Display;

use super::within;
use crate::decode::stack::with_room;
use crate::{Decoder, Encoder, Error, ErrorKind};

type Path = &'static str;
type Written = Result<(), Error>;

#[inline]
pub fn read_opaque<'de, T>(
    decoder: &mut Decoder<'de>,
    (max, extensible): (u32, bool),
    path: Path,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<T, Error>,
    unlink: impl FnOnce(&mut T),
) -> Result<T, Error> {
    let enclosure = within(decoder.enter(max), path)?;
    let mut result = read(decoder);
    match &mut result {
        Ok(value) => {
            within(decoder.leave(enclosure, extensible), path).inspect_err(|_| unlink(value))?
        }
        Err(_) => return result.map_err(|error| decoder.abandon(enclosure, error)),
    }
    result
}

#[inline]
pub fn write_opaque<'a>(
    encoder: &mut Encoder<'a>,
    max: u32,
    path: Path,
    end: impl FnOnce(usize) -> usize,
    write: impl FnOnce(&mut Encoder<'a>) -> Written,
) -> Written {
    encoder.enclosed(max, path, end, write)
}

#[inline]
pub fn read_trailing<'de, T>(
    decoder: &mut Decoder<'de>,
    path: Path,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    if within(decoder.is_at_end(), path)? { Ok(None) } else { read(decoder).map(Some) }
}

/// `follows` says that no trailing field before this one is absent.
#[inline]
pub fn write_trailing<'a, T>(
    field: &Option<T>,
    encoder: &mut Encoder<'a>,
    follows: bool,
    path: Path,
    write: impl FnOnce(&T, &mut Encoder<'a>) -> Written,
) -> Written {
    match field {
        None => Ok(()),
        Some(value) if follows => write(value, encoder),
        Some(_) => Err(Error::new(ErrorKind::SomeAfterNone, encoder.offset()).within(path)),
    }
}

#[inline]
pub fn trailing_end<T>(
    field: &Option<T>,
    offset: usize,
    end: impl FnOnce(&T, usize) -> usize,
) -> usize {
    field.as_ref().map_or(offset, |value| end(value, offset))
}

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
    path: Path,
) -> Result<(), Error> {
    within(function(value, ()).at(offset), path)
}

/// `validate` is told the value and its offset.
#[inline]
pub fn read_validated<'de, T>(
    decoder: &mut Decoder<'de>,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<T, Error>,
    validate: impl FnOnce(&T, usize) -> Result<(), Error>,
    unlink: impl FnOnce(&mut T),
) -> Result<T, Error> {
    let offset = decoder.offset();
    let mut result = read(decoder);
    if let Ok(value) = &mut result {
        validate(value, offset).inspect_err(|_| unlink(value))?;
    }
    result
}

#[inline]
pub fn read_converted<'de, Wire, T: TryFrom<Wire, Error: Display>>(
    decoder: &mut Decoder<'de>,
    path: Path,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<Wire, Error>,
) -> Result<T, Error> {
    let offset = decoder.offset();
    let refuse = |reason: T::Error| Error::custom(offset, reason).within(path);
    with_room!(any Wire, decoder, T::try_from(read(decoder)?).map_err(refuse))
}

#[inline]
pub fn converted<T: Clone + Into<Wire>, Wire>(value: &T) -> Wire {
    value.clone().into()
}
