//! `try_from` and `into`: a type that travels as another.

use core::fmt::Display;

use super::probe::{Decoding, Encoding, First, Probe, Third};
use crate::decode::stack::with_room;
use crate::error::Path;
use crate::{Decoder, Error, XdrDecode, XdrEncode};

#[inline]
pub fn read_converted<'de, Wire, T: TryFrom<Wire, Error: Display>>(
    decoder: &mut Decoder<'de>,
    path: Path,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<Wire, Error>,
) -> Result<T, Error> {
    let offset = decoder.offset();
    let convert =
        |wire: Wire| T::try_from(wire).map_err(|why| Error::custom(offset, why).within(path));
    decoder.converting(|decoder| with_room!(Wire, decoder, read(decoder).and_then(convert)))
}

#[diagnostic::on_unimplemented(
    message = "`into` converts a clone of the value, and `{Self}` is not `Clone`",
    label = "needs a clone to convert",
    note = "add `#[derive(Clone)]` to the type, or write `XdrEncode` by hand"
)]
pub trait Cloned {
    fn cloned(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Cloned for T {
    #[inline]
    fn cloned(&self) -> Self {
        self.clone()
    }
}

#[inline]
pub fn converted<T: Cloned + Into<Wire>, Wire>(value: &T) -> Wire {
    value.cloned().into()
}

/// `half_converted` stands for `field` in a type that has only one of `try_from` and `into`.
impl<T: XdrEncode + ?Sized> Probe<Encoding, T, First> {
    pub fn half_converted<Ty: ?Sized>(self) {}
}

impl<'de, T: XdrDecode<'de>> Probe<Decoding, T, First> {
    pub fn half_converted<Ty>(self) {}
}

impl<T: ?Sized> Probe<Encoding, T, Third> {
    pub fn half_converted<Ty: NeedsInto + ?Sized>(&mut self) {}
}

impl<T: ?Sized> Probe<Decoding, T, Third> {
    pub fn half_converted<Ty: NeedsTryFrom + ?Sized>(&mut self) {}
}

#[diagnostic::on_unimplemented(
    message = "`try_from` is only for decoding, so encoding uses the fields, and `{Self}` cannot be encoded",
    label = "does not implement `XdrEncode`",
    note = "add `into` beside `try_from`, with the same type, and implement `From` for that type"
)]
pub trait NeedsInto {}

#[diagnostic::on_unimplemented(
    message = "`into` is only for encoding, so decoding uses the fields, and `{Self}` cannot be decoded",
    label = "does not implement `XdrDecode`",
    note = "add `try_from` beside `into`, with the same type, and implement `From` or `TryFrom` of that type"
)]
pub trait NeedsTryFrom {}
