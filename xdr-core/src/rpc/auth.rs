//! Credentials and verifiers (RFC 5531, section 8.2 and appendix A).

use alloc::vec::Vec;

use crate::error::{Done, within};
use crate::layout::{Layout, padded};
use crate::{Decoder, Encoder, Error, Options, XdrDecode, XdrEncode, XdrSpec, XdrString};

pub(super) const AUTH_NONE: u32 = 0;
pub(super) const AUTH_SYS: u32 = 1;
const MAX_BODY: u32 = 400;

/// A credential or a verifier.
///
/// It is read as C's libtirpc reads it, whatever the [`Options`] say. Its padding may hold any bytes, and
/// AUTH_SYS may have spare bytes after its fields. Neither is kept.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Auth {
    /// AUTH_NONE.
    #[default]
    None,
    /// AUTH_SYS.
    Sys(AuthSys),
    /// Any other flavour, AUTH_NONE if it has a body all the same, and AUTH_SYS if its body is not an
    /// [`AuthSys`]. The last of these can be encoded only as a part of a header.
    Other {
        /// The flavour's number.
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

impl Auth {
    fn of(flavor: u32, body: &[u8]) -> Self {
        const LENIENT: Options = Options::new().lenient_padding(true);

        match (flavor == AUTH_SYS).then(|| LENIENT.from_xdr_prefix(body)) {
            Some(Ok((caller, _))) => Self::Sys(caller),
            _ => Self::Other { flavor, body: body.into() },
        }
    }

    /// Reads a body of `len` bytes, and passes over its padding.
    fn read_body(decoder: &mut Decoder<'_>, flavor: u32, len: usize) -> Result<Self, Error> {
        decoder.charge(len)?;
        if let Some(bytes) = decoder.input.take(padded(len)) {
            return Ok(Self::of(flavor, &bytes[..len]));
        }
        let copy: &mut [u8] = &mut [0; MAX_BODY as usize][..padded(len)];
        decoder.read_unpadded_into(copy).map(|()| Self::of(flavor, &copy[..len]))
    }

    /// Writes whatever a header may have held.
    #[inline]
    pub(super) fn write(&self, encoder: &mut Encoder<'_>) -> Done {
        match self {
            Self::None => encoder.write(&[AUTH_NONE, 0]),
            Self::Sys(caller) => {
                encoder.write(&[AUTH_SYS, caller.encoded_len() as u32])?;
                within(encoder.write(caller), "Auth.Sys")
            }
            Self::Other { flavor, body } => {
                encoder.write(flavor)?;
                within(encoder.write_max(body, MAX_BODY), "Auth.Other.body")
            }
        }
    }
}

impl XdrDecode<'_> for Auth {
    const __LAYOUT: Layout = Layout::PREFIXED;

    #[inline]
    fn decode_from(decoder: &mut Decoder<'_>) -> Result<Self, Error> {
        decoder.input.refill(8, 8)?;
        let flavor: u32 = within(decoder.fixed(), "Auth")?;
        match (flavor, within(decoder.length(MAX_BODY), "Auth")?) {
            (AUTH_NONE, 0) => Ok(Self::None),
            (_, len) => within(Self::read_body(decoder, flavor, len), "Auth"),
        }
    }
}

impl XdrEncode for Auth {
    const __LAYOUT: Layout = Layout::PREFIXED;

    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Done {
        if let Self::Other { flavor: AUTH_SYS, .. } = self {
            let why: &str = "outside a header, flavour 1 must be given as `Auth::Sys`";
            return Err(Error::custom(encoder.offset(), why).within("Auth.Other.flavor"));
        }
        self.write(encoder)
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        match self {
            Self::None => offset.saturating_add(8),
            Self::Sys(caller) => caller.__end(offset.saturating_add(8)),
            Self::Other { body, .. } => body.__end(offset.saturating_add(4)),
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
