//! The types of a program's procedures (RFC 5531, section 12). Nothing here does I/O.
//!
//! The `procedures` option of `include_xdr!` implements these traits. [Writing a
//! server](crate::guide::server) shows them in use.

use bytes::Buf;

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
            .then(|| self.decode_with(buf, |decoder| C::__decode_arm(decoder, Some(procedure))))
            .transpose()
    }
}
