//! Lets arrays of bytes and numbers be read and written as one block of memory, and not element by
//! element.
//!
//! Generic code cannot ask whether its `T` is `u8`. So each type has a constant [`Flat`], and only
//! this module can make one that says so.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::slice;

use super::swap;

/// A proof that `T` is a byte or consists of numbers, or else no claim at all. A method that needs
/// such a proof panics without it.
///
/// Invariant: if `width` is 1, `T` is `u8`. If it is 4 or 8, `T` is one or more numbers of that size,
/// and so has no padding and no invalid bits. `T` is invariant, so no type can use another's.
#[derive(Debug)]
pub struct Flat<T: ?Sized> {
    width: usize,
    of: PhantomData<fn(&T) -> &T>,
}

impl<T: ?Sized> Flat<T> {
    /// Makes no claim, and so is valid for every type.
    pub(crate) const NO: Self = Self { width: 0, of: PhantomData };

    /// The size of each number, or 0.
    pub(crate) const fn width(&self) -> usize {
        self.width
    }
}

macro_rules! flat {
    ($($ty:ty)*) => {$(
        impl Flat<$ty> {
            pub(crate) const YES: Self = Self { width: size_of::<$ty>(), of: PhantomData };
        }
    )*};
}

flat!(u8 i32 u32 f32 i64 u64 f64);

impl<T> Flat<T> {
    /// The proof for an array of `T`. It holds only for a non-empty array of numbers, because an
    /// array of bytes may need padding.
    pub(crate) const fn array<const N: usize>(self) -> Flat<[T; N]> {
        Flat { width: if self.width > 1 && N > 0 { self.width } else { 0 }, of: PhantomData }
    }

    /// The memory of `items`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bytes(self, items: &[T]) -> &[u8] {
        assert!(self.width > 0);
        // SAFETY: by the invariant, all of it is initialised.
        unsafe { slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) }
    }

    /// Makes an array of zeros, and lets `fill` overwrite its memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn filled<const N: usize, E>(
        self,
        fill: impl FnOnce(&mut [u8]) -> Result<(), E>,
    ) -> Result<[T; N], E> {
        assert!(self.width > 0);
        let mut items = MaybeUninit::<[T; N]>::zeroed();
        // SAFETY: the bytes are initialised, and by the invariant any bytes are a value.
        unsafe {
            fill(slice::from_raw_parts_mut(items.as_mut_ptr().cast(), size_of::<[T; N]>()))?;
            Ok(items.as_ptr().read())
        }
    }

    /// Appends the whole big-endian items in `bytes`, without zeroing their place first.
    #[inline]
    pub(crate) fn extend(self, items: &mut Vec<T>, bytes: &[u8]) {
        assert!(self.width > 1);
        let count = bytes.len() / size_of::<T>();
        items.reserve_exact(count);
        // SAFETY: the spare capacity takes `count` items. By the invariant they are whole numbers, so
        // all of their bytes are written, and any bytes are a value.
        unsafe {
            let to: *mut MaybeUninit<u8> = items.as_mut_ptr().add(items.len()).cast();
            swap::write(slice::from_raw_parts_mut(to, count * size_of::<T>()), bytes, self.width);
            items.set_len(items.len() + count);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slice_of(self, bytes: &[u8]) -> &[T] {
        assert!(self.width == 1);
        // SAFETY: `T` is `u8`.
        unsafe { slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn vec_of(self, bytes: Vec<u8>) -> Vec<T> {
        assert!(self.width == 1);
        let mut bytes = ManuallyDrop::new(bytes);
        // SAFETY: `T` is `u8`, and the first vector is not dropped.
        unsafe { Vec::from_raw_parts(bytes.as_mut_ptr().cast(), bytes.len(), bytes.capacity()) }
    }
}
