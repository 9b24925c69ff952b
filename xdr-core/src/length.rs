//! The types that `max` can bound.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use bytes::Bytes;

use crate::{Error, XdrString};

/// A string, opaque data or a variable-length array, perhaps within an `Option` or a pointer.
///
/// `#[xdr(max = ...)]`, [`Decoder::read_max`](crate::Decoder::read_max) and
/// [`Encoder::write_max`](crate::Encoder::write_max) need it. For a type of your own, implement
/// [`Container`](crate::container::Container).
#[diagnostic::on_unimplemented(
    message = "`max` bounds a length, and `{Self}` has none",
    label = "not a string, opaque data or a variable-length array",
    note = "remove `max`, or use a type such as `String`, `Vec<T>` or `Bytes`; in a newtype, `max` goes on the inner field"
)]
pub trait HasLength {
    /// Refuses a value, which is to be written at `offset`, if it is longer than `max`.
    #[doc(hidden)]
    fn __check_length(&self, max: u32, offset: usize, _: Seal) -> Result<(), Error>;
}

/// Keeps other crates from implementing the trait, except through `impl_xdr!`.
#[derive(Debug)]
pub struct Seal;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check(length: usize, max: u32, offset: usize) -> Result<(), Error> {
    if length as u64 > u64::from(max) { Err(Error::too_long(length, max, offset)) } else { Ok(()) }
}

macro_rules! has_length {
    (|$value:ident, $max:ident, $offset:ident| $check:expr; $($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty),*) => {$(
        $(#[$attribute])*
        impl<$($generics)*> HasLength for $ty {
            #[inline]
            fn __check_length(&self, $max: u32, $offset: usize, _: Seal) -> Result<(), Error> {
                let $value = self;
                $check
            }
        }
    )*};
}

has_length! {
    |value, max, offset| check(value.len(), max, offset);
    [T] [T], [T] Vec<T>, [T] alloc::collections::VecDeque<T>,
    [] str, [] String, [] XdrString, [] Bytes, [] bytes::BytesMut
}

has_length! {
    |text, max, offset| check(text.count_bytes(), max, offset);
    [] core::ffi::CStr, [] alloc::ffi::CString
}

has_length! {
    |option, max, offset| match option {
        Some(value) => value.__check_length(max, offset.wrapping_add(4), Seal),
        None => Ok(()),
    };
    #[diagnostic::do_not_recommend] [T: HasLength] Option<T>
}

has_length! {
    |pointer, max, offset| T::__check_length(pointer, max, offset, Seal);
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] &T,
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] &mut T,
    #[diagnostic::do_not_recommend] [T: HasLength + ToOwned + ?Sized] Cow<'_, T>,
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] Box<T>,
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] Rc<T>,
    #[cfg(target_has_atomic = "ptr")]
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] alloc::sync::Arc<T>
}
