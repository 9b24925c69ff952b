//! The types of ONC RPC (RFC 5531). Nothing here does I/O.
//!
//! The `procedures` option of `include_xdr!` implements the traits, and the `rpc` feature adds the
//! headers of calls and replies. [Writing a server](crate::guide::server) shows them in use.

// This file has the traits. Read `call.rs` next, and then `reply.rs` and `auth.rs`.

#[cfg(feature = "rpc")]
mod auth;
#[cfg(feature = "rpc")]
mod call;
#[cfg(feature = "rpc")]
mod header;
#[cfg(feature = "rpc")]
mod reply;
#[cfg(feature = "rpc")]
mod spec;

use bytes::Buf;

#[cfg(feature = "rpc")]
pub use self::{
    auth::{Auth, AuthStatus, AuthSys},
    call::CallHeader,
    header::Header,
    reply::{Refusal, ReplyHeader},
};
use crate::raw::input::buf::BufSource;
use crate::{Error, Options, XdrDecodeOwned, XdrEncode, XdrEnum};

/// One procedure of one version of a program.
///
/// A client that takes `P: Procedure` and `&P::Arguments` cannot pair the two wrongly.
pub trait Procedure {
    /// The program's number.
    const PROGRAM: u32;
    /// The version's number.
    const VERSION: u32;
    /// The procedure's own number.
    const NUMBER: u32;
    /// Its name in the specification.
    const NAME: &'static str;
    /// Its argument: `()` for `void`, and a tuple for several.
    type Arguments: XdrEncode + XdrDecodeOwned;
    /// Its result.
    type Output: XdrEncode + XdrDecodeOwned;
}

/// The calls of one version of a program, as a union that switches on the procedure's number.
pub trait Call: XdrEnum<Switch = u32> + XdrDecodeOwned {
    /// The program's number.
    const PROGRAM: u32;
    /// The version's number.
    const VERSION: u32;
    /// The numbers of its procedures.
    const PROCEDURES: &'static [u32];

    /// Reads the arguments of `procedure` from `buf`, and leaves the rest. Returns `None`, and
    /// reads nothing, if this version has no such procedure.
    ///
    /// # Errors
    ///
    /// If the arguments are short or invalid, or pass a limit.
    fn decode_call(procedure: u32, buf: &mut (impl Buf + ?Sized)) -> Result<Option<Self>, Error> {
        Options::new().decode_call(procedure, buf)
    }
}

/// Makes the result of an operation that has failed: the arm of `R` that `operation` selects, whose
/// data is `status` and then as many zeros as it needs, up to 1 KiB.
///
/// That suits protocols such as NFSv4, in which each operation's result starts with a status.
///
/// # Errors
///
/// If `R` has no such arm, or those bytes are no value of it.
pub fn failed<R: XdrEnum + XdrDecodeOwned>(
    operation: &R::Switch,
    status: &impl XdrEncode,
) -> Result<R, Error> {
    let status = status.to_xdr()?;
    let word = R::__word(operation);
    let mut bytes = Buf::chain(&status[..], &[0; 1024][..]);
    Options::new().read_with(BufSource(&mut bytes), |decoder| decoder.arm(word))
}

impl Options {
    /// [`Call::decode_call`] under these options.
    ///
    /// # Errors
    ///
    /// If the arguments are short or invalid, or pass a limit.
    pub fn decode_call<C: Call>(
        &self,
        procedure: u32,
        buf: &mut (impl Buf + ?Sized),
    ) -> Result<Option<C>, Error> {
        let is_known = C::PROCEDURES.contains(&procedure);
        is_known
            .then(|| self.read_with(BufSource(buf), |decoder| decoder.arm(procedure)))
            .transpose()
    }
}
