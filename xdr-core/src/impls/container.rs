//! Decoding options, sequences and pointers.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::decode::{ByImpl, Reading, unlink_all};
use crate::layout::Layout;
use crate::{Decoder, Error, XdrDecode};

/// A container whose items can be read by any [`Reading`].
#[allow(clippy::missing_errors_doc)]
pub trait HoldsItems: Sized {
    type Item;

    /// It leaves out the item's layout: on a recursive type the constants would form a cycle.
    const LAYOUT: Layout;

    fn read<'de, R: Reading<'de, Self::Item>>(
        _: &mut Decoder<'de>,
        max: u32,
    ) -> Result<Self, Error>;

    fn unlink<'de, R: Reading<'de, Self::Item>>(&mut self);
}

/// Implements [`HoldsItems`] and `XdrDecode`, given how to read the type and how to reach its items.
/// Reading is always inlined, so that a debug build has fewer frames for each level of nesting.
macro_rules! containers {
    ($($ty:ty: $layout:ident, |$decoder:ident, $max:ident| $read:expr, |$value:ident| $items:expr;)*) => {$(
        impl<T> HoldsItems for $ty {
            type Item = T;

            const LAYOUT: Layout = Layout::$layout;

            #[inline(always)]
            fn read<'de, R: Reading<'de, T>>($decoder: &mut Decoder<'de>, $max: u32) -> Result<Self, Error> {
                $read
            }

            fn unlink<'de, R: Reading<'de, T>>(&mut self) {
                let $value = self;
                unlink_all::<R, T>($items);
            }
        }

        impl<'de, T: XdrDecode<'de>> XdrDecode<'de> for $ty {
            decode_with_length!(Layout::$layout, |decoder, max| Self::read::<ByImpl>(decoder, max));

            fn __unlink(&mut self) {
                self.unlink::<ByImpl>();
            }
        }
    )*};
}

containers! {
    Option<T>: PREFIXED, |decoder, max| decoder.optional::<R, T>(max), |option| option;
    Vec<T>: PREFIXED, |decoder, max| decoder.counted::<R, T>(max), |items| items;
    VecDeque<T>: PREFIXED, |decoder, max| decoder.counted::<R, T>(max).map(Self::from), |items| items;
}

/// The size of the two reference counts of an `Rc` or `Arc`.
pub(crate) const SHARED_COUNTS: usize = 2 * size_of::<usize>();

/// `$counts` is the size of the reference counts before the target. `$unique` gives mutable access to
/// the target of a pointer that has just been made.
macro_rules! pointer {
    ($pointer:ident, $counts:expr, $unique:expr) => {
        containers! {
            $pointer<T>: UNKNOWN,
            |decoder, max| decoder.pointer::<R, T, Self, { $counts }>(max), |pointer| $unique(pointer);

            $pointer<[T]>: PREFIXED,
            |decoder, max| {
                let items: Vec<T> = decoder.counted::<R, T>(max)?;
                decoder.slice_pointer(items, $counts, |items| items.unlink::<R>())
            },
            |pointer| $unique(pointer).unwrap_or_default();
        }

        impl<'de> XdrDecode<'de> for $pointer<str> {
            decode_with_length!(Layout::PREFIXED, |decoder, max| {
                decoder.string(max).and_then(|text| decoder.slice_pointer(text, $counts, |_| {}))
            });
        }
    };
}

fn boxed_target<T: ?Sized>(pointer: &mut Box<T>) -> Option<&mut T> {
    Some(pointer)
}

pointer!(Box, 0, boxed_target);
pointer!(Rc, SHARED_COUNTS, Rc::get_mut);
#[cfg(target_has_atomic = "ptr")]
pointer!(Arc, SHARED_COUNTS, Arc::get_mut);
