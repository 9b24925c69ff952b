//! `opaque` and `extensible`: a field's XDR within opaque data.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::CStr;

use bytes::{Bytes, BytesMut};

use super::*;
use crate::__private::{Encoding, First, Probe, Second};
use crate::encode::enclosed_end;
use crate::{XdrEncode, XdrString};

pub struct Opaque<F> {
    pub inner: F,
    pub max: Option<u32>,
    pub extensible: bool,
}

impl<F: FieldForm> FieldForm for Opaque<F> {
    type Value = F::Value;
}

impl<F: Write> Write for Opaque<F> {
    const LAYOUT: Layout = Layout::PREFIXED;

    #[inline]
    fn write(&self, value: &F::Value, encoder: &mut Encoder<'_>) -> Done {
        encoder
            .write_opaque(self.max.unwrap_or(u32::MAX), |encoder| self.inner.write(value, encoder))
    }

    #[inline]
    fn end(&self, value: &F::Value, offset: usize) -> usize {
        enclosed_end(offset, |start| self.inner.end(value, start))
    }
}

impl<'de, F: Read<'de>> Read<'de> for Opaque<F> {
    const LAYOUT: Layout = Layout::PREFIXED;

    #[inline(always)]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<F::Value, Error> {
        let max = self.max.unwrap_or(u32::MAX);
        let read = |decoder: &mut _, _| self.inner.read(decoder);
        decoder.enclosed(max, self.extensible, read, |value| self.inner.unlink(value))
    }

    fn unlink(&self, value: &mut F::Value) {
        self.inner.unlink(value);
    }
}

impl<'de, F: Look<'de>> Look<'de> for Opaque<F> {
    type View = F::View;

    #[inline(always)]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        let check = |decoder: &mut _, _| self.inner.check(decoder);
        decoder.enclosed(self.max.unwrap_or(u32::MAX), self.extensible, check, |()| {})
    }

    #[inline]
    fn view(&self, place: Place<'de>) -> Result<F::View, Error> {
        self.inner.view(place.enter(self.max.unwrap_or(u32::MAX))?)
    }
}

/// The types that are opaque data or a string by themselves.
pub trait IsBytes {}

macro_rules! bytes {
    ($($([$($generics:tt)*])? => $ty:ty),*) => {$(impl<$($($generics)*)?> IsBytes for $ty {})*};
}

bytes!(
    => [u8], => Vec<u8>, => VecDeque<u8>, => Bytes, => BytesMut, [const N: usize] => [u8; N],
    => str, => String, => XdrString, => CStr, => CString,
    [T: IsBytes + ?Sized] => &T, [T: IsBytes + ToOwned + ?Sized] => Cow<'_, T>,
    [T: IsBytes + ?Sized] => Box<T>, [T: IsBytes + ?Sized] => Rc<T>
);
#[cfg(target_has_atomic = "ptr")]
bytes!([T: IsBytes + ?Sized] => alloc::sync::Arc<T>);

impl<T: IsBytes + ?Sized> Probe<Encoding, T, First> {
    #[deprecated = "this field is opaque data or a string already, so `opaque` puts a second length \
        before it. For XDR's `opaque x<>`, `opaque x[N]` or `string x<>`, remove `opaque` and keep any \
        `max`. To keep both lengths, wrap the type in a newtype or a tuple, as in `(Vec<u8>,)`"]
    pub fn xdr_warning(self) {}
}

impl<T: ?Sized> Probe<Encoding, T, Second> {
    pub fn xdr_warning(&self) {}
}

// Unlike errors, the warnings of two derives differ in their notes and are printed twice. So the other
// derives probe a field of type `Ty` only if its owner `T` lacks `XdrEncode`.
impl<T: XdrEncode + ?Sized> Probe<Encoding, T, First> {
    pub fn unless_encoded<Ty: ?Sized, Rank>(self) -> Probe<Encoding, (), Rank> {
        Probe::new()
    }
}

impl<T: ?Sized> Probe<Encoding, T, Second> {
    pub fn unless_encoded<Ty: ?Sized, Rank>(&self) -> Probe<Encoding, Ty, Rank> {
        Probe::new()
    }
}
