//! Encoding: the trait, and the [`Encoder`] that every output is written through.
//!
//! Most values are simply written from start to end, which `encoder.rs` does, so read that first. The
//! other files handle what must be known before it is written: the length of opaque data that holds XDR
//! (`enclosed.rs`), the length of a whole value (`length.rs`), and whether the data ends after an
//! absent field (`trailing.rs`).

pub(crate) mod chain;
mod chunks;
mod enclosed;
mod encoder;
mod length;
mod trailing;

use alloc::vec::Vec;

use bytes::BufMut;

pub use self::chunks::Chunks;
pub(crate) use self::enclosed::enclosed_end;
use self::encoder::on_output;
pub use self::encoder::{Encoder, write_fixed};
pub(crate) use self::length::end_of;
use crate::Error;
use crate::layout::Layout;
use crate::outline::Outline;
use crate::raw::flat::Flat;
use crate::raw::output;

/// The longest value that `write_to` encodes without an allocation.
#[cfg(feature = "std")]
const MAX_ON_STACK: usize = 256;

/// A type that can be written as XDR.
///
/// Derive it, or write [`encode_to`](Self::encode_to) by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be encoded as XDR",
    label = "does not implement `XdrEncode`",
    note = "a type of your own needs `#[derive(XdrEncode)]`",
    note = "for a `Duration`, a map or a path, make a newtype with `#[xdr(try_from = Wire, into = Wire)]`"
)]
pub trait XdrEncode {
    /// Writes the value. This is the method to implement.
    ///
    /// It may be called more than once for one value, to measure or check it, and must do the same
    /// each time.
    ///
    /// # Errors
    ///
    /// If the value is invalid or the output is full.
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error>;

    /// The exact number of bytes that the value encodes to, if it is valid.
    ///
    /// Derived impls add up lengths. The default counts what [`encode_to`](Self::encode_to) writes.
    /// If you write this method, then with `std` the types that hold yours call it too.
    #[inline]
    fn encoded_len(&self) -> usize {
        self.__end(0)
    }

    /// Appends the value to `buf`.
    ///
    /// # Errors
    ///
    /// If a length exceeds its bound, an arm holds a discriminant that is not its own, or `buf` is
    /// too small. `buf` has then not advanced.
    #[inline]
    fn encode<B: BufMut + ?Sized>(&self, buf: &mut B) -> Result<(), Error> {
        if const { Self::__LAYOUT.fixed } {
            return output::append_fixed(buf, const { Self::__LAYOUT.min }, |bytes| {
                self.__encode_fixed(bytes)
            });
        }
        output::append(buf, on_output(move |encoder| self.encode_to(encoder)))
    }

    /// Returns the value's bytes, in one allocation.
    ///
    /// # Errors
    ///
    /// If a length exceeds its bound, or an arm holds a discriminant that is not its own.
    fn to_xdr(&self) -> Result<Vec<u8>, Error> {
        to_vec(self, self.encoded_len())
    }

    /// Returns the value's bytes as a `Buf` that shares its large `Bytes` fields instead of copying
    /// them.
    ///
    /// # Errors
    ///
    /// As for [`to_xdr`](Self::to_xdr).
    fn to_chunks(&self) -> Result<Chunks, Error> {
        let mut chunks = Chunks::default();
        chunks.fill(&[], self).map(|()| chunks)
    }

    /// Writes the value to `writer` in one piece, and does not flush it. A value of up to 256 bytes
    /// needs no allocation.
    ///
    /// # Errors
    ///
    /// As for [`to_xdr`](Self::to_xdr), in which case nothing is written, and if writing fails.
    #[cfg(feature = "std")]
    fn write_to<W: std::io::Write + ?Sized>(&self, writer: &mut W) -> Result<(), Error> {
        let len = self.encoded_len();
        if len <= MAX_ON_STACK {
            let mut bytes = [0; MAX_ON_STACK];
            let mut room: &mut [u8] = &mut bytes;
            // An `encoded_len` by hand may say too little. Any other error comes again below.
            if self.encode(&mut room).is_ok() {
                let len = MAX_ON_STACK - room.len();
                return write_all(writer, &mut &bytes[..len]);
            }
        }
        write_all(writer, &mut &to_vec(self, len)?[..])
    }

    #[doc(hidden)]
    const __LAYOUT: Layout = Layout::UNKNOWN;

    /// Unlike the layout, this may look into elements and pointers. No layout reads it, so it forms no cycle.
    #[doc(hidden)]
    const __OUTLINE: Outline = Outline::of(&Self::__LAYOUT);

    #[doc(hidden)]
    const __FLAT: Flat<Self> = Flat::NO;

    /// Where the value ends if it starts at `offset`, which an impl by hand may look at.
    #[doc(hidden)]
    fn __end(&self, offset: usize) -> usize {
        length::end_by_hand(self, offset)
    }

    /// Fills in `bytes`, which are as long as the layout says. Every type with a fixed layout
    /// overrides it, and it is called for no other. All values of such a type are valid.
    #[doc(hidden)]
    fn __encode_fixed(&self, _bytes: &mut [u8]) {}
}

/// Encodes `value` into a vector that has room for `len` bytes.
#[inline]
fn to_vec<T: XdrEncode + ?Sized>(value: &T, len: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // An invalid value can claim an absurd length, so a failure here is ignored. Encoding then says
    // what is wrong.
    let _ = bytes.try_reserve_exact(len);
    value.encode(&mut bytes).map(|()| bytes)
}

/// `Write::write_all` for a `Buf`, which advances as far as it was written. So does the error's offset.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn write_all(
    writer: &mut (impl std::io::Write + ?Sized),
    buf: &mut impl bytes::Buf,
) -> Result<(), Error> {
    use std::io::ErrorKind::{Interrupted, WriteZero};
    use std::io::IoSlice;

    let len = buf.remaining();
    while buf.has_remaining() {
        let result = if buf.chunk().len() == buf.remaining() {
            writer.write(buf.chunk())
        } else {
            let mut slices = [IoSlice::new(&[]); 64];
            let count = buf.chunks_vectored(&mut slices);
            writer.write_vectored(&slices[..count])
        };
        match result {
            Ok(0) => return Err(Error::io(WriteZero.into(), len - buf.remaining())),
            Ok(count) => buf.advance(count.min(buf.remaining())),
            Err(error) if error.kind() == Interrupted => {}
            Err(error) => return Err(Error::io(error, len - buf.remaining())),
        }
    }
    Ok(())
}
