//! heapless's `Vec<T, N>` is `T<N>`, and its `String<N>` is `string<N>`.

use heapless::{LenType, String, Vec};

use crate::container::{Container, impl_xdr};

impl<T, const N: usize, L: LenType> Container for Vec<T, N, L> {
    type Item = T;

    const CAPACITY: usize = N;

    #[inline]
    fn push(&mut self, item: T) {
        // This is the type's own method. Decoding has checked that there is room.
        let _ = Self::push(self, item);
    }

    #[inline]
    fn xdr_push_slice(&mut self, items: &[T])
    where
        T: Copy,
    {
        let _ = self.extend_from_slice(items);
    }
}

impl<const N: usize, L: LenType> Container for String<N, L> {
    type Item = char;

    const CAPACITY: usize = N;

    #[inline]
    fn push(&mut self, item: char) {
        let _ = Self::push(self, item);
    }

    #[inline]
    fn xdr_push_str(&mut self, text: &str) {
        let _ = self.push_str(text);
    }
}

impl_xdr!(impl[T, const N: usize, L: LenType] Vec<T, N, L>);
impl_xdr!(impl[const N: usize, L: LenType] String<N, L>);
