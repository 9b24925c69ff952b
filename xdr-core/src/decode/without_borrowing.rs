//! The bound of the calls that cannot lend their input.

use bytes::Buf;

use crate::refusal::refused;
use crate::{Error, Options, XdrDecode};

/// `XdrDecodeOwned` without the supertrait, which would make `Self: XdrDecode<'de>` ambiguous
/// in the methods of that trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` borrows from its input, so it can be decoded only from a slice",
    label = "needs a type that owns its data",
    note = "if its lifetimes are only those of `Cow`s, or of types with `#[xdr(owned)]`, put `#[xdr(owned)]` on it",
    note = "otherwise call `from_xdr` or `from_xdr_prefix`, or use `Cow`, `String`, `Vec<u8>` or `Bytes` for the fields that borrow"
)]
pub trait Owned: Sized {
    fn __from_buf<B: Buf + ?Sized>(_: &mut B) -> Result<Self, Error> {
        refused()
    }

    #[cfg(feature = "std")]
    fn __from_reader<R: std::io::Read + ?Sized>(_: &mut R) -> Result<Self, Error> {
        refused()
    }

    #[cfg(feature = "std")]
    fn __from_buffered<R: std::io::BufRead + ?Sized>(_: &mut R) -> Result<Self, Error> {
        refused()
    }
}

#[diagnostic::do_not_recommend]
impl<T: for<'de> XdrDecode<'de>> Owned for T {
    #[inline]
    fn __from_buf<B: Buf + ?Sized>(buf: &mut B) -> Result<Self, Error> {
        Options::new().decode(buf)
    }

    #[cfg(feature = "std")]
    fn __from_reader<R: std::io::Read + ?Sized>(reader: &mut R) -> Result<Self, Error> {
        Options::new().read_from(reader)
    }

    #[cfg(feature = "std")]
    #[inline]
    fn __from_buffered<R: std::io::BufRead + ?Sized>(reader: &mut R) -> Result<Self, Error> {
        Options::new().read_buffered(reader)
    }
}

/// Never applies. With a second impl to choose from, the compiler looks at lifetimes while it
/// chooses, and so reports a borrowing type in our words rather than as "not general enough".
#[diagnostic::do_not_recommend]
impl<T> Owned for T where Decoy<T>: Never {}

#[derive(Debug)]
pub struct Decoy<T>(T);

pub trait Never {}
