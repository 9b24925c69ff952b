//! Decoding: the traits, and the [`Decoder`] that every input is read through.
//!
//! The input may come from a stranger, so no length in it can be believed and no nesting is too deep to
//! be tried. Each rule that guards against that is written once in this folder. Derived impls, impls by
//! hand and views all call it.
//!
//! Read `decoder.rs` first, and then `sequence.rs` as a typical routine. `limits.rs`, `nesting.rs` and
//! `stack.rs` have the three limits.

pub(crate) mod array;
mod bulk;
mod chain;
mod decoder;
mod enclosed;
mod extent;
mod limits;
mod nesting;
mod opaque;
mod reading;
mod sequence;
pub(crate) mod stack;
mod unpadded;
mod without_borrowing;
pub(crate) mod wrapper;

use alloc::boxed::Box;

use bytes::Buf;

pub use self::chain::{Unlinking, read_chain, unlink_chain};
pub(crate) use self::chain::{judged, unlink_all};
pub use self::decoder::Decoder;
pub(crate) use self::decoder::first;
pub(crate) use self::extent::Extent;
pub(crate) use self::limits::{End, Usage};
pub(crate) use self::nesting::Nesting;
pub(crate) use self::opaque::usual;
pub use self::reading::{ByImpl, ByParts, Reading, Usable};
pub(crate) use self::sequence::{Countdown, EMPTY_ELEMENT_COST};
pub(crate) use self::without_borrowing::Owned;
use crate::container::Container;
use crate::layout::Layout;
use crate::raw::flat::Flat;
use crate::{Error, Options};

/// A type that can be read from XDR, perhaps borrowing from input that lives for `'de`.
///
/// Derive it, or write [`decode_from`](Self::decode_from) by hand. The other methods use the
/// default limits; [`Options`] has the same calls with limits of your choice.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded from XDR",
    label = "does not implement `XdrDecode`",
    note = "a type of your own needs `#[derive(XdrDecode)]`",
    note = "for a `Duration`, a map or a path, make a newtype with `#[xdr(try_from = Wire, into = Wire)]`"
)]
pub trait XdrDecode<'de>: Sized {
    /// Reads one value. This is the method to implement; to call it, use [`Decoder::read`], which
    /// also counts nesting.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, or passes a limit.
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error>;

    /// Reads one value from `buf`, contiguous or not, and leaves the rest.
    ///
    /// `Bytes` fields share the memory of a `Bytes` or `BytesMut`. Types that borrow need
    /// [`from_xdr`](Self::from_xdr).
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, or passes a limit. `buf` may then have advanced into the
    /// value, because a `Buf` cannot step back.
    #[inline]
    fn decode<B: Buf + ?Sized>(buf: &mut B) -> Result<Self, Error>
    where
        Self: Owned,
    {
        Self::__call(|buf| Options::new().decode(buf))(buf)
    }

    /// Reads one value that fills `bytes`, and may borrow from them.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, passes a limit, or goes on after the value.
    #[inline]
    fn from_xdr(bytes: &'de [u8]) -> Result<Self, Error> {
        Options::new().from_xdr(bytes)
    }

    /// Reads one value from the start of `bytes`, and returns it with the rest.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, or passes a limit.
    #[inline]
    fn from_xdr_prefix(bytes: &'de [u8]) -> Result<(Self, &'de [u8]), Error> {
        Options::new().from_xdr_prefix(bytes)
    }

    /// Reads one value from `reader`, and no byte past it.
    ///
    /// This makes many small reads. For a file or socket, use a `BufReader` and
    /// [`read_buffered`](Self::read_buffered).
    ///
    /// # Errors
    ///
    /// [`EndOfStream`](crate::ErrorKind::EndOfStream) if the stream ends before the value and
    /// [`ShortInput`](crate::ErrorKind::ShortInput) if it ends inside it. Also if reading fails, or
    /// the input is invalid or passes a limit.
    #[cfg(feature = "std")]
    fn read_from<R: std::io::Read + ?Sized>(reader: &mut R) -> Result<Self, Error>
    where
        Self: Owned,
    {
        Self::__call(|reader| Options::new().read_from(reader))(reader)
    }

    /// Reads one value straight from the buffer of `reader`, and consumes no byte past it.
    ///
    /// # Errors
    ///
    /// As for [`read_from`](Self::read_from).
    #[cfg(feature = "std")]
    #[inline]
    fn read_buffered<R: std::io::BufRead + ?Sized>(reader: &mut R) -> Result<Self, Error>
    where
        Self: Owned,
    {
        Self::__call(|reader| Options::new().read_buffered(reader))(reader)
    }

    #[doc(hidden)]
    const __LAYOUT: Layout = Layout::UNKNOWN;

    #[doc(hidden)]
    const __FLAT: Flat<Self> = Flat::NO;

    /// Makes a value of `bytes`, which lie at `offset` and have exactly the length in the layout. Every
    /// type with a fixed layout overrides this, and it is called for no other type.
    #[doc(hidden)]
    fn __decode_fixed(bytes: &[u8], offset: usize) -> Result<Self, Error> {
        Err(Error::short(u64::MAX, bytes.len(), offset))
    }

    /// Reads a value and refuses it if its length is over `max`. Every type with a length overrides
    /// this.
    #[doc(hidden)]
    #[inline(always)]
    fn __decode_max(decoder: &mut Decoder<'de>, _max: u32) -> Result<Self, Error> {
        Self::decode_from(decoder)
    }

    /// Like [`__decode_max`](Self::__decode_max), but into a box. A huge array overrides this to be
    /// built on the heap from the start.
    #[doc(hidden)]
    #[inline(always)]
    fn __decode_boxed(decoder: &mut Decoder<'de>, max: u32) -> Result<Box<Self>, Error> {
        decoder.boxed::<ByImpl, Self>(max)
    }

    /// Appends `items` to `container` in bulk. Only a type's own impl can show that it is `Copy`, so each
    /// byte and number overrides this, and it is called for no other type.
    #[doc(hidden)]
    fn __push_slice<C: Container<Item = Self>>(_container: &mut C, _items: &[Self]) {}

    /// Frees any linked list of boxes within a value that is about to be dropped. It uses a loop,
    /// because Rust's own drop would recurse once for each node. Every type that can hold others
    /// overrides this.
    #[doc(hidden)]
    #[inline]
    fn __unlink(&mut self) {}
}

/// A type that can be read from XDR without borrowing from the input.
///
/// Use it as a bound; every such type implements it.
pub trait XdrDecodeOwned: for<'de> XdrDecode<'de> {}

impl<T: for<'de> XdrDecode<'de>> XdrDecodeOwned for T {}
