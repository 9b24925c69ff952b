//! `max`: a bound on a length.

use super::bare::Bare;
use super::*;
use crate::__private::message::Message;
use crate::{HasLength, XdrEncode};

impl<T: ?Sized, R, V: ?Sized> Bare<T, R, V> {
    /// Sets the bound for reading, viewing and describing. Writing uses [`Bounded`] instead, because it
    /// has to ask the value for its length.
    #[inline(always)]
    pub fn at_most(mut self, max: u32) -> Self {
        self.max = Some(max);
        self
    }
}

pub struct Bounded<F> {
    pub inner: F,
    pub max: u32,
}

impl<F: FieldForm> FieldForm for Bounded<F> {
    type Value = F::Value;
}

impl<T: XdrEncode + HasLength + ?Sized> Write for Bounded<Bare<T>> {
    const LAYOUT: Layout = T::__LAYOUT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, value: &T, encoder: &mut Encoder<'_>) -> Done {
        encoder.write_max(value, self.max)
    }

    #[inline(always)]
    fn end(&self, value: &T, offset: usize) -> usize {
        value.__end(offset)
    }
}

/// A derive calls this to get one clear error if the type of a field does not suit the attribute.
pub fn has_length<Ty: HasLength + ?Sized>() {}

#[track_caller]
pub const fn check_max(max: i128) {
    if max < 0 || max > u32::MAX as i128 {
        Message::new("`max` is ")
            .number(max)
            .text(", but an XDR length runs from 0 to 4294967295; leave `max` out for no bound")
            .fail();
    }
}
