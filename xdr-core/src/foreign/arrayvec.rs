//! `ArrayVec<T, N>` is `T<N>`, and `ArrayString<N>` is `string<N>`.

use arrayvec::{ArrayString, ArrayVec};

use crate::container::{Container, impl_xdr};

impl<T, const N: usize> Container for ArrayVec<T, N> {
    type Item = T;

    const CAPACITY: usize = N;

    #[inline]
    fn push(&mut self, item: T) {
        // Decoding has checked that there is room.
        let _ = self.try_push(item);
    }

    #[inline]
    fn xdr_push_slice(&mut self, items: &[T])
    where
        T: Copy,
    {
        let _ = self.try_extend_from_slice(items);
    }
}

impl<const N: usize> Container for ArrayString<N> {
    type Item = char;

    const CAPACITY: usize = N;

    #[inline]
    fn push(&mut self, item: char) {
        let _ = self.try_push(item);
    }

    #[inline]
    fn xdr_push_str(&mut self, text: &str) {
        let _ = self.try_push_str(text);
    }
}

impl_xdr!(impl[T, const N: usize] ArrayVec<T, N>);
impl_xdr!(impl[const N: usize] ArrayString<N>);
