//! The views of Rust's own types.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::net::{Ipv4Addr, Ipv6Addr};
use core::num::NonZero;

use bytes::{Bytes, BytesMut};

use super::check::check;
use super::items::{Elements, Opaque, Sequences};
use super::place::Place;
use crate::__private::Direct;
use crate::{Decoder, Error, ErrorKind, Quadruple, XdrDecode, XdrString, XdrView};

/// Implements the trait, given the view and what it holds, how to pass over a value, and how to view one.
macro_rules! views {
    ($(
        [$($generics:tt)*] $ty:ty => $view:ty, $holds:ty,
        |$decoder:ident, $check_max:pat_param| $check:expr,
        |$place:ident, $max:pat_param| $make:expr;
    )*) => {$(
        impl<'a, $($generics)*> XdrView<'a> for $ty {
            type View = $view;
            type __Sequences = Elements;
            type __Holds = $holds;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn __check($decoder: &mut Decoder<'a>, $check_max: u32) -> Result<(), Error> {
                $check
            }

            #[inline]
            fn __view($place: Place<'a>, $max: u32) -> Result<Self::View, Error> {
                $make
            }
        }
    )*};
}

macro_rules! values {
    ($($ty:ty),*) => {$(crate::view_by_decoding!($ty);)*};
}

values!((), bool, i8, i16, u16, i32, u32, i64, u64, f32, f64, Quadruple, Ipv4Addr, Ipv6Addr);
values!(NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>);
values!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>);

impl<'a> XdrView<'a> for u8 {
    type View = Self;
    type __Sequences = Opaque;
    type __Holds = ();

    #[inline]
    fn __view(place: Place<'a>, _: u32) -> Result<Self, Error> {
        place.decode()
    }
}

/// The types that are viewed as what `$read` borrows.
macro_rules! borrowed {
    ($view:ty, $read:path, $view_at:expr; $([$($generics:tt)*] $ty:ty),*) => {
        views! {$(
            [$($generics)*] $ty => $view, (),
            |decoder, max| $read(decoder, max).map(drop),
            |place, max| $view_at(place, max);
        )*}
    };
}

borrowed!(&'a str, Decoder::str, Place::text; [] String, [] Box<str>, [] Rc<str>, [] &'a str, [] Cow<'a, str>);
borrowed!(&'a [u8], Decoder::opaque_slice, Place::opaque; [] XdrString, [] Bytes, [] BytesMut, [] &'a [u8]);
borrowed!(&'a [u8], without_nul, |place: Place<'a>, max| place.read(|decoder| without_nul(decoder, max)); [] CString);

fn without_nul<'a>(decoder: &mut Decoder<'a>, max: u32) -> Result<&'a [u8], Error> {
    let start = decoder.offset() + 4;
    let bytes = decoder.opaque_slice(max)?;
    match bytes.iter().position(|&byte| byte == 0) {
        Some(index) => Err(Error::new(ErrorKind::InteriorNul, start + index)),
        None => Ok(bytes),
    }
}

macro_rules! counted {
    ($($ty:ty $(where T: $bound:path)?),*) => {
        views! {$(
            [T: XdrView<'a> $(+ $bound)?] $ty => <T::__Sequences as Sequences<'a, T>>::Counted, (),
            |decoder, max| decoder.check_counted::<T>(max),
            |place, max| T::__Sequences::counted(place, max);
        )*}
    };
}

counted!(Vec<T>, VecDeque<T>, Box<[T]>, Rc<[T]>, Cow<'a, [T]> where T: Clone);

macro_rules! pointers {
    ($($pointer:ident)*) => {
        views! {$(
            [T: XdrView<'a>] $pointer<T> => T::View, T::__Holds,
            |decoder, max| decoder.nested(const { T::__LAYOUT.is_level_behind_pointer() }, |decoder| check::<T>(decoder, max)),
            |place, max| T::__view(place.nested(const { T::__LAYOUT.is_level_behind_pointer() })?, max);
        )*}
    };
}

pointers!(Box Rc);

#[cfg(target_has_atomic = "ptr")]
const _: () = {
    borrowed!(&'a str, Decoder::str, Place::text; [] Arc<str>);
    counted!(Arc<[T]>);
    pointers!(Arc);
};

views! {
    [T: ?Sized] PhantomData<T> => Self, (), |_decoder, _| Ok(()), |_place, _| Ok(PhantomData);

    [T: XdrView<'a>] Option<T> => Option<T::View>, T::__Holds,
    |decoder, max| if decoder.fixed::<bool>()? { check::<T>(decoder, max) } else { Ok(()) },
    |place, max| match place.step(Decoder::fixed::<bool>)? {
        (true, after) => T::__view(after, max).map(Some),
        (false, _) => Ok(None),
    };

    [T: XdrView<'a>, const N: usize] [T; N] => <T::__Sequences as Sequences<'a, T>>::Fixed<N>, (),
    |decoder, _| decoder.check_array::<T, N>(),
    |place, _| T::__Sequences::fixed::<N>(place);
}

macro_rules! tuple {
    (@holds) => { () };
    (@holds $first:ident $($rest:ident)*) => { ($first::__Holds, tuple!(@holds $($rest)*)) };
    ($($index:tt $ty:ident $_:ident)+) => {
        views! {
            [$($ty: XdrView<'a>),+] ($($ty,)+) => ($($ty::View,)+), tuple!(@holds $($ty)+),
            |decoder, _| {
                $(Direct::<$ty>::check_part(decoder, const { &Self::__LAYOUT }, $index, true)?;)+
                Ok(())
            },
            |place, _| {
                let mut next = place;
                let last = Self::__LAYOUT.parts.len() - 1;
                Ok(($({
                    let view = $ty::__view(next, u32::MAX)?;
                    if $index != last {
                        next = next.after(|decoder| check::<$ty>(decoder, u32::MAX))?;
                    }
                    let _ = next;
                    view
                },)+))
            };
        }
    };
}

for_tuples!(tuple);
