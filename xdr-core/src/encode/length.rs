//! Finds where a value ends if its impl is written by hand.
//!
//! A derived struct adds up the lengths of its fields. For a field with an impl by hand there are two
//! cases. If the impl has its own `encoded_len`, that is quick and must be used. If not, its
//! `encode_to` is run and the bytes are counted. That must happen at the field's true offset, because
//! an impl that aligns itself with `encoder.offset()` has another length at offset 4 than at offset 0.
//!
//! Rust cannot tell whether an impl overrides a method, and `encoded_len` has no parameter for an
//! offset. So the offset is left in a thread-local, and `encoded_len` is called. If it is the default
//! method, that leads back here and finds the offset.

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

    let identity = (core::ptr::from_ref(value).addr(), core::any::type_name::<T>());
    let earlier = Restore(ASKED.take());
    offset.saturating_add(match earlier.0 {
        Some((asked, start)) if asked == identity => {
            end_of(start, &|encoder| value.encode_to(encoder)).saturating_sub(start)
        }
        _ => {
            ASKED.set(Some((identity, offset)));
            value.encoded_len()
        }
    })
}

/// Without `std` there is no thread-local to carry the offset, so the bytes are always counted.
#[cfg(not(feature = "std"))]
pub(super) fn end_by_hand<T: XdrEncode + ?Sized>(value: &T, offset: usize) -> usize {
    end_of(offset, &|encoder| value.encode_to(encoder))
}
