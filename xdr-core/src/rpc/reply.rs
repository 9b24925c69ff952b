//! The header of a reply (RFC 5531, section 9).

use core::fmt;

use super::auth::AUTH_NONE;
use super::{Auth, AuthStatus};
use crate::decode::first;
use crate::error::{Done, within};
use crate::layout::Layout;
use crate::{Decoder, Encoder, Error, ErrorKind, XdrDecode, XdrEncode, XdrMaxLen};

/// The type of the message.
pub(super) const REPLY: u32 = 1;
/// Whether the server has got as far as looking for the procedure.
const ACCEPTED: u32 = 0;
const DENIED: u32 = 1;
/// No reply is shorter.
const MIN_LEN: usize = 20;

const VERIFIER: &str = "ReplyHeader.verifier";
const OUTCOME: &str = "ReplyHeader.outcome";

/// What comes before a procedure's result, or in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReplyHeader {
    /// The number of the call.
    pub xid: u32,
    /// What proves the server. A refusal of RPC's version or of a credential travels without it.
    pub verifier: Auth,
    /// Whether the procedure has run, so that its result follows.
    pub outcome: Result<(), Refusal>,
}

impl ReplyHeader {
    /// A reply with no verifier.
    pub const fn new(xid: u32, outcome: Result<(), Refusal>) -> Self {
        Self { xid, verifier: Auth::None, outcome }
    }

    #[inline(never)]
    fn read_any(decoder: &mut Decoder<'_>) -> Result<Self, Error> {
        decoder.input.refill(MIN_LEN, MIN_LEN)?;
        let xid: u32 = within(decoder.fixed(), "ReplyHeader.xid")?;
        match within(decoder.fixed(), "ReplyHeader")? {
            REPLY => {}
            other => return Err(unknown(other, decoder.last_word()).within("ReplyHeader")),
        }
        let kind: u32 = within(decoder.fixed(), OUTCOME)?;
        let verifier: Auth = match kind {
            ACCEPTED => within(Auth::decode_from(decoder), VERIFIER)?,
            DENIED => Auth::None,
            other => return Err(unknown(other, decoder.last_word()).within(OUTCOME)),
        };
        let outcome: Result<(), Refusal> = match (kind, within(decoder.fixed(), OUTCOME)?) {
            (ACCEPTED, 0) => Ok(()),
            (_, status) => Err(within(Refusal::read(decoder, kind, status), OUTCOME)?),
        };
        Ok(Self { xid, verifier, outcome })
    }

    fn write_any(&self, encoder: &mut Encoder<'_>) -> Done {
        let (kind, words, count) = self.words();
        encoder.write(&[self.xid, REPLY, kind])?;
        if kind == ACCEPTED {
            within(self.verifier.write(encoder), VERIFIER)?;
        }
        words[..count].iter().try_for_each(|word| encoder.write(word))
    }

    /// [`Refusal::words`] for any outcome.
    #[inline]
    fn words(&self) -> (u32, [u32; 3], usize) {
        self.outcome.map_or_else(Refusal::words, |()| (ACCEPTED, [0; 3], 1))
    }
}

/// Why a call has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The server does not have the program.
    ProgramUnavailable,
    /// It has only other versions of the program.
    ProgramMismatch {
        /// The lowest that it has.
        low: u32,
        /// The highest that it has.
        high: u32,
    },
    /// The program has no such procedure.
    ProcedureUnavailable,
    /// The arguments do not decode.
    GarbageArguments,
    /// The server has failed, as for want of memory.
    SystemError,
    /// It has only other versions of RPC itself.
    RpcMismatch {
        /// The lowest that it has.
        low: u32,
        /// The highest that it has.
        high: u32,
    },
    /// It does not accept the credential or the verifier.
    AuthError(AuthStatus),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ProgramUnavailable => f.write_str("the server does not have the program"),
            Self::ProgramMismatch { low, high } => {
                write!(f, "the server has only versions {low} to {high} of the program")
            }
            Self::ProcedureUnavailable => f.write_str("the server does not have the procedure"),
            Self::GarbageArguments => f.write_str("the server cannot decode the arguments"),
            Self::SystemError => f.write_str("the server has failed"),
            Self::RpcMismatch { low, high } => {
                write!(f, "the server has only versions {low} to {high} of RPC")
            }
            Self::AuthError(AuthStatus(status)) => {
                write!(f, "the server refuses the credential or verifier, with status {status}")
            }
        }
    }
}

impl core::error::Error for Refusal {}

impl Refusal {
    /// Reads what follows the status word, which has just been read, of a reply of this `kind`.
    #[cold]
    fn read(decoder: &mut Decoder<'_>, kind: u32, status: u32) -> Result<Self, Error> {
        Ok(match (kind, status) {
            (ACCEPTED, 1) => Self::ProgramUnavailable,
            (ACCEPTED, 2) => {
                Self::ProgramMismatch { low: decoder.fixed()?, high: decoder.fixed()? }
            }
            (ACCEPTED, 3) => Self::ProcedureUnavailable,
            (ACCEPTED, 4) => Self::GarbageArguments,
            (ACCEPTED, 5) => Self::SystemError,
            (DENIED, 0) => Self::RpcMismatch { low: decoder.fixed()?, high: decoder.fixed()? },
            (DENIED, 1) => Self::AuthError(AuthStatus(decoder.fixed()?)),
            _ => return Err(unknown(status, decoder.last_word())),
        })
    }

    /// The kind of reply that carries it, and its words with their number.
    fn words(self) -> (u32, [u32; 3], usize) {
        match self {
            Self::ProgramUnavailable => (ACCEPTED, [1, 0, 0], 1),
            Self::ProgramMismatch { low, high } => (ACCEPTED, [2, low, high], 3),
            Self::ProcedureUnavailable => (ACCEPTED, [3, 0, 0], 1),
            Self::GarbageArguments => (ACCEPTED, [4, 0, 0], 1),
            Self::SystemError => (ACCEPTED, [5, 0, 0], 1),
            Self::RpcMismatch { low, high } => (DENIED, [0, low, high], 3),
            Self::AuthError(AuthStatus(status)) => (DENIED, [1, status, 0], 2),
        }
    }
}

impl XdrDecode<'_> for ReplyHeader {
    const __LAYOUT: Layout = Layout::varying_from(MIN_LEN);

    #[inline]
    fn decode_from(decoder: &mut Decoder<'_>) -> Result<Self, Error> {
        // Nearly every reply has these words after its xid.
        const USUAL: [u8; 20] =
            [0, 0, 0, REPLY as u8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

        match decoder.input.window().first_chunk::<24>() {
            Some(bytes) if bytes[4..] == USUAL => {
                let xid = u32::from_be_bytes(first(bytes));
                decoder.input.take(24);
                Ok(Self::new(xid, Ok(())))
            }
            _ => Self::read_any(decoder),
        }
    }
}

impl XdrEncode for ReplyHeader {
    const __LAYOUT: Layout = Layout::varying_from(MIN_LEN);

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Done {
        if let (Auth::None, Ok(())) = (&self.verifier, self.outcome) {
            // Nearly every reply is this one run.
            return encoder.write(&[self.xid, REPLY, ACCEPTED, AUTH_NONE, 0, 0]);
        }
        self.write_any(encoder)
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        let (kind, _, count) = self.words();
        let end = offset.saturating_add(12 + 4 * count);
        if kind == ACCEPTED { self.verifier.__end(end) } else { end }
    }
}

impl XdrMaxLen for ReplyHeader {
    // Three words, the verifier, and a status with the range of a mismatch.
    const MAX_LEN: usize = 12 + Auth::MAX_LEN + 12;
}

/// The error for a `word` at `offset` that is no member of its enum.
#[cold]
pub(super) fn unknown(word: u32, offset: usize) -> Error {
    Error::new(ErrorKind::UnknownDiscriminant { value: (word as i32).into() }, offset)
}

crate::view_by_decoding!(ReplyHeader);
