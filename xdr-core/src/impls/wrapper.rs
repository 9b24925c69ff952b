//! Encoding optional data, and references and pointers, which are transparent.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;

use crate::layout::Layout;
use crate::outline::Outline;
use crate::{Encoder, Error, XdrEncode};

impl<T: XdrEncode> XdrEncode for Option<T> {
    const __LAYOUT: Layout = Layout::COUNTED;
    const __OUTLINE: Outline = Outline::Counted(&T::__OUTLINE);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        let Some(value) = self else { return encoder.word(0) };
        encoder.word(1)?;
        value.encode_to(encoder)
    }

    #[inline]
    fn __end(&self, offset: usize) -> usize {
        match self {
            Some(value) => value.__end(offset.saturating_add(4)),
            None => offset.saturating_add(4),
        }
    }
}

/// Implements the trait for pointers. None of them reads the layout of its target, because on a
/// recursive type the constants would form a cycle.
macro_rules! encode_target {
    ($($pointer:ty $(where T: $bound:path)?),*) => {$(
        impl<T: XdrEncode $(+ $bound)? + ?Sized> XdrEncode for $pointer {
            encode_as!(Layout::UNKNOWN, T::__OUTLINE, |pointer| &**pointer);
        }
    )*};
}

encode_target!(&T, &mut T, Box<T>, Rc<T>, Cow<'_, T> where T: ToOwned);
#[cfg(target_has_atomic = "ptr")]
encode_target!(alloc::sync::Arc<T>);
