//! The types that `max` can bound.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use bytes::Bytes;

use crate::XdrString;

/// A string, opaque data or a variable-length array, perhaps within an `Option` or a pointer.
///
/// `#[xdr(max = ...)]`, [`Decoder::read_max`](crate::Decoder::read_max) and
/// [`Encoder::write_max`](crate::Encoder::write_max) need it. Only this crate can implement it.
#[diagnostic::on_unimplemented(
    message = "`max` bounds a length, and `{Self}` has none",
    label = "not a string, opaque data or a variable-length array",
    note = "remove `max`, or use a type such as `String`, `Vec<T>` or `Bytes`; in a newtype, `max` goes on the inner field"
)]
pub trait HasLength {
    #[doc(hidden)]
    const __SEAL: Seal;
}

/// No other crate can name this.
#[derive(Debug)]
pub struct Seal;

macro_rules! has_length {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty;)*) => {$(
        $(#[$attribute])*
        impl<$($generics)*> HasLength for $ty {
            const __SEAL: Seal = Seal;
        }
    )*};
}

has_length! {
    [T] [T];
    [T] Vec<T>;
    [] str;
    [] String;
    [] XdrString;
    [] Bytes;
    [] bytes::BytesMut;
    [] core::ffi::CStr;
    [] alloc::ffi::CString;
    [T] alloc::collections::VecDeque<T>;
    #[diagnostic::do_not_recommend] [T: HasLength] Option<T>;
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] &T;
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] &mut T;
    #[diagnostic::do_not_recommend] [T: HasLength + ToOwned + ?Sized] Cow<'_, T>;
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] Box<T>;
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] Rc<T>;
    #[cfg(target_has_atomic = "ptr")]
    #[diagnostic::do_not_recommend] [T: HasLength + ?Sized] alloc::sync::Arc<T>;
}
