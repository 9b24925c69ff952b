//! Bytes and paths as text.

pub fn push_hex(out: &mut Vec<u8>, byte: u8) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    out.extend([DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 15)]]);
}

/// `path` without its middle, if it is long.
pub fn abridged(mut path: String) -> String {
    const KEPT: usize = 150;

    if path.len() > 3 * KEPT && path.is_ascii() {
        path.replace_range(KEPT..path.len() - KEPT, " ... ");
    }
    path
}
