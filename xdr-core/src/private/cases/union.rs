//! Discriminants at run time.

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
    pub const fn widen(&self, word: u32) -> i128 {
        if self.signed { word as i32 as i128 } else { word as i128 }
    }

    /// The word for `number`, if the switch has such a value.
    pub fn word(&self, number: &str) -> Option<u32> {
        let number: i128 = number.parse().ok()?;
        Some(number as u32).filter(|&word| self.widen(word) == number)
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

/// The discriminant, which is read unless it has been given, and its offset.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_case(decoder: &mut Decoder<'_>, name: &'static str) -> Result<(u32, usize), Error> {
    let offset = decoder.offset();
    if let Some(word) = decoder.given_case {
        decoder.given_case = None;
        return Ok((word, offset));
    }
    match decoder.fixed() {
        Ok(word) => Ok((word, offset)),
        Err(error) => Err(error.within(name)),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_case(encoder: &mut Encoder<'_>, word: u32) -> Result<(), Error> {
    if encoder.omits_case {
        encoder.omits_case = false;
        return Ok(());
    }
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

/// The word for a value of a switch type.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn word_of(value: i128) -> u32 {
    value as u32
}
