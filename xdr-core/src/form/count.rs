//! `count`: a sequence whose length an expression gives.

use super::bare::Bare;
use super::expression::{Evaluated, OVERFLOW, failed};
use super::sequence::{Gather, Sequence, SliceView};
use super::*;
use crate::decode::{Extent, Reading};
use crate::layout::padding;
use crate::{XdrEncode, length};

pub struct Counted<F, E = fn() -> Evaluated<i128>> {
    pub inner: F,
    pub max: Option<u32>,
    pub count: E,
}

impl<F, E: Fn() -> Evaluated<i128>> Counted<F, E> {
    /// The count of the field at `offset`.
    #[inline]
    fn count(&self, offset: usize) -> Result<usize, Error> {
        let count: i128 = (self.count)().map_err(|reason| failed(reason, offset))?;
        if count < 0 {
            let count: i64 = count.try_into().unwrap_or(i64::MIN);
            return Err(Error::new(ErrorKind::NegativeCount { count }, offset));
        }
        let count: usize = count.try_into().map_err(|_| failed(OVERFLOW, offset))?;
        self.max.map_or(Ok(()), |max| length::check(count, max, offset)).map(|()| count)
    }
}

impl<F: FieldForm, E> FieldForm for Counted<F, E> {
    type Value = F::Value;
}

impl<S, E: Fn() -> Evaluated<i128>> Write for Counted<Bare<S>, E>
where
    S: Sequence<Item: XdrEncode> + ?Sized,
{
    fn write(&self, items: &S, encoder: &mut Encoder<'_>) -> Done {
        let length = items.length();
        let count = self.count(encoder.offset())?;
        if length != count {
            return Err(Error::new(ErrorKind::WrongCount { length, count }, encoder.offset()));
        }
        items.write(encoder, true)?;
        encoder.write_unpadded(&[0; 3][..padding_of(items)])
    }

    #[inline]
    fn end(&self, items: &S, offset: usize) -> usize {
        items.end(offset).saturating_add(padding_of(items))
    }
}

fn padding_of<S: Sequence<Item: XdrEncode> + ?Sized>(items: &S) -> usize {
    if const { S::Item::__LAYOUT.byte } { padding(items.length()) } else { 0 }
}

impl<'de, S, R, V, E: Fn() -> Evaluated<i128>> Read<'de> for Counted<Bare<S, R, V>, E>
where
    S: Gather<'de, R>,
    R: Reading<'de, S>,
{
    #[inline(always)]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<S, Error> {
        S::gather(decoder, Extent::Count(self.count(decoder.offset())?))
    }

    fn unlink(&self, items: &mut S) {
        R::unlink(items);
    }
}

impl<'de, S, R, V, E: Fn() -> Evaluated<i128>> Look<'de> for Counted<Bare<S, R, V>, E>
where
    V: Sequence<Slice: SliceView<'de>>,
{
    type View = <V::Slice as SliceView<'de>>::Counted;

    #[inline]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        V::Slice::check(decoder, Extent::Count(self.count(decoder.offset())?))
    }

    #[inline]
    fn view(&self, place: Place<'de>) -> Result<Self::View, Error> {
        V::Slice::counted(place, place.read(|decoder| self.count(decoder.offset()))?)
    }
}
