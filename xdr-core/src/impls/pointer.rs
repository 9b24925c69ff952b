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
use core::ops::Deref;

use crate::decode::nesting::{Way, is_large};
use crate::decode::unlink_all;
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

/// `$counts` is the size of the reference counts that precede the target, which makes a slice, a
/// string or a large value need a second allocation. `$unique` gives a new pointer's target.
macro_rules! owning_pointer {
    ($pointer:ident, $counts:expr, $unique:expr) => {
        encode_target!($pointer<T>);

        impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for $pointer<T> {
            // Always inlined, so that a debug build has a frame fewer for each level.
            #[inline(always)]
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                Self::__decode_max(decoder, u32::MAX)
            }

            fn __decode_max(decoder: &mut Decoder<'de>, max: u32) -> Result<Self, Error> {
                if const { $counts == 0 } {
                    return T::__decode_boxed(decoder, max).map(Self::from);
                }
                decoder.charge(size_of::<T>() + $counts)?;
                if const { is_large::<T>() } {
                    let target = T::__decode_boxed(decoder, max)?;
                    decoder.refund(size_of::<T>());
                    Ok(target.into())
                } else {
                    decoder.nested(const { Way::Behind(&T::__LAYOUT).is_level() }, |decoder| {
                        T::__decode_max(decoder, max).map(Self::new)
                    })
                }
            }

            fn __unlink(&mut self) {
                if let Some(target) = $unique(self) {
                    T::__unlink(target);
                }
            }
        }

        impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for $pointer<[T]> {
            decode_with_length!(|decoder, max| moved::<Vec<T>, _, _>(decoder, max, $counts));

            fn __unlink(&mut self) {
                if let Some(items) = $unique(self) {
                    unlink_all::<T>(items);
                }
            }
        }

        impl<'de> XdrDecode<'de> for $pointer<str> {
            decode_with_length!(|decoder, max| moved::<String, _, _>(decoder, max, $counts));
        }
    };
}

/// Reads an `Owner`, and moves what it holds behind a pointer with so many bytes of `counts`.
fn moved<'de, Owner, Target: ?Sized, Pointer: From<Owner>>(
    decoder: &mut Decoder<'de>,
    max: u32,
    counts: usize,
) -> Result<Pointer, Error>
where
    Owner: XdrDecode<'de> + Deref<Target = Target>,
{
    let mut owner = Owner::__decode_max(decoder, max)?;
    if counts != 0 {
        decoder.charge(size_of_val(&*owner) + counts).inspect_err(|_| owner.__unlink())?;
    }
    Ok(owner.into())
}

fn boxed_target<T: ?Sized>(pointer: &mut Box<T>) -> Option<&mut T> {
    Some(pointer)
}

owning_pointer!(Box, 0, boxed_target);
owning_pointer!(Rc, 2 * size_of::<usize>(), Rc::get_mut);
#[cfg(target_has_atomic = "ptr")]
owning_pointer!(Arc, 2 * size_of::<usize>(), Arc::get_mut);
