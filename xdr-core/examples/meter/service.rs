//! Answers one procedure from buffers of a fixed size.

use xdr_core::rpc::{CallHeader, Refusal, ReplyHeader};
use xdr_core::{Error, XdrDecode, XdrEncode, XdrMaxLen};

use super::protocol::{Measure, MeterV1Call, Query, Reading};

/// The size of a buffer that holds any call.
pub const CALL_LEN: usize = CallHeader::MAX_LEN + Query::MAX_LEN;
/// The size of a buffer that holds any reply.
pub const REPLY_LEN: usize = ReplyHeader::MAX_LEN + Reading::MAX_LEN;

/// Writes the reply to `call` into `reply`, and returns its length.
///
/// # Errors
///
/// Fails if the call's header cannot be decoded. Such a message gets no reply.
pub fn serve(
    mut call: &[u8],
    reply: &mut [u8; REPLY_LEN],
    measure: impl FnOnce(Query) -> Reading,
) -> Result<usize, Error> {
    let header = CallHeader::decode(&mut call)?;
    let mut room = &mut reply[..];
    match header.caller().and_then(|_| header.arguments(&mut call)) {
        Ok(MeterV1Call::Measure(query)) => {
            header.answer::<Measure>(measure(query)).encode(&mut room)?;
        }
        Err(Refusal::ProcedureUnavailable) if header.procedure == 0 => {
            ReplyHeader::new(header.xid, Ok(())).encode(&mut room)?;
        }
        Err(refusal) => header.refuse(refusal).encode(&mut room)?,
    }
    Ok(REPLY_LEN - room.len())
}
