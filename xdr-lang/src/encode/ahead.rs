//! Finds the key that follows an object's first value, without reading that value again and again.
//!
//! A union's arm may come before its discriminant, as it does when keys are sorted. Passing over the
//! arm at each level of nesting would cost depth times size.

use serde::Deserialize;
use serde_json::value::RawValue;

/// Where the objects and arrays that are the first value of an object start and end, in order of their starts.
pub struct Ends(Vec<(u32, u32)>);

/// The JSON value at the start of `text`, and what follows it.
fn value(text: &[u8]) -> Option<(&RawValue, &[u8])> {
    let raw = <&RawValue>::deserialize(&mut serde_json::Deserializer::from_slice(text)).ok()?;
    let end = raw.get().as_bytes().as_ptr_range().end.addr() - text.as_ptr().addr();
    Some((raw, &text[end..]))
}

fn after<'a>(mark: &[u8], text: &'a [u8]) -> Option<&'a [u8]> {
    text.trim_ascii_start().strip_prefix(mark).map(<[u8]>::trim_ascii_start)
}

impl Ends {
    /// Scans `json` once. It is at most 1 GiB long, so its offsets fit a `u32`. If it is not valid
    /// JSON, some ends may be missing or wrong.
    pub fn new(json: &[u8]) -> Self {
        const UNNOTED: u32 = u32::MAX;

        let mut ends: Vec<(u32, u32)> = Vec::new();
        let mut open: Vec<u32> = Vec::new();
        let mut in_string = false;
        let mut is_escaped = false;
        let mut is_first = false;
        for (&byte, offset) in json.iter().zip(0..) {
            match byte {
                _ if is_escaped => is_escaped = false,
                b'\\' if in_string => is_escaped = true,
                b'"' => in_string = !in_string,
                _ if in_string => {}
                b'{' | b'[' => {
                    open.push(if is_first { ends.len() as u32 } else { UNNOTED });
                    ends.extend(is_first.then_some((offset, json.len() as u32)));
                    is_first = byte == b'{';
                }
                b'}' | b']' => {
                    if let Some((_, end)) =
                        open.pop().and_then(|index| ends.get_mut(index as usize))
                    {
                        *end = offset + 1;
                    }
                    is_first = false;
                }
                b',' => is_first = false,
                _ => {}
            }
        }
        Self(ends)
    }

    /// The second key of an object, and its value. `offset` is where the object's first key ends in
    /// `json`.
    pub fn second<'a>(
        &self,
        json: &'a [u8],
        offset: usize,
    ) -> Option<(&'a RawValue, &'a RawValue)> {
        let first: &[u8] = after(b":", &json[offset..])?;
        let start = (json.len() - first.len()) as u32;
        let rest: &[u8] = match self.0.binary_search_by_key(&start, |&(start, _)| start) {
            Ok(index) => &json[self.0[index].1 as usize..],
            Err(_) => value(first)?.1,
        };
        let (key, rest) = value(after(b",", rest)?)?;
        Some((key, value(after(b":", rest)?)?.0))
    }
}
