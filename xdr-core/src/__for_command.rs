//! Decoding by a description that is known only at run time, for the `xdr` command.
//!
//! Not public API: it changes in any release.

#![allow(missing_docs, clippy::missing_errors_doc)]

use crate::error::Done;
use crate::raw::input::Input;
use crate::{Decoder, Error, ErrorKind, Options};

/// A decoder that has come to `offset` of `bytes`.
pub fn decoder<'de>(bytes: &'de [u8], offset: usize, options: &Options) -> Decoder<'de> {
    let mut input = Input::from_slice(bytes);
    input.take(offset);
    Decoder::new::<()>(input, options)
}

/// Runs `read` on the buffer of `reader`, and consumes what it has read.
#[cfg(feature = "std")]
pub fn read_buffered(
    reader: &mut dyn std::io::BufRead,
    options: &Options,
    read: impl FnOnce(&mut Decoder<'_>) -> Done,
) -> Done {
    options.read_with(crate::raw::input::reader::BufReadSource::new(reader, false), read)
}

pub fn max_depth(options: &Options) -> u32 {
    options.max_depth
}

pub fn nested<'de>(
    decoder: &mut Decoder<'de>,
    read: impl FnOnce(&mut Decoder<'de>) -> Done,
) -> Done {
    decoder.nested(true, read)
}

pub fn length(decoder: &mut Decoder<'_>, max: u32) -> Result<usize, Error> {
    decoder.length(max)
}

/// Reads `len` bytes and their padding.
pub fn opaque<'de>(decoder: &mut Decoder<'de>, len: usize) -> Result<&'de [u8], Error> {
    decoder.borrow(len)
}

/// Reads opaque data that holds XDR. `read` is told its length.
pub fn enclosed<'de>(
    decoder: &mut Decoder<'de>,
    read: impl FnOnce(&mut Decoder<'de>, usize) -> Done,
) -> Done {
    decoder.enclosed(u32::MAX, false, read, |()| {})
}

/// Calls `found` with the field of each bit in `word`, which is number `at` of a mask and has just been
/// read. `order` has each bit and its field, in the order of the bits.
pub fn choose(
    decoder: &Decoder<'_>,
    order: &[(u32, usize)],
    at: usize,
    word: u32,
    found: impl FnMut(usize),
) -> Done {
    crate::__private::bitmap::choose(order, (at, word), decoder.last_word(), found)
}

pub fn charge_empty_element(decoder: &mut Decoder<'_>) -> Done {
    decoder.charge(crate::decode::EMPTY_ELEMENT_COST)
}

pub fn unknown_discriminant(value: i64, offset: usize) -> Error {
    Error::new(ErrorKind::UnknownDiscriminant { value }, offset)
}

pub fn trailing_bytes(count: usize, offset: usize) -> Error {
    Error::trailing(count, offset)
}

/// What there is of a record whose stream has ended with `input` left over.
pub fn unfinished(codec: &crate::record::Codec, input: &[u8]) -> alloc::vec::Vec<u8> {
    codec.unfinished(input)
}

/// `error` as it would be if `len` more bytes had come before it.
#[cfg(feature = "std")]
pub fn shifted(error: Error, len: usize) -> Error {
    let offset = error.offset().saturating_add(len);
    error.at_offset(offset)
}
