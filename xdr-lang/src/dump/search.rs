//! The signs that a message starts at some place in a damaged stream.

use std::io::BufRead;

use xdr_core::Error;

use super::window::{MARK, Window};
use crate::rpc::{Conversation, header_len};

/// The length of the longest header of RPC.
const MAX_HEADER: usize = 840;
/// The search tries every place, so it must do only a fixed amount of work at each.
const MAX_FRAGMENTS: usize = 256;

/// How sure it is that a message starts at a place. A mark and a header alone are not enough, since any
/// small number looks like a mark, and a one and four zeros look like a reply.
#[derive(Clone, Copy, PartialEq)]
pub enum Signs {
    None,
    /// Its marks lead to another header, to zeros or to the end of the stream.
    Followed,
    /// It is followed in that way, and its first mark has the bit of a last fragment, which few numbers have.
    Single,
    /// Its first fragment has the header of a known program's call, or of the reply to an earlier call.
    Expected,
}

pub fn signs(
    window: &mut Window<impl BufRead>,
    place: usize,
    conversation: &Conversation,
) -> Result<Signs, Error> {
    let Some(first) = window.fragment(place)? else { return Ok(Signs::None) };
    let Some(header) = header(window, place)? else { return Ok(Signs::None) };
    let is_expected = conversation.expects(&header);
    let is_call = header[4..8] == [0; 4];
    // Stray bytes before a true message can join with it to make a header, so a split one proves little.
    let is_split = header.len() > first.data.len();
    Ok(match (is_expected, is_split) {
        (false, true) => Signs::None,
        (true, false) if is_call || first.is_last => Signs::Expected,
        _ if !is_followed(window, place)? => Signs::None,
        (true, false) => Signs::Expected,
        _ if first.is_last => Signs::Single,
        _ => Signs::Followed,
    })
}

/// The header of the record at `place`, if it has one and its first fragment is not empty.
pub fn header(window: &mut Window<impl BufRead>, place: usize) -> Result<Option<Vec<u8>>, Error> {
    let Some(first) = window.fragment(place)? else { return Ok(None) };
    if first.data.is_empty() || window.check_size(first.data.len()).is_err() {
        return Ok(None);
    }
    // The second word says call or reply, and rules out most places cheaply.
    if !matches!(head(window, place, 8)?[..], [_, _, _, _, 0, 0, 0, 0 | 1]) {
        return Ok(None);
    }
    let head = head(window, place, MAX_HEADER)?;
    Ok(header_len(&head).map(|len| head[..len].to_vec()))
}

/// At most the first `len` bytes of the record at `place`.
fn head(window: &mut Window<impl BufRead>, mut place: usize, len: usize) -> Result<Vec<u8>, Error> {
    let mut head = Vec::new();
    for _ in 0..MAX_FRAGMENTS {
        let Some(fragment) = window.fragment(place)? else { break };
        let wanted = fragment.data.len().min(len - head.len());
        head.extend_from_slice(window.bytes(place + MARK..place + MARK + wanted)?);
        if fragment.is_last || head.len() == len {
            break;
        }
        place = fragment.data.end;
    }
    Ok(head)
}

fn is_followed(window: &mut Window<impl BufRead>, mut place: usize) -> Result<bool, Error> {
    let mut size = 0_usize;
    for _ in 0..MAX_FRAGMENTS {
        let Some(fragment) = window.fragment(place)? else { break };
        size = size.saturating_add(fragment.data.len());
        place = fragment.data.end;
        if window.check_size(size).is_err() || !window.reaches(place)? {
            break;
        }
        if fragment.is_last {
            let is_blank = window.fragment(place)?.is_none_or(|next| next.data.is_empty());
            return Ok(is_blank || header(window, place)?.is_some());
        }
    }
    Ok(false)
}
