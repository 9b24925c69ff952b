//! Credentials and verifiers (RFC 5531, section 8.2 and appendix A).

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::decode::first;
use crate::error::{Done, within};
use crate::layout::{Layout, padded};
use crate::raw::copy::boxed;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode, XdrMaxLen, XdrSpec, XdrString};

pub(super) const AUTH_NONE: u32 = 0;
pub(super) const AUTH_SYS: u32 = 1;
const MAX_BODY: u32 = 400;

/// A credential or a verifier.
///
/// It is read as C's libtirpc reads it, whatever the [`Options`](crate::Options) say. Its padding may hold any bytes, and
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
#[derive(Clone, Debug, Default, PartialEq, Eq, XdrEncode, XdrDecode, XdrSpec, XdrMaxLen)]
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

impl AuthSys {
    /// What the derived impl reads from the start of `body`, if padding may hold any bytes. Nearly every
    /// call has this credential, and a second `Decoder` for it would cost a tenth of a server's turn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn parse(body: &[u8]) -> Option<Self> {
        let ([stamp, name_len], rest) = words(body)?;
        let name_len = (name_len <= 255).then_some(name_len as usize)?;
        let (name, rest) = rest.split_at_checked(padded(name_len))?;
        let ([uid, gid, count], rest) = words(rest)?;
        let count = (count <= 16).then_some(count as usize)?;
        let groups = numbers(rest.get(..4 * count)?);
        Some(Self {
            stamp,
            machine: boxed(&name[..name_len]).into_vec().into(),
            uid,
            gid,
            groups: groups.into_vec(),
        })
    }
}

/// The numbers in `bytes`. A box is returned in registers, while `collect` would store a `Vec` that is at once
/// loaded again, which costs a tenth of a call's header.
#[inline(never)]
fn numbers(bytes: &[u8]) -> Box<[u32]> {
    let mut all = Vec::with_capacity(bytes.len() / 4);
    for word in bytes.chunks_exact(4) {
        all.push(u32::from_be_bytes(first(word)));
    }
    all.into_boxed_slice()
}

/// The first `N` numbers in `bytes`, and what follows them.
#[inline]
fn words<const N: usize>(bytes: &[u8]) -> Option<([u32; N], &[u8])> {
    let (head, rest) = bytes.split_at_checked(4 * N)?;
    Some((core::array::from_fn(|index| u32::from_be_bytes(first(&head[4 * index..]))), rest))
}

impl Auth {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(flavor: u32, body: &[u8]) -> Self {
        match if flavor == AUTH_SYS { AuthSys::parse(body) } else { None } {
            Some(caller) => Self::Sys(caller),
            None => Self::Other { flavor, body: body.into() },
        }
    }

    /// Reads a body of `len` bytes, and passes over its padding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_body(decoder: &mut Decoder<'_>, flavor: u32, len: usize) -> Result<Self, Error> {
        decoder.charge(len)?;
        match decoder.input.take(padded(len)) {
            Some(bytes) => Ok(Self::of(flavor, &bytes[..len])),
            None => Self::read_split_body(decoder, flavor, len),
        }
    }

    /// The same for a body that is not all in the window.
    #[inline(never)]
    fn read_split_body(decoder: &mut Decoder<'_>, flavor: u32, len: usize) -> Result<Self, Error> {
        let copy = &mut [0; MAX_BODY as usize][..padded(len)];
        decoder.read_unpadded_into(copy).map(|()| Self::of(flavor, &copy[..len]))
    }

    /// Writes whatever a header may have held.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write(&self, encoder: &mut Encoder<'_>) -> Done {
        match self {
            Self::None => encoder.write(&[AUTH_NONE, 0]),
            Self::Sys(caller) => {
                encoder.write(&[
                    AUTH_SYS,
                    (20 + padded(caller.machine.len()) + 4 * caller.groups.len()) as u32,
                ])?;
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

    // Inlined, the credential is built where it belongs, and is not moved there through a `Result`.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    const __LAYOUT: Layout = Layout::varying_from(8);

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

impl XdrMaxLen for Auth {
    const MAX_LEN: usize = 8 + MAX_BODY as usize;
}

/// Why a credential or verifier is refused. A flavour may have further numbers of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, XdrEncode, XdrDecode, XdrSpec, XdrMaxLen)]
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
