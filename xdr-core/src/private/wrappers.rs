//! The attributes that go around a field's or a type's own form: `opaque`, `trailing`, `bit`, `validate`,
//! and `try_from` with `into`.
//!
//! Each takes what lies within as a closure, and adds the path only to errors of its own. If one
//! fails when the value is finished, `unlink` frees the chains in that value.

use core::fmt::Display;

use super::within;
use crate::decode::stack::with_room;
use crate::impls::{none, some};
use crate::{Decoder, Encoder, Error};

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
    let result = with_room!(T, decoder, read(decoder));
    if result.is_err() {
        return result.map_err(|error| decoder.abandon(enclosure, error));
    }
    judged(result, |_| within(decoder.leave(enclosure, extensible), path), unlink)
}

/// `result`, unless `judge` refuses its value. It is apart so that a debug build's copies of the
/// value are not in a frame that recurses.
#[cfg_attr(not(debug_assertions), inline(always))]
fn judged<T>(
    mut result: Result<T, Error>,
    judge: impl FnOnce(&T) -> Result<(), Error>,
    unlink: impl FnOnce(&mut T),
) -> Result<T, Error> {
    if let Ok(value) = &mut result {
        judge(value).inspect_err(|_| unlink(value))?;
    }
    result
}

#[inline]
pub fn write_opaque(
    encoder: &mut Encoder<'_>,
    max: u32,
    path: Path,
    write: impl Fn(&mut Encoder<'_>) -> Written,
) -> Written {
    encoder.enclosed(max, path, &write)
}

/// Whether a trailing field is there.
#[inline]
pub fn has_trailing(decoder: &mut Decoder<'_>, path: Path) -> Result<bool, Error> {
    let is_at_end = within(decoder.is_at_end(), path)?;
    decoder.usage.has_ended |= is_at_end;
    Ok(!is_at_end)
}

/// Reads a field whose `Option` has no flag, because it is `trailing` or has a `bit`.
#[inline]
pub fn read_if<'de, T>(
    is_present: Result<bool, Error>,
    decoder: &mut Decoder<'de>,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    if is_present? { some(with_room!(T, decoder, read(decoder))) } else { none() }
}

/// Writes such a field. If it is `trailing`, that is its path.
#[inline]
pub fn write_if<'a, T>(
    field: &Option<T>,
    encoder: &mut Encoder<'a>,
    trailing: Option<Path>,
    write: impl FnOnce(&T, &mut Encoder<'a>) -> Written,
) -> Written {
    trailing.map_or(Ok(()), |path| encoder.trailing(path, field.is_none()))?;
    field.as_ref().map_or(Ok(()), |value| write(value, encoder))
}

#[inline]
pub fn end_if<T>(field: &Option<T>, offset: usize, end: impl FnOnce(&T, usize) -> usize) -> usize {
    field.as_ref().map_or(offset, |value| end(value, offset))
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
    judged(with_room!(T, decoder, read(decoder)), |value| validate(value, offset), unlink)
}

#[inline]
pub fn read_converted<'de, Wire, T: TryFrom<Wire, Error: Display>>(
    decoder: &mut Decoder<'de>,
    path: Path,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<Wire, Error>,
) -> Result<T, Error> {
    let offset = decoder.offset();
    let convert =
        |wire: Wire| T::try_from(wire).map_err(|why| Error::custom(offset, why).within(path));
    decoder.converting(|decoder| with_room!(Wire, decoder, read(decoder).and_then(convert)))
}
