//! The lines that gdb's `x` prints.

use std::io;

use super::pieces::Position;

/// Splits `line` into its address and its numbers, if gdb has printed it.
fn parts(line: &str) -> Option<(&str, &str)> {
    let (address, rest) = line.split_at(line.find([':', ' '])?);
    address.strip_prefix("0x").filter(|digits| u64::from_str_radix(digits, 16).is_ok())?;
    let numbers: &str = match rest.strip_prefix(':') {
        // tcpdump's lines also start with `0x` and a colon, but have neither a tab nor a further
        // `0x` after it.
        Some(numbers) if numbers.starts_with('\t') || numbers.trim_start().starts_with("0x") => {
            numbers
        }
        Some(_) => return None,
        None => rest.strip_prefix(" <")?.rsplit_once(">:")?.1,
    };
    Some((address, numbers))
}

pub fn is_row(line: &str) -> bool {
    parts(line).is_some()
}

/// Rewrites `line` in the layout of `xxd`, if gdb has printed it. `at` is its position, for errors.
pub fn as_row(line: &str, at: Position) -> io::Result<Option<String>> {
    let Some((address, numbers)) = parts(line) else { return Ok(None) };
    let bytes: Option<Vec<&str>> = numbers
        .split_whitespace()
        .map(|number| number.strip_prefix("0x").filter(|digits| digits.len() == 2))
        .collect();
    let bytes: Vec<&str> = bytes.ok_or_else(|| {
        at.fault("gdb has not printed single bytes in hexadecimal here; ask it for `x/Nxb`")
    })?;
    Ok(Some(format!("{:0>4}: {}", &address[2..], bytes.join(" "))))
}
