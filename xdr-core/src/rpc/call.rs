//! The header of a call (RFC 5531, section 9).

use bytes::Buf;

use super::{Auth, Call, Procedure, Refusal, ReplyHeader};
use crate::{XdrDecode, XdrEncode, XdrSpec};

/// The only version of RPC itself.
const RPC_VERSION: u32 = 2;

/// What comes before a procedure's arguments.
#[derive(Clone, Debug, PartialEq, Eq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
pub struct CallHeader {
    /// The number by which the caller recognises the reply.
    pub xid: u32,
    kind: Kind,
    /// The version of RPC itself, which is 2 in any call that can be served.
    pub rpc_version: u32,
    /// The program's number.
    pub program: u32,
    /// The version of that program.
    pub version: u32,
    /// The procedure's number.
    pub procedure: u32,
    /// Who is calling.
    pub credential: Auth,
    /// What backs the credential up.
    pub verifier: Auth,
}

#[derive(Clone, Debug, PartialEq, Eq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
enum Kind {
    Call = 0,
}

impl CallHeader {
    /// A call with no credential.
    pub const fn new(xid: u32, program: u32, version: u32, procedure: u32) -> Self {
        let (kind, rpc_version) = (Kind::Call, RPC_VERSION);
        Self {
            xid,
            kind,
            rpc_version,
            program,
            version,
            procedure,
            credential: Auth::None,
            verifier: Auth::None,
        }
    }

    /// A call of `P` with no credential.
    pub const fn of<P: Procedure>(xid: u32) -> Self {
        Self::new(xid, P::PROGRAM, P::VERSION, P::NUMBER)
    }

    /// Whether this is a call of `P`, in the version of RPC that can be served.
    pub const fn is_for<P: Procedure>(&self) -> bool {
        self.rpc_version == RPC_VERSION
            && self.program == P::PROGRAM
            && self.version == P::VERSION
            && self.procedure == P::NUMBER
    }

    /// Reads the arguments that follow this header in `buf`, and leaves the rest.
    ///
    /// # Errors
    ///
    /// The refusal to send if the call is not one of `C`, or its arguments do not decode. A server of
    /// several versions tries each, and widens the range of a
    /// [`ProgramMismatch`](Refusal::ProgramMismatch). For other limits, or to learn what is wrong with
    /// the arguments, use [`Options::decode_call`](crate::Options::decode_call).
    pub fn arguments<C: Call>(&self, buf: &mut (impl Buf + ?Sized)) -> Result<C, Refusal> {
        if self.rpc_version != RPC_VERSION {
            Err(Refusal::RpcMismatch { low: RPC_VERSION, high: RPC_VERSION })
        } else if self.program != C::PROGRAM {
            Err(Refusal::ProgramUnavailable)
        } else if self.version != C::VERSION {
            Err(Refusal::ProgramMismatch { low: C::VERSION, high: C::VERSION })
        } else {
            let call =
                C::decode_call(self.procedure, buf).map_err(|_| Refusal::GarbageArguments)?;
            call.ok_or(Refusal::ProcedureUnavailable)
        }
    }

    /// The whole reply that carries the result of `P`. A result of another type does not compile.
    pub fn answer<P: Procedure>(&self, output: P::Output) -> (ReplyHeader, P::Output) {
        (ReplyHeader::new(self.xid, Ok(())), output)
    }

    /// The whole reply that refuses this call.
    pub const fn refuse(&self, refusal: Refusal) -> ReplyHeader {
        ReplyHeader::new(self.xid, Err(refusal))
    }
}

crate::view_by_decoding!(CallHeader);
