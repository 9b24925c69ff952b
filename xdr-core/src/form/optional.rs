//! An `Option` that has no flag on the wire, because `trailing`, `when` or `bit` says whether it is
//! there.

use super::*;
use crate::decode::stack::with_room;
use crate::decode::wrapper::{moved_to, none};

pub struct Flagless<F, P = bool> {
    pub inner: F,
    pub presence: P,
}

/// Decides whether the value is there. For `bit` this is a `bool` from the mask.
pub trait Presence {
    fn read(&self, decoder: &mut Decoder<'_>) -> Result<bool, Error>;

    fn write(&self, _is_present: bool, _: &mut Encoder<'_>) -> Done {
        Ok(())
    }
}

impl Presence for bool {
    #[inline]
    fn read(&self, _: &mut Decoder<'_>) -> Result<bool, Error> {
        Ok(*self)
    }
}

impl<F: FieldForm<Value: Sized>, P> FieldForm for Flagless<F, P> {
    type Value = Option<F::Value>;
}

impl<F: Write<Value: Sized>, P: Presence> Write for Flagless<F, P> {
    #[inline]
    fn write(&self, field: &Self::Value, encoder: &mut Encoder<'_>) -> Done {
        self.presence.write(field.is_some(), encoder)?;
        field.as_ref().map_or(Ok(()), |value| self.inner.write(value, encoder))
    }

    #[inline]
    fn end(&self, field: &Self::Value, offset: usize) -> usize {
        field.as_ref().map_or(offset, |value| self.inner.end(value, offset))
    }
}

impl<'de, F: Read<'de>, P: Presence> Read<'de> for Flagless<F, P> {
    #[inline]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<Self::Value, Error> {
        match self.presence.read(decoder)? {
            true => moved_to(with_room!(F::Value, decoder, self.inner.read(decoder))),
            false => none(),
        }
    }

    fn unlink(&self, field: &mut Self::Value) {
        field.iter_mut().for_each(|value| self.inner.unlink(value));
    }
}

impl<'de, F: Look<'de, Value: Sized>, P: Presence> Look<'de> for Flagless<F, P> {
    type View = Option<F::View>;

    #[inline]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        if self.presence.read(decoder)? { self.inner.check(decoder) } else { Ok(()) }
    }

    #[inline]
    fn view(&self, place: Place<'de>) -> Result<Self::View, Error> {
        let is_present = place.read(|decoder| self.presence.read(decoder))?;
        is_present.then(|| self.inner.view(place)).transpose()
    }
}
