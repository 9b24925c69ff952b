//! The header of a message that may be a call or a reply.

use super::reply::{REPLY, unknown};
use super::{CallHeader, ReplyHeader};
use crate::error::{Done, within};
use crate::layout::Layout;
use crate::max_len::greatest;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode, XdrMaxLen};

/// The start of any message, for a connection on which both sides make calls, as in NFSv4.1.
///
/// [Writing a server](crate::guide::server#calls-in-both-directions) has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Header {
    /// A procedure's arguments follow.
    Call(CallHeader),
    /// A result follows, unless the call was refused.
    Reply(ReplyHeader),
}

impl XdrDecode<'_> for Header {
    const __LAYOUT: Layout = <ReplyHeader as XdrDecode>::__LAYOUT;

    #[inline]
    fn decode_from(decoder: &mut Decoder<'_>) -> Result<Self, Error> {
        // The type of a message is its second word.
        decoder
            .input
            .require(8, const { &Layout::fixed(8) }, 0)
            .map_err(|error| error.within("Header"))?;
        match u32::from_be_bytes(crate::decode::first(&decoder.input.window()[4..])) {
            0 => within(CallHeader::decode_from(decoder), "Header.Call").map(Self::Call),
            REPLY => within(ReplyHeader::decode_from(decoder), "Header.Reply").map(Self::Reply),
            other => {
                decoder.input.take(8);
                Err(unknown(other, decoder.last_word()).within("Header"))
            }
        }
    }
}

impl XdrEncode for Header {
    const __LAYOUT: Layout = <ReplyHeader as XdrEncode>::__LAYOUT;

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Done {
        match self {
            Self::Call(call) => within(call.encode_to(encoder), "Header.Call"),
            Self::Reply(reply) => within(reply.encode_to(encoder), "Header.Reply"),
        }
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        match self {
            Self::Call(call) => call.__end(offset),
            Self::Reply(reply) => reply.__end(offset),
        }
    }
}

impl XdrMaxLen for Header {
    const MAX_LEN: usize = greatest(&[CallHeader::MAX_LEN, ReplyHeader::MAX_LEN]);
}

crate::view_by_decoding!(Header);
