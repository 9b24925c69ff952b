//! `with`: the functions of the user's module carry the field. Each derive names only the one that it
//! needs, and `XdrSpec` describes the `wire` type instead.

use super::*;
use crate::decode::stack::with_room;
use crate::encode::end_of;
use crate::view::check::discard;

pub struct WrittenWith<F: FieldForm> {
    pub inner: F,
    pub encode: fn(&F::Value, &mut Encoder<'_>) -> Done,
}

impl<F: FieldForm> FieldForm for WrittenWith<F> {
    type Value = F::Value;
}

impl<F: FieldForm> Write for WrittenWith<F> {
    #[inline(always)]
    fn write(&self, value: &F::Value, encoder: &mut Encoder<'_>) -> Done {
        (self.encode)(value, encoder)
    }

    fn end(&self, value: &F::Value, offset: usize) -> usize {
        end_of(offset, &|encoder| (self.encode)(value, encoder))
    }
}

pub struct ReadWith<'de, F: FieldForm<Value: Sized>> {
    pub inner: F,
    pub decode: fn(&mut Decoder<'de>) -> Result<F::Value, Error>,
    /// Frees the linked lists in a value. The derive supplies it, because only there can one ask
    /// whether the type has `XdrDecode`.
    pub unlink: fn(&mut F::Value),
}

impl<F: FieldForm<Value: Sized>> FieldForm for ReadWith<'_, F> {
    type Value = F::Value;
}

impl<'de, F: FieldForm<Value: Sized>> Read<'de> for ReadWith<'de, F> {
    /// The user's module may call itself, so this counts as a level of nesting.
    #[inline(always)]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<F::Value, Error> {
        let decode = self.decode;
        decoder.nested(true, move |decoder| with_room!(F::Value, decoder, decode(decoder)))
    }

    fn unlink(&self, value: &mut F::Value) {
        (self.unlink)(value);
    }
}

impl<'de, F: FieldForm<Value: Sized>> Look<'de> for ReadWith<'de, F> {
    type View = F::Value;

    #[inline]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        discard(self.read(decoder), self.unlink)
    }

    #[inline]
    fn view(&self, place: Place<'de>) -> Result<F::Value, Error> {
        place.read(|decoder| self.read(decoder))
    }
}

/// A type that no specification can describe.
pub enum NoWire {}
