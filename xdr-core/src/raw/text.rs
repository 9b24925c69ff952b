//! UTF-8 checks that try ASCII first: for a short string the full check costs several times more.

use alloc::string::String;
use alloc::vec::Vec;
use core::str::{self, Utf8Error};

#[inline(always)]
pub(crate) fn as_str(bytes: &[u8]) -> Result<&str, Utf8Error> {
    if is_ascii(bytes) {
        // SAFETY: ASCII is UTF-8.
        return Ok(unsafe { str::from_utf8_unchecked(bytes) });
    }
    str::from_utf8(bytes)
}

#[inline(always)]
pub(crate) fn into_string(bytes: Vec<u8>) -> Result<String, Utf8Error> {
    as_str(&bytes)?;
    // SAFETY: just checked.
    Ok(unsafe { String::from_utf8_unchecked(bytes) })
}

/// Covers 4 to 16 bytes with two overlapping loads.
#[inline(always)]
fn is_ascii(bytes: &[u8]) -> bool {
    if bytes.len() <= 16 {
        if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            return (u64::from_ne_bytes(*first) | u64::from_ne_bytes(*last))
                & 0x8080_8080_8080_8080
                == 0;
        }
        if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            return (u32::from_ne_bytes(*first) | u32::from_ne_bytes(*last)) & 0x8080_8080 == 0;
        }
    }
    is_ascii_at_any_length(bytes)
}

fn is_ascii_at_any_length(bytes: &[u8]) -> bool {
    bytes.is_ascii()
}
