//! `XdrMaxLen`: the trait, its impls for Rust's own types, and the arithmetic that its derive calls.
//!
//! It shares nothing with the encoder, and a constant is evaluated only where it is used. So it costs a
//! program nothing unless that asks for it.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::CStr;
use core::marker::PhantomData;
use core::net::{Ipv4Addr, Ipv6Addr};
use core::num::NonZero;

use bytes::{Bytes, BytesMut};

use crate::layout::padding;
use crate::{Quadruple, XdrString};

/// A type whose encoding has a greatest length.
///
/// Derive it, or give the constant by hand. [Bounded messages](crate::guide::bounded) is the guide.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no greatest size in XDR",
    label = "does not implement `XdrMaxLen`",
    note = "a type of your own needs `#[derive(XdrMaxLen)]`, and a string or array needs a bound"
)]
pub trait XdrMaxLen {
    /// No value that can be encoded has more bytes than this.
    const MAX_LEN: usize;

    /// Whether an array of this type is opaque data.
    #[doc(hidden)]
    const __IS_BYTE: bool = false;
}

const fn checked(len: Option<usize>) -> usize {
    len.expect("the greatest size of this type does not fit in `usize`")
}

/// The length of `parts`, one after the other.
pub const fn sum(mut parts: &[usize]) -> usize {
    let mut total: usize = 0;
    while let [part, rest @ ..] = parts {
        total = checked(total.checked_add(*part));
        parts = rest;
    }
    total
}

/// The greatest of `lengths`, or 0.
pub const fn greatest(mut lengths: &[usize]) -> usize {
    let mut most = 0;
    while let [len, rest @ ..] = lengths {
        most = if *len > most { *len } else { most };
        lengths = rest;
    }
    most
}

const fn least(first: usize, second: usize) -> usize {
    if first < second { first } else { second }
}

/// Opaque data with this many bytes of contents.
pub const fn opaque(contents: usize) -> usize {
    sum(&[4, contents, padding(contents)])
}

/// Opaque data of at most `max` bytes, whose contents may have a greatest length of their own.
pub const fn opaque_within(max: usize, contents: Option<usize>) -> usize {
    match contents {
        Some(contents) => opaque(least(max, contents)),
        None => opaque(max),
    }
}

/// A bitmap struct whose fields have these `bits`, and this many bytes in all.
pub const fn bitmap(bits: &[usize], fields: usize) -> usize {
    let words = if bits.is_empty() { 0 } else { greatest(bits) / 32 + 1 };
    sum(&[4, 4 * words, opaque(fields)])
}

/// What decides the length of a string or array, apart from the number of its elements.
#[derive(Clone, Copy, Debug)]
pub struct Items {
    /// The bytes of the flags of any `Option` around it.
    flags: usize,
    /// The greatest length of one element.
    each: usize,
    is_bytes: bool,
    capacity: usize,
}

impl Items {
    const fn of<T: XdrMaxLen>() -> Self {
        Self { flags: 0, each: T::MAX_LEN, is_bytes: T::__IS_BYTE, capacity: u32::MAX as usize }
    }

    /// The same in a container with room for this many.
    pub const fn with_capacity(self, capacity: usize) -> Self {
        Self { capacity, ..self }
    }

    /// The length of at most `max` elements alone, as `rest` sends them.
    pub const fn unpadded(self, max: usize) -> usize {
        let each = if self.is_bytes { 1 } else { self.each };
        checked(least(max, self.capacity).checked_mul(each))
    }

    /// The same with the padding of bytes, as `count` sends them.
    pub const fn padded(self, max: usize) -> usize {
        let len = self.unpadded(max);
        sum(&[len, if self.is_bytes { padding(len) } else { 0 }])
    }

    /// The same after their count, as the type itself sends them.
    pub const fn counted(self, max: usize) -> usize {
        sum(&[self.flags, 4, self.padded(max)])
    }

    /// The length as `list` sends them, with a flag before each and one at the end.
    pub const fn listed(self, max: usize) -> usize {
        sum(&[checked(sum(&[4, self.each]).checked_mul(max)), 4])
    }
}

/// A string or array whose elements have a greatest size, so that `max` gives it one too.
pub trait HasItems {
    /// Its elements.
    const ITEMS: Items;
}

/// No type has this trait. The derive asks for it where it must refuse a field once its type is known.
pub trait Never {
    /// No length.
    const LEN: usize;
}

/// `Known::<T>::LEN` is the greatest length of a `T`, if it has one. Rust prefers the constant of the impl
/// to that of [`Unknown`], and passes over the impl if its bound fails.
#[derive(Debug)]
pub struct Known<T: ?Sized>(PhantomData<T>);

impl<T: XdrMaxLen + ?Sized> Known<T> {
    /// The length.
    pub const LEN: Option<usize> = Some(T::MAX_LEN);
}

/// What [`Known`] falls back on.
pub trait Unknown {
    /// No length.
    const LEN: Option<usize> = None;
}

impl<T: ?Sized> Unknown for Known<T> {}

macro_rules! max_len {
    ($([$($generics:tt)*] $($ty:ty),+ => $len:expr;)*) => {$(max_len!(@each [$($generics)*] $len; $($ty),+);)*};
    (@each $generics:tt $len:expr; $($ty:ty),+) => {$(max_len!(@one $generics $len; $ty);)+};
    (@one [$($generics:tt)*] $len:expr; $ty:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> XdrMaxLen for $ty {
            const MAX_LEN: usize = $len;
        }
    };
}

max_len! {
    [] () => 0;
    [T: ?Sized] PhantomData<T> => 0;
    [] bool, i8, i16, u16, i32, u32, f32, Ipv4Addr => 4;
    [] NonZero<i8>, NonZero<u8>, NonZero<i16>, NonZero<u16>, NonZero<i32>, NonZero<u32> => 4;
    [] i64, u64, f64, NonZero<i64>, NonZero<u64> => 8;
    [] Quadruple, Ipv6Addr => 16;
    [T: XdrMaxLen] Option<T> => sum(&[4, T::MAX_LEN]);
    [T: XdrMaxLen, const N: usize] [T; N] => Items::of::<T>().with_capacity(N).padded(N);
}

#[diagnostic::do_not_recommend]
impl XdrMaxLen for u8 {
    const MAX_LEN: usize = 4;
    const __IS_BYTE: bool = true;
}

macro_rules! tuple {
    ($($index:tt $ty:ident $_:ident)+) => {
        max_len!([$($ty: XdrMaxLen),+] ($($ty,)+) => sum(&[$($ty::MAX_LEN),+]););
    };
}

for_tuples!(tuple);

macro_rules! has_items {
    ($($ty:ty $(where $item:ident)? => $items:expr;)*) => {$(
        impl$(<$item: XdrMaxLen>)? HasItems for $ty {
            const ITEMS: Items = $items;
        }
    )*};
}

has_items! {
    [T] where T => Items::of::<T>();
    Vec<T> where T => Items::of::<T>();
    VecDeque<T> where T => Items::of::<T>();
    str => Items::of::<u8>();
    String => Items::of::<u8>();
    XdrString => Items::of::<u8>();
    CStr => Items::of::<u8>();
    CString => Items::of::<u8>();
    Bytes => Items::of::<u8>();
    BytesMut => Items::of::<u8>();
}

impl<T: HasItems> HasItems for Option<T> {
    const ITEMS: Items = Items { flags: T::ITEMS.flags + 4, ..T::ITEMS };
}

macro_rules! pointers {
    ($($pointer:ty $(where T: $bound:path)?),*) => {$(
        max_len!([T: XdrMaxLen $(+ $bound)? + ?Sized] $pointer => T::MAX_LEN;);

        impl<T: HasItems $(+ $bound)? + ?Sized> HasItems for $pointer {
            const ITEMS: Items = T::ITEMS;
        }
    )*};
}

pointers!(&T, &mut T, Box<T>, Rc<T>, Cow<'_, T> where T: ToOwned);
#[cfg(target_has_atomic = "ptr")]
pointers!(alloc::sync::Arc<T>);
