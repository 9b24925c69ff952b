//! Copies that are quick for the short strings which fill most messages, and ways to build a value in a
//! vector without copying it there.

use alloc::alloc::{Layout, alloc, handle_alloc_error};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ptr;

use super::wide::widely;

/// Copies `bytes` to `to`. Up to 32 of them take two overlapping moves rather than a call.
///
/// # Safety
///
/// `to` must be valid for writing `bytes.len()` bytes, apart from `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn copy(bytes: &[u8], to: *mut u8) {
    let from = bytes.as_ptr();
    let len = bytes.len();
    // SAFETY: each move of `width` bytes has `width <= len`, and starts at 0 or ends at `len`.
    // Together with the middle byte of 3, they cover every length of their arm.
    unsafe {
        let ends = |width: usize| {
            ptr::copy_nonoverlapping(from, to, width);
            ptr::copy_nonoverlapping(from.add(len - width), to.add(len - width), width);
        };
        if len >= 8 {
            match len {
                ..=16 => ends(8),
                17..=32 => ends(16),
                _ => ptr::copy_nonoverlapping(from, to, len),
            }
        } else if len >= 4 {
            ends(4);
        } else if len > 0 {
            ends(1);
            to.add(len / 2).write(from.add(len / 2).read());
        }
    }
}

/// Does what `Box::from(bytes)` does, but saves the two calls that it makes around the allocator's.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn boxed(bytes: &[u8]) -> Box<[u8]> {
    if bytes.is_empty() {
        return Box::default();
    }
    let layout = Layout::for_value(bytes);
    // SAFETY: the layout is not empty, and is that of the box. The memory is new and as long as
    // `bytes`, and the copy initialises all of it.
    unsafe {
        let to = alloc(layout);
        if to.is_null() {
            handle_alloc_error(layout);
        }
        copy(bytes, to);
        Box::from_raw(ptr::slice_from_raw_parts_mut(to, bytes.len()))
    }
}

/// Appends what `make` returns. Finding its place first lets it be built there: `Vec::push` would
/// build it on the stack and copy it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn push_with<T, E>(
    items: &mut Vec<T>,
    make: impl FnOnce() -> Result<T, E>,
) -> Result<(), E> {
    /// This is a separate function because a debug build copies the value at each move. Here those
    /// copies lie in a frame that ends before any recursion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<T, E>(place: &mut MaybeUninit<T>, made: Result<T, E>) -> Result<(), E> {
        match made {
            Ok(value) => _ = place.write(value),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    items.reserve(1);
    let len = items.len();
    // SAFETY: there is room for one more, `make` cannot reach `items`, and `put` has filled the
    // place if it succeeds.
    unsafe {
        put(&mut *items.as_mut_ptr().add(len).cast(), make())?;
        items.set_len(len + 1);
    }
    Ok(())
}

/// Cuts `bytes` into pieces of `len()` bytes and appends what `make` returns for each. It stops at
/// the first `None` or when `items` has no spare capacity, and returns how many it appended. The
/// length is a function so that it is a constant in the loop.
#[inline]
pub(crate) fn push_each<T>(
    items: &mut Vec<T>,
    bytes: &[u8],
    len: impl Fn() -> usize,
    make: impl Fn(&[u8]) -> Option<T>,
) -> usize {
    let count = widely(
        bytes,
        items.spare_capacity_mut(),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |bytes, places| {
            let mut count: usize = 0;
            for (place, element) in places.iter_mut().zip(bytes.chunks_exact(len())) {
                let Some(value) = make(element) else { break };
                place.write(value);
                count += 1;
            }
            count
        },
    );
    // SAFETY: the loop has written `count` places after the last item.
    unsafe { items.set_len(items.len() + count) };
    count
}

/// Appends `value` in one copy. `items.push(*value)` makes several, on the stack.
pub(crate) fn push_boxed<T>(items: &mut Vec<T>, value: Box<T>) {
    // SAFETY: a `T` has the layout of a slice of one `T`, so the box's memory is that of either.
    let one: Box<[T]> =
        unsafe { Box::from_raw(ptr::slice_from_raw_parts_mut(Box::into_raw(value), 1)) };
    items.append(&mut one.into_vec());
}
