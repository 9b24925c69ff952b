//! Strings and arrays of your own, which take `max` as `String` and `Vec` do.
//!
//! Implement [`Container`] and call [`impl_xdr!`]. [Impls by hand](crate::guide::by_hand#a-container-of-your-own)
//! has an example.

// A container is written, viewed and described as the slice or `str` that it dereferences to, so the macro
// only forwards those. Decoding has to build one, which `codec.rs` does.

pub(crate) mod codec;

use core::ops::DerefMut;

#[doc(inline)]
pub use crate::__impl_container as impl_xdr;

/// A string or variable-length array that is built by appending to it.
///
/// What it dereferences to decides its form in XDR: `str` is a string, `[u8]` is opaque data, and any other
/// `[T]` is an array. Its default value must be empty.
pub trait Container: Default + DerefMut {
    /// The element of its slice, or `char` if it is a string.
    type Item;

    /// The most elements that it can hold, or for a string the most bytes. That is a bound like `max`.
    const CAPACITY: usize;

    /// Appends an element, or to a string a `char`. Decoding calls this only if there is room.
    fn push(&mut self, item: Self::Item);

    /// Appends several bytes or numbers. Decoding calls this only if there is room.
    ///
    /// The default pushes them one by one, so override it if the type can copy a slice.
    #[inline]
    fn xdr_push_slice(&mut self, items: &[Self::Item])
    where
        Self::Item: Copy,
    {
        items.iter().for_each(|&item| self.push(item));
    }

    /// Appends text to a string. Decoding calls this only if there is room.
    ///
    /// The default pushes its characters one by one, so override it if the type can copy a `str`.
    #[inline]
    fn xdr_push_str(&mut self, text: &str)
    where
        Self::Item: From<char>,
    {
        text.chars().for_each(|char| self.push(char.into()));
    }
}

/// Implements `XdrEncode`, `XdrDecode`, `XdrView`, `XdrSpec`, `XdrMaxLen` and `HasLength` for a [`Container`].
///
/// Each of them applies if the container's elements have it. Write `impl_xdr!(Handle)`, or for a generic type
/// `impl_xdr!(impl[T, const N: usize] Stack<T, N>)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_container {
    (impl[$($generics:tt)*] $ty:ty) => {
        const _: () = {
            use $crate::__private as __p;
            use $crate::container::Container as __Container;

            type __Target<__T> = <__T as __p::Deref>::Target;
            type __Result<__T> = __p::Result<__T, $crate::Error>;

            // A bound that names no parameter is an error if it fails, unless it has a `for`.
            impl<$($generics)*> $crate::XdrEncode for $ty
            where
                for<'__any> __Target<Self>: $crate::XdrEncode,
            {
                const __LAYOUT: __p::Layout = <__Target<Self> as $crate::XdrEncode>::__LAYOUT;
                const __OUTLINE: __p::Outline = <__Target<Self> as $crate::XdrEncode>::__OUTLINE;

                #[inline]
                fn encode_to(&self, encoder: &mut $crate::Encoder<'_>) -> __Result<()> {
                    encoder.write_max(&**self, __p::bound::<Self>(__p::u32::MAX))
                }

                #[inline]
                fn __end(&self, offset: __p::usize) -> __p::usize {
                    $crate::XdrEncode::__end(&**self, offset)
                }
            }

            impl<$($generics)*> $crate::HasLength for $ty {
                #[inline]
                fn __check_length(&self, max: __p::u32, offset: __p::usize, seal: __p::Seal) -> __Result<()> {
                    $crate::HasLength::__check_length(&**self, __p::bound::<Self>(max), offset, seal)
                }
            }

            impl<'__de, $($generics)*> $crate::XdrDecode<'__de> for $ty
            where
                __Target<Self>: __p::Decodes<'__de, Item = <Self as __Container>::Item>,
            {
                const __LAYOUT: __p::Layout = __p::Layout::PREFIXED;

                #[inline(always)]
                fn decode_from(decoder: &mut $crate::Decoder<'__de>) -> __Result<Self> {
                    <__Target<Self> as __p::Decodes<'__de>>::read(decoder, __p::u32::MAX)
                }

                #[inline(always)]
                fn __decode_max(decoder: &mut $crate::Decoder<'__de>, max: __p::u32) -> __Result<Self> {
                    <__Target<Self> as __p::Decodes<'__de>>::read(decoder, max)
                }

                fn __unlink(&mut self) {
                    __p::Decodes::<'__de>::unlink(&mut **self);
                }
            }

            impl<'__de, $($generics)*> $crate::XdrView<'__de> for $ty
            where
                __Target<Self>: __p::Views<'__de, Item = <Self as __Container>::Item>,
            {
                type View = <<__Target<Self> as __p::Views<'__de>>::Like as $crate::XdrView<'__de>>::View;
                type __Sequences = __p::Elements;
                type __Holds = ();

                #[inline]
                fn __check(decoder: &mut $crate::Decoder<'__de>, max: __p::u32) -> __Result<()> {
                    let max = __p::bound::<Self>(max);
                    <<__Target<Self> as __p::Views<'__de>>::Like as $crate::XdrView<'__de>>::__check(decoder, max)
                }

                #[inline]
                fn __view(place: __p::Place<'__de>, max: __p::u32) -> __Result<Self::View> {
                    let max = __p::bound::<Self>(max);
                    <<__Target<Self> as __p::Views<'__de>>::Like as $crate::XdrView<'__de>>::__view(place, max)
                }
            }

            impl<$($generics)*> $crate::XdrSpec for $ty
            where
                for<'__any> __Target<Self>: $crate::XdrSpec,
            {
                fn describe(builder: &mut $crate::spec::Builder) -> __Result<$crate::spec::Form> {
                    <Self as $crate::XdrSpec>::__describe_max(builder, __p::None)
                }

                fn __describe_max(
                    builder: &mut $crate::spec::Builder,
                    max: __p::Option<__p::u32>,
                ) -> __Result<$crate::spec::Form> {
                    let bound = __p::bound::<Self>(max.unwrap_or(__p::u32::MAX));
                    let max = (bound < __p::u32::MAX).then_some(bound);
                    <__Target<Self> as $crate::XdrSpec>::__describe_max(builder, max)
                }
            }

            impl<$($generics)*> __p::max_len::HasItems for $ty
            where
                for<'__any> __Target<Self>: __p::max_len::HasItems,
            {
                const ITEMS: __p::max_len::Items =
                    <__Target<Self> as __p::max_len::HasItems>::ITEMS.with_capacity(<Self as __Container>::CAPACITY);
            }

            impl<$($generics)*> $crate::XdrMaxLen for $ty
            where
                for<'__any> __Target<Self>: __p::max_len::HasItems,
            {
                const MAX_LEN: __p::usize = <Self as __p::max_len::HasItems>::ITEMS.counted(__p::u32::MAX as __p::usize);
            }
        };
    };
    ($ty:ty) => {
        $crate::__impl_container!(impl[] $ty);
    };
}
