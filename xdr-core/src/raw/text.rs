//! UTF-8 checks that try ASCII first: for a short string the full check costs several times more.

use alloc::boxed::Box;
use core::str;

use super::copy;

/// How many bytes are tested at once.
const BLOCK: usize = 64;

/// The first `len` bytes of `window` as text, if they are there and are UTF-8. The bytes after them
/// do not affect the result. They are passed so that a whole block can be tested at once.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn as_str(window: &[u8], len: usize) -> Option<&str> {
    let bytes: &[u8] = window.get(..len)?;
    let is_ascii = match window.first_chunk() {
        Some(block) => len <= BLOCK && starts_with_ascii(block, len),
        None => is_short_ascii(bytes),
    };
    if is_ascii {
        // SAFETY: ASCII is UTF-8.
        return Some(unsafe { str::from_utf8_unchecked(bytes) });
    }
    as_str_at_any_length(bytes)
}

#[inline(never)]
fn as_str_at_any_length(bytes: &[u8]) -> Option<&str> {
    if bytes.is_ascii() {
        // SAFETY: as above.
        return Some(unsafe { str::from_utf8_unchecked(bytes) });
    }
    str::from_utf8(bytes).ok()
}

/// Whether the first `len` bytes of `block` are ASCII. The rest is masked off, so that no branch
/// depends on a length that the processor cannot predict.
#[cfg_attr(not(debug_assertions), inline(always))]
fn starts_with_ascii(block: &[u8; BLOCK], len: usize) -> bool {
    static MASKS: [[u8; BLOCK]; 2] = [[0x80; BLOCK], [0; BLOCK]];

    let mask: &[u8] = &MASKS.as_flattened()[BLOCK - len..][..BLOCK];
    block.iter().zip(mask).fold(0, |high, (byte, mask)| high | (byte & mask)) == 0
}

/// Whether `bytes` are 4 to 16 bytes of ASCII, which two overlapping loads can tell. Any other
/// length gives `false`, which sends the caller to the full check.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_short_ascii(bytes: &[u8]) -> bool {
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let both = u64::from_ne_bytes(*first) | u64::from_ne_bytes(*last);
        return bytes.len() <= 16 && both & 0x8080_8080_8080_8080 == 0;
    }
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return (u32::from_ne_bytes(*first) | u32::from_ne_bytes(*last)) & 0x8080_8080 == 0;
    }
    false
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn boxed(text: &str) -> Box<str> {
    // SAFETY: the bytes are those of a `str`.
    unsafe { alloc::str::from_boxed_utf8_unchecked(copy::boxed(text.as_bytes())) }
}
