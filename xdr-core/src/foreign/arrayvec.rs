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
}

impl<const N: usize> Container for ArrayString<N> {
    type Item = char;

    const CAPACITY: usize = N;

    #[inline]
    fn push(&mut self, item: char) {
        let _ = self.try_push(item);
    }
}

impl_xdr!(impl[T, const N: usize] ArrayVec<T, N>);
impl_xdr!(impl[const N: usize] ArrayString<N>);
