//! References and smart pointers, which are transparent.
//!
//! None reads the layout of its target: on a recursive type the constants would form a cycle.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::__private::HasLength;
use crate::layout::Layout;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

macro_rules! encode_target {
    ($pointer:ty $(where T: $bound:path)?) => {
        #[diagnostic::do_not_recommend]
        impl<T: HasLength $(+ $bound)? + ?Sized> HasLength for $pointer {}

        impl<T: XdrEncode $(+ $bound)? + ?Sized> XdrEncode for $pointer {
            encode_as!(Layout::UNKNOWN, |pointer| &**pointer);
        }
    };
}

encode_target!(&T);
encode_target!(&mut T);
encode_target!(Cow<'_, T> where T: ToOwned);

/// `$counts` is the size of the reference counts that precede the target, which makes a slice or
/// string need a second allocation.
macro_rules! owning_pointer {
    ($pointer:ident, $counts:expr) => {
        encode_target!($pointer<T>);

        impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for $pointer<T> {
            #[inline]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                Self::__decode_max(decoder, u32::MAX)
            }

            fn __decode_max(decoder: &mut Decoder<'de>, max: u32) -> Result<Self, Error> {
                decoder.charge(size_of::<T>() + $counts)?;
                decoder.nested(|decoder| T::__decode_max(decoder, max).map(Self::new))
            }
        }

        owning_pointer!(@unsized $pointer<[T]>, Vec<T>, $counts, T);
        owning_pointer!(@unsized $pointer<str>, String, $counts);
    };
    (@unsized $pointer:ty, $owner:ty, $counts:expr $(, $element:ident)?) => {
        impl<'de $(, $element: XdrDecode<'de>)?> XdrDecode<'de> for $pointer {
            const __LAYOUT: Layout = Layout::PREFIXED;

            #[inline]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                Self::__decode_max(decoder, u32::MAX)
            }

            fn __decode_max(decoder: &mut Decoder<'de>, max: u32) -> Result<Self, Error> {
                let owner = <$owner>::__decode_max(decoder, max)?;
                if $counts != 0 {
                    decoder.charge(size_of_val(&*owner) + $counts)?;
                }
                Ok(owner.into())
            }
        }
    };
}

owning_pointer!(Box, 0);
owning_pointer!(Rc, 2 * size_of::<usize>());
#[cfg(target_has_atomic = "ptr")]
owning_pointer!(Arc, 2 * size_of::<usize>());
