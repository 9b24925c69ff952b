//! `rest`: a sequence that ends where the data does.

use super::bare::Bare;
use super::sequence::{Gather, Sequence, SliceView};
use super::*;
use crate::decode::{End, Extent, Reading};
use crate::{XdrEncode, length};

pub struct Rest<F> {
    pub inner: F,
    pub max: Option<u32>,
    /// The encoder keeps this, to name the field if any bytes are written after it.
    pub path: Path,
}

impl<F: FieldForm> FieldForm for Rest<F> {
    type Value = F::Value;
}

impl<S: Sequence<Item: XdrEncode> + ?Sized> Write for Rest<Bare<S>> {
    fn write(&self, items: &S, encoder: &mut Encoder<'_>) -> Done {
        self.max.map_or(Ok(()), |max| length::check(items.length(), max, encoder.offset()))?;
        items.write(encoder, false)?;
        encoder.note_ending(self.path, Some(End::Rest)).map_err(Error::outside_field)
    }

    #[inline]
    fn end(&self, items: &S, offset: usize) -> usize {
        items.end(offset)
    }
}

impl<'de, S: Gather<'de, R>, R: Reading<'de, S>, V> Read<'de> for Rest<Bare<S, R, V>> {
    #[inline(always)]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<S, Error> {
        S::gather(decoder, Extent::Rest(self.max))
    }

    fn unlink(&self, items: &mut S) {
        R::unlink(items);
    }
}

impl<'de, S, R, V: Sequence<Slice: SliceView<'de>>> Look<'de> for Rest<Bare<S, R, V>> {
    type View = <V::Slice as SliceView<'de>>::Rest;

    #[inline]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        V::Slice::check(decoder, Extent::Rest(self.max))
    }

    #[inline]
    fn view(&self, place: Place<'de>) -> Result<Self::View, Error> {
        V::Slice::rest(place, self.max)
    }
}
