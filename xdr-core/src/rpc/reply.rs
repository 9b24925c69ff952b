//! The header of a reply (RFC 5531, section 9).

use core::fmt;

use super::{Auth, AuthStatus};
use crate::{XdrDecode, XdrEncode, XdrSpec};

/// What comes before a procedure's result, or in its place.
#[derive(Clone, Debug, PartialEq, Eq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate, try_from = Message, into = Message)]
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
}

/// Why a procedure has not run.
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

#[derive(XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
struct Message(u32, Kind);

#[derive(XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
enum Kind {
    #[xdr(discriminant = 1)]
    Reply(Body),
}

#[derive(XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
enum Body {
    Accepted(Auth, Acceptance),
    Denied(Denial),
}

#[derive(XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
enum Acceptance {
    Success,
    ProgramUnavailable,
    ProgramMismatch(u32, u32),
    ProcedureUnavailable,
    GarbageArguments,
    SystemError,
}

#[derive(XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
enum Denial {
    RpcMismatch(u32, u32),
    AuthError(AuthStatus),
}

impl From<ReplyHeader> for Message {
    fn from(ReplyHeader { xid, verifier, outcome }: ReplyHeader) -> Self {
        let accepted = |acceptance: Acceptance| Body::Accepted(verifier, acceptance);
        let body = match outcome {
            Ok(()) => accepted(Acceptance::Success),
            Err(Refusal::ProgramUnavailable) => accepted(Acceptance::ProgramUnavailable),
            Err(Refusal::ProgramMismatch { low, high }) => {
                accepted(Acceptance::ProgramMismatch(low, high))
            }
            Err(Refusal::ProcedureUnavailable) => accepted(Acceptance::ProcedureUnavailable),
            Err(Refusal::GarbageArguments) => accepted(Acceptance::GarbageArguments),
            Err(Refusal::SystemError) => accepted(Acceptance::SystemError),
            Err(Refusal::RpcMismatch { low, high }) => Body::Denied(Denial::RpcMismatch(low, high)),
            Err(Refusal::AuthError(status)) => Body::Denied(Denial::AuthError(status)),
        };
        Self(xid, Kind::Reply(body))
    }
}

impl From<Message> for ReplyHeader {
    fn from(Message(xid, Kind::Reply(body)): Message) -> Self {
        let (verifier, acceptance) = match body {
            Body::Accepted(verifier, acceptance) => (verifier, acceptance),
            Body::Denied(Denial::RpcMismatch(low, high)) => {
                return Self::new(xid, Err(Refusal::RpcMismatch { low, high }));
            }
            Body::Denied(Denial::AuthError(status)) => {
                return Self::new(xid, Err(Refusal::AuthError(status)));
            }
        };
        let outcome = match acceptance {
            Acceptance::Success => Ok(()),
            Acceptance::ProgramUnavailable => Err(Refusal::ProgramUnavailable),
            Acceptance::ProgramMismatch(low, high) => Err(Refusal::ProgramMismatch { low, high }),
            Acceptance::ProcedureUnavailable => Err(Refusal::ProcedureUnavailable),
            Acceptance::GarbageArguments => Err(Refusal::GarbageArguments),
            Acceptance::SystemError => Err(Refusal::SystemError),
        };
        Self { xid, verifier, outcome }
    }
}

crate::view_by_decoding!(ReplyHeader);
