//! UTF-8 checks that try ASCII first: for a short string the full check costs several times more.

use alloc::boxed::Box;
use core::str;

use super::copy;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn as_str(bytes: &[u8]) -> Option<&str> {
    if is_short_ascii(bytes) {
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

/// Covers 4 to 16 bytes with two overlapping loads, and says `false` of other lengths.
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
