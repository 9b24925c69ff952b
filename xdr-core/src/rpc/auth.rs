//! Credentials and verifiers (RFC 5531, section 8.2 and appendix A).

use alloc::vec::Vec;

use crate::{XdrDecode, XdrEncode, XdrSpec, XdrString};

/// A credential or a verifier.
#[derive(Clone, Debug, Default, PartialEq, Eq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate, try_from = Wire, into = Wire)]
pub enum Auth {
    /// AUTH_NONE.
    #[default]
    None,
    /// AUTH_SYS.
    Sys(AuthSys),
    /// Any other flavour, and AUTH_NONE if it has a body all the same.
    Other {
        /// The flavour's number, which is not that of AUTH_SYS.
        flavor: u32,
        /// At most 400 bytes.
        body: Vec<u8>,
    },
}

/// Who a caller says that it is. Nothing proves that.
#[derive(Clone, Debug, Default, PartialEq, Eq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
pub struct AuthSys {
    /// Any number that the caller likes.
    pub stamp: u32,
    /// The name of the caller's machine, of at most 255 bytes.
    #[xdr(max = 255)]
    pub machine: XdrString,
    /// The user's number.
    pub uid: u32,
    /// The number of the user's group.
    pub gid: u32,
    /// At most 16 further groups.
    #[xdr(max = 16)]
    pub groups: Vec<u32>,
}

#[derive(XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate, switch = u32)]
enum Wire {
    #[xdr(discriminant = 1)]
    Sys(#[xdr(opaque, max = 400)] AuthSys),
    #[xdr(default)]
    Other(u32, #[xdr(max = 400)] Vec<u8>),
}

impl From<Wire> for Auth {
    fn from(wire: Wire) -> Self {
        match wire {
            Wire::Sys(caller) => Self::Sys(caller),
            Wire::Other(0, body) if body.is_empty() => Self::None,
            Wire::Other(flavor, body) => Self::Other { flavor, body },
        }
    }
}

impl From<Auth> for Wire {
    fn from(auth: Auth) -> Self {
        match auth {
            Auth::None => Self::Other(0, Vec::new()),
            Auth::Sys(caller) => Self::Sys(caller),
            Auth::Other { flavor, body } => Self::Other(flavor, body),
        }
    }
}

/// Why a credential or verifier is refused. A flavour may have further numbers of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(crate = crate)]
pub struct AuthStatus(pub u32);

impl AuthStatus {
    /// The credential is wrong.
    pub const BAD_CREDENTIAL: Self = Self(1);
    /// The client must begin a new session.
    pub const REJECTED_CREDENTIAL: Self = Self(2);
    /// The verifier is wrong.
    pub const BAD_VERIFIER: Self = Self(3);
    /// The verifier has expired, or has been used before.
    pub const REJECTED_VERIFIER: Self = Self(4);
    /// The server wants a stronger flavour.
    pub const TOO_WEAK: Self = Self(5);
}

crate::view_by_decoding!(Auth);
crate::view_by_decoding!(AuthSys);
crate::view_by_decoding!(AuthStatus);
