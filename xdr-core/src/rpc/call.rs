//! The header of a call (RFC 5531, section 9).

use bytes::Buf;

use super::auth::{AUTH_NONE, AUTH_SYS};
use super::{Auth, AuthStatus, AuthSys, Call, Procedure, Refusal, ReplyHeader};
use crate::error::{Done, within};
use crate::layout::Layout;
use crate::{Encoder, Error, Options, XdrDecode, XdrEncode, XdrMaxLen, XdrSpec};

/// The only version of RPC itself.
const RPC_VERSION: u32 = 2;

/// What comes before a procedure's arguments.
#[derive(Clone, Debug, PartialEq, Eq, XdrDecode, XdrSpec, XdrMaxLen)]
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

#[derive(Clone, Debug, PartialEq, Eq, XdrEncode, XdrDecode, XdrSpec, XdrMaxLen)]
#[xdr(crate = crate)]
enum Kind {
    Call = 0,
}

impl CallHeader {
    /// A call with no credential.
    pub const fn new(xid: u32, program: u32, version: u32, procedure: u32) -> Self {
        let kind = Kind::Call;
        let rpc_version = RPC_VERSION;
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

    /// Who is calling: nobody in particular for AUTH_NONE, or whom AUTH_SYS names.
    ///
    /// # Errors
    ///
    /// The refusal to send for any other credential, which nothing here can check.
    pub fn caller(&self) -> Result<Option<&AuthSys>, Refusal> {
        self.check()?;
        match &self.credential {
            Auth::None | Auth::Other { flavor: AUTH_NONE, .. } => Ok(None),
            Auth::Sys(caller) => Ok(Some(caller)),
            Auth::Other { .. } => Err(Refusal::AuthError(AuthStatus::REJECTED_CREDENTIAL)),
        }
    }

    /// Refuses a call that no server may run.
    const fn check(&self) -> Result<(), Refusal> {
        if self.rpc_version != RPC_VERSION {
            Err(Refusal::RpcMismatch { low: RPC_VERSION, high: RPC_VERSION })
        } else if let Auth::Other { flavor: AUTH_SYS, .. } = self.credential {
            Err(Refusal::AuthError(AuthStatus::BAD_CREDENTIAL))
        } else {
            Ok(())
        }
    }

    /// Whether this is a call of `P` whose header [`arguments`](Self::arguments) would accept.
    pub const fn is_for<P: Procedure>(&self) -> bool {
        self.check().is_ok()
            && self.program == P::PROGRAM
            && self.version == P::VERSION
            && self.procedure == P::NUMBER
    }

    /// Reads the arguments that follow this header in `buf`, and leaves the rest.
    ///
    /// This allows credentials of any flavour, for servers that check them. Others ask
    /// [`caller`](Self::caller) first. RPCSEC_GSS with integrity or privacy wraps the arguments, and
    /// this gives wrong values unless you [unwrap them](crate::guide::server#credentials) first.
    ///
    /// # Errors
    ///
    /// The refusal to send if the call has a broken AUTH_SYS credential, is not one of `C`, or has
    /// arguments that do not decode. A server of several versions tries each, and widens the range of a
    /// [`ProgramMismatch`](Refusal::ProgramMismatch). To learn what is wrong with the arguments, use
    /// [`Options::decode_call`].
    pub fn arguments<C: Call>(&self, buf: &mut (impl Buf + ?Sized)) -> Result<C, Refusal> {
        self.read(|| C::decode_call(self.procedure, buf))
    }

    /// [`arguments`](Self::arguments) under these `options`.
    ///
    /// # Errors
    ///
    /// As for [`arguments`](Self::arguments).
    pub fn arguments_with<C: Call>(
        &self,
        options: &Options,
        buf: &mut (impl Buf + ?Sized),
    ) -> Result<C, Refusal> {
        self.read(|| options.decode_call(self.procedure, buf))
    }

    fn read<C: Call>(
        &self,
        decode: impl FnOnce() -> Result<Option<C>, Error>,
    ) -> Result<C, Refusal> {
        self.check()?;
        if self.program != C::PROGRAM {
            Err(Refusal::ProgramUnavailable)
        } else if self.version != C::VERSION {
            Err(Refusal::ProgramMismatch { low: C::VERSION, high: C::VERSION })
        } else {
            decode().map_err(|_| Refusal::GarbageArguments)?.ok_or(Refusal::ProcedureUnavailable)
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

impl XdrEncode for CallHeader {
    const __LAYOUT: Layout = Layout::varying_from(40);

    #[inline]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Done {
        let Self { xid, rpc_version, program, version, procedure, .. } = *self;
        encoder.write(&[xid, Kind::Call as u32, rpc_version, program, version, procedure])?;
        within(self.credential.write(encoder), "CallHeader.credential")?;
        within(self.verifier.write(encoder), "CallHeader.verifier")
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        self.verifier.__end(self.credential.__end(offset.saturating_add(24)))
    }
}

crate::view_by_decoding!(CallHeader);
