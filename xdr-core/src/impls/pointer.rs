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

use crate::decode::pointer::Pointer;
use crate::decode::{ByImpl, unlink_all};
use crate::layout::Layout;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

macro_rules! encode_target {
    ($pointer:ty $(where T: $bound:path)?) => {
        impl<T: XdrEncode $(+ $bound)? + ?Sized> XdrEncode for $pointer {
            encode_as!(Layout::UNKNOWN, |pointer| &**pointer);
        }
    };
}

encode_target!(&T);
encode_target!(&mut T);
encode_target!(Cow<'_, T> where T: ToOwned);

macro_rules! owning_pointer {
    ($pointer:ident) => {
        encode_target!($pointer<T>);

        impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for $pointer<T> {
            // Always inlined, so that a debug build has a frame fewer for each level.
            #[inline(always)]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                Self::__decode_max(decoder, u32::MAX)
            }

            fn __decode_max(decoder: &mut Decoder<'de>, max: u32) -> Result<Self, Error> {
                decoder.pointer::<ByImpl, T, Self>(max)
            }

            fn __unlink(&mut self) {
                unlink_all::<ByImpl, T>(self.unique());
            }
        }

        impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for $pointer<[T]> {
            decode_with_length!(|decoder, max| decoder.slice_pointer::<ByImpl, Vec<T>, Self>(max));

            fn __unlink(&mut self) {
                unlink_all::<ByImpl, T>(self.unique().unwrap_or_default());
            }
        }

        impl<'de> XdrDecode<'de> for $pointer<str> {
            decode_with_length!(|decoder, max| decoder.slice_pointer::<ByImpl, String, Self>(max));
        }
    };
}

owning_pointer!(Box);
owning_pointer!(Rc);
#[cfg(target_has_atomic = "ptr")]
owning_pointer!(Arc);
