//! The innermost form, which calls the impls of the field's type.

use core::marker::PhantomData;

use super::*;
use crate::decode::stack::with_room;
use crate::decode::{ByImpl, Reading};
use crate::view::check::check;
use crate::{XdrEncode, XdrSpec, XdrView};

/// A `T` that is read by `R` and viewed as a `V`. Those two differ only under `owned`.
pub struct Bare<T: ?Sized, R = ByImpl, V: ?Sized = T> {
    /// The bound of a `max` attribute. It is passed to the type, which alone knows where its length is.
    pub(super) max: Option<u32>,
    types: PhantomData<fn(&T, R, &V)>,
}

impl<T: ?Sized, R, V: ?Sized> Bare<T, R, V> {
    pub const FORM: Self = Self { max: None, types: PhantomData };
}

impl<T: ?Sized, R, V: ?Sized> FieldForm for Bare<T, R, V> {
    type Value = T;
}

impl<T: XdrEncode + ?Sized> Write for Bare<T> {
    const LAYOUT: Layout = T::__LAYOUT;

    #[inline(always)]
    fn write(&self, value: &T, encoder: &mut Encoder<'_>) -> Done {
        value.encode_to(encoder)
    }

    #[inline(always)]
    fn end(&self, value: &T, offset: usize) -> usize {
        value.__end(offset)
    }
}

impl<'de, T, R: Reading<'de, T>, V> Read<'de> for Bare<T, R, V> {
    const LAYOUT: Layout = R::LAYOUT;

    #[inline(always)]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<T, Error> {
        with_room!(T = R::LAYOUT, decoder, R::read(decoder, self.max.unwrap_or(u32::MAX)))
    }

    fn unlink(&self, value: &mut T) {
        R::unlink(value);
    }
}

impl<'de, T, R, V: XdrView<'de>> Look<'de> for Bare<T, R, V> {
    type View = V::View;

    #[inline(always)]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        check::<V>(decoder, self.max.unwrap_or(u32::MAX))
    }

    #[inline(always)]
    fn view(&self, place: Place<'de>) -> Result<V::View, Error> {
        V::__view(place, self.max.unwrap_or(u32::MAX))
    }
}

impl<T: XdrSpec + ?Sized> Describe for Bare<T> {
    fn describe(&self, builder: &mut Builder) -> Result<Declaration, Error> {
        T::__describe_max(builder, self.max).map(|form| Declaration::new("", form.0))
    }
}
