//! Discriminants at run time.

use crate::__private::within;
use crate::{Decoder, Encoder, Error, ErrorKind};

/// The checked cases of one enum or union.
pub struct Union<const N: usize> {
    pub words: [u32; N],
    pub(super) signed: bool,
    pub(super) name: &'static str,
}

impl<const N: usize> Union<N> {
    /// The value of case number `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn value(&self, index: usize) -> i128 {
        self.widen(self.words[index])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn widen(&self, word: u32) -> i128 {
        if self.signed { word as i32 as i128 } else { word as i128 }
    }

    /// The error for a discriminant that no arm takes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unknown(&self, word: u32, offset: usize) -> Error {
        unknown(self.widen(word) as i64, offset, self.name)
    }
}

#[cold]
#[inline(never)]
fn unknown(value: i64, offset: usize, name: &'static str) -> Error {
    Error::new(ErrorKind::UnknownDiscriminant { value }, offset).within(name)
}

/// Looks at the discriminant. An arm that holds it reads it as its first field, and any other
/// calls [`skip_case`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek_case(decoder: &mut Decoder<'_>, name: &'static str) -> Result<u32, Error> {
    within(decoder.peek_word(), name)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_case(decoder: &mut Decoder<'_>) {
    decoder.input.take(4);
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_case(encoder: &mut Encoder<'_>, word: u32) -> Result<(), Error> {
    encoder.word(word)
}

/// Refuses a held discriminant unless it is among `words` exactly if it is `listed`.
#[inline]
pub fn check_held(
    encoder: &Encoder<'_>,
    value: i128,
    words: &[u32],
    listed: bool,
    path: &'static str,
) -> Result<(), Error> {
    if words.contains(&(value as u32)) == listed {
        return Ok(());
    }
    Err(Error::new(ErrorKind::WrongArm { value: value as i64 }, encoder.offset()).within(path))
}
