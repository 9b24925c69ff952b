//! The length of a value whose impl is written by hand.
//!
//! Its own `encoded_len` is to be believed, but cannot be told where the value starts. Without one,
//! what it writes is counted from its real offset, which it may look at. Rust does not say which of
//! the two an impl has, so `encoded_len` is called, and its default comes back here.

use super::encoder::on_output;
use crate::raw::output;
use crate::{Encoder, Error, XdrEncode};

/// Where `write` ends, or fails, if it starts at `offset`.
pub(crate) fn end_of(
    offset: usize,
    write: &dyn Fn(&mut Encoder<'_>) -> Result<(), Error>,
) -> usize {
    output::measure(offset, &on_output(write)).0
}

#[cfg(feature = "std")]
pub(super) fn end_by_hand<T: XdrEncode + ?Sized>(value: &T, offset: usize) -> usize {
    use core::cell::Cell;

    /// The address and type of the value whose `encoded_len` has been called, and its offset.
    type Question = Option<((usize, &'static str), usize)>;

    std::thread_local!(static ASKED: Cell<Question> = const { Cell::new(None) });

    struct Restore(Question);

    impl Drop for Restore {
        fn drop(&mut self) {
            ASKED.set(self.0);
        }
    }

    let own = (core::ptr::from_ref(value).addr(), core::any::type_name::<T>());
    let earlier = Restore(ASKED.take());
    offset.saturating_add(match earlier.0 {
        Some((asked, start)) if asked == own => {
            end_of(start, &|encoder| value.encode_to(encoder)).saturating_sub(start)
        }
        _ => {
            ASKED.set(Some((own, offset)));
            value.encoded_len()
        }
    })
}

/// Without a thread's own storage there is no way back, so the bytes are always counted.
#[cfg(not(feature = "std"))]
pub(super) fn end_by_hand<T: XdrEncode + ?Sized>(value: &T, offset: usize) -> usize {
    end_of(offset, &|encoder| value.encode_to(encoder))
}
