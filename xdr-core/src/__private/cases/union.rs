//! Discriminants at run time.

use crate::error::Path;
use crate::{Decoder, Encoder, Error, ErrorKind};

/// The value that `word` stands for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn widen(word: u32, signed: bool) -> i128 {
    if signed { word as i32 as i128 } else { word as i128 }
}

/// The word for `number`, if the switch has such a value.
pub fn parse_case(number: &str, signed: bool) -> Option<u32> {
    let number: i128 = number.parse().ok()?;
    Some(number as u32).filter(|&word| widen(word, signed) == number)
}

/// The error for a discriminant that no arm takes.
#[cold]
#[inline(never)]
pub fn unknown_case(word: u32, signed: bool, offset: usize, name: Path) -> Error {
    let value = widen(word, signed) as i64;
    Error::new(ErrorKind::UnknownDiscriminant { value }, offset).within(name)
}

/// Reads a discriminant, and returns it with its offset. If it `MAY_BE_GIVEN`, and `Decoder::read_arm`
/// has given one, that is used instead.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_case<const MAY_BE_GIVEN: bool>(
    decoder: &mut Decoder<'_>,
    name: Path,
) -> Result<(u32, usize), Error> {
    let offset = decoder.offset();
    if MAY_BE_GIVEN && decoder.given_case.is_some() {
        return Ok((rarely(&mut decoder.given_case).unwrap_or(0), offset));
    }
    match decoder.fixed() {
        Ok(word) => Ok((word, offset)),
        Err(error) => Err(error.within(name)),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_case(encoder: &mut Encoder<'_>, word: u32) -> Result<(), Error> {
    if encoder.omits_case && rarely(&mut encoder.omits_case) { Ok(()) } else { encoder.word(word) }
}

/// `mem::take`, marked as cold so that the usual path stays short.
#[cold]
fn rarely<T: Default>(place: &mut T) -> T {
    core::mem::take(place)
}

/// The error for an arm that holds a discriminant which does not select it.
#[cold]
pub fn wrong_arm(encoder: &Encoder<'_>, word: u32, signed: bool, path: Path) -> Error {
    let value = widen(word, signed) as i64;
    Error::new(ErrorKind::WrongArm { value }, encoder.offset()).within(path)
}

/// The word for a value of a switch type.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn word_of(value: i128) -> u32 {
    value as u32
}

/// The value of a switch type for one of its union's own cases.
#[inline]
pub fn own_case<T>(held: Result<T, Error>) -> T {
    held.expect("every case was found to be a value of the switch at compile time")
}

/// For a conversion, which reads no bytes.
pub const WITHOUT_OFFSET: fn(Error) -> Error = Error::without_offset;

#[cold]
pub fn unknown_name(name: &str, path: Path) -> Error {
    Error::new(ErrorKind::UnknownName { name: name.into() }, 0).without_offset().within(path)
}
