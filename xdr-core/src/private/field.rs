//! One call for each thing that a derive does with a field.
//!
//! A derive writes `Encode::<T>::write(..)` rather than a call through the trait. If `T` lacks the
//! trait, that resolves to [`MissingEncode`] without complaint, and the one error comes from
//! [`Probe`](super::Probe), however many derives and methods use the field.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::decode::nesting::Way;
use crate::decode::stack::with_room;
use crate::decode::{ByImpl, Reading, Unlinking, first};
use crate::encode::end_of;
pub use crate::error::within;
use crate::impls::elements_end;
use crate::layout::{Layout, MAX_RUN};
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

type Path = &'static str;
type Owner = &'static Layout;
type Written = Result<(), Error>;

/// Checks the length of a fixed type's bytes once, so that no field has to.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn room_for<T: XdrEncode + ?Sized>(bytes: &mut [u8]) -> Option<&mut [u8]> {
    bytes.get_mut(..const { T::__LAYOUT.min })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_fixed<T: XdrEncode + ?Sized>(value: &T, encoder: &mut Encoder<'_>) -> Written {
    encoder.fixed(value)
}

pub struct Encode<T: ?Sized>(PhantomData<T>);

impl<T: XdrEncode + ?Sized> Encode<T> {
    pub const LAYOUT: Layout = T::__LAYOUT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add_len(len: usize, value: &T) -> usize {
        value.__end(len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(value: &T, encoder: &mut Encoder<'_>, path: Path) -> Written {
        within(value.encode_to(encoder), path)
    }

    /// Writes a field that may start a run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_part(value: &T, encoder: &mut Encoder<'_>, owner: Owner, index: usize) -> Written {
        if const { T::__LAYOUT.fixed } {
            encoder.output.require(owner.parts[index].run)?;
        }
        within(value.encode_to(encoder), owner.parts[index].path)
    }

    /// Puts the next field into a fixed type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(value: &T, bytes: &mut &mut [u8]) {
        let len = const { T::__LAYOUT.min };
        if let Some((own, rest)) = core::mem::take(bytes).split_at_mut_checked(len) {
            value.__encode_fixed(own);
            *bytes = rest;
        }
    }
}

impl<T: XdrEncode + crate::HasLength + ?Sized> Encode<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_max(value: &T, encoder: &mut Encoder<'_>, max: u32, path: Path) -> Written {
        within(encoder.write_max(value, max), path)
    }
}

#[allow(clippy::ptr_arg, reason = "the field's type selects this impl")]
impl<T: XdrEncode> Encode<Vec<T>> {
    #[inline]
    pub fn add_list_len(len: usize, items: &Vec<T>) -> usize {
        elements_end(items, len, 4).saturating_add(4)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_list(items: &Vec<T>, encoder: &mut Encoder<'_>, max: u32, path: Path) -> Written {
        within(encoder.list(items, max), path)
    }
}

/// The bytes of a fixed type that its fields have not yet taken.
pub struct Fixed<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Fixed<'a> {
    /// Checks the length once, so that no field has to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(bytes: &'a [u8], offset: usize, layout: &Layout) -> Result<Self, Error> {
        match bytes.get(..layout.min) {
            Some(bytes) => Ok(Self { bytes, offset }),
            // This never happens, and an error would hinder the optimiser as in `take_any`.
            None if layout.any_bytes => Ok(Self { bytes: &[0; MAX_RUN][..layout.min], offset }),
            None => Err(Error::short(layout.min as u64, bytes.len(), offset)),
        }
    }

    /// The same, for the layout of `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<'de, T: XdrDecode<'de>>(bytes: &'a [u8], offset: usize) -> Result<Self, Error> {
        Self::new(bytes, offset, const { &T::__LAYOUT })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_case(&self) -> u32 {
        u32::from_be_bytes(first(self.bytes))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next<'de, R: Reading<'de, T>, T>(&mut self) -> Result<T, Error> {
        let (len, offset) = (const { R::LAYOUT.min }, self.offset);
        let (bytes, rest) = self.bytes.split_at_checked(len).unwrap_or_default();
        *self = Self { bytes: rest, offset: offset.wrapping_add(len) };
        R::read_fixed(bytes, offset)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_fixed<'de, T: XdrDecode<'de>>(decoder: &mut Decoder<'de>) -> Result<T, Error> {
    decoder.fixed()
}

pub struct Decode<'de, T>(PhantomData<(&'de (), T)>);

impl<'de, T: XdrDecode<'de>> Decode<'de, T> {
    pub const LAYOUT: Layout = T::__LAYOUT;
    pub const TAKES_ANY: bool = T::__LAYOUT.any_bytes;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(decoder: &mut Decoder<'de>, path: Path) -> Result<T, Error> {
        within(with_room!(T = T::__LAYOUT, decoder, T::decode_from(decoder)), path)
    }

    /// Reads a field that may start a run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_part(decoder: &mut Decoder<'de>, owner: Owner, index: usize) -> Result<T, Error> {
        decoder.part::<ByImpl, T>(owner, index)
    }

    /// The value of a switch type that `word`, at `offset`, stands for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold(word: u32, offset: usize, path: Path) -> Result<T, Error> {
        within(T::__decode_fixed(&word.to_be_bytes(), offset), path)
    }

    /// Takes the next field out of a fixed type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(fixed: &mut Fixed<'_>, path: Path) -> Result<T, Error> {
        within(fixed.next::<ByImpl, T>(), path)
    }

    /// Likewise, if any bytes are a value. Where an error could lie in the value's place, the
    /// optimiser joins the fields that it overlaps, and then cannot swap their bytes as a vector.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_any(fixed: &mut Fixed<'_>) -> T {
        match fixed.next::<ByImpl, T>().map_err(core::mem::forget) {
            Ok(value) => value,
            Err(()) => unreachable!("the type has no invalid bytes"),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_max(decoder: &mut Decoder<'de>, max: u32, path: Path) -> Result<T, Error> {
        within(with_room!(T = T::__LAYOUT, decoder, T::__decode_max(decoder, max)), path)
    }

    /// Watches a finished field until the derive forgets the guard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guard<'a>(field: &'a mut T) -> Unlinking<'a, 'de, T> {
        Unlinking::new(field)
    }

    #[inline]
    pub fn unlink(field: &mut T) {
        if const { core::mem::needs_drop::<T>() } {
            field.__unlink();
        }
    }
}

impl<'de, T: XdrDecode<'de>> Decode<'de, Vec<T>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_list(decoder: &mut Decoder<'de>, max: u32, path: Path) -> Result<Vec<T>, Error> {
        within(decoder.list::<ByImpl, T>(max), path)
    }
}

/// Functions that type-check, and stop the build if they are ever instantiated. The assertion reads
/// `Self` so that it is not evaluated before then.
macro_rules! unusable {
    ($(fn $name:ident($($ty:ty),*) -> $result:ty;)*) => {$(
        fn $name($(_: $ty),*) -> $result {
            const { assert!(Self::LAYOUT.fixed, "a field's type has no XDR form") };
            refused()
        }
    )*};
}

/// Stands in for the functions above in a program that has already been refused.
pub trait MissingEncode<T: ?Sized> {
    const LAYOUT: Layout = Layout::UNKNOWN;

    unusable! {
        fn add_len(usize, &T) -> usize;
        fn add_list_len(usize, &T) -> usize;
        fn write(&T, &mut Encoder<'_>, Path) -> Written;
        fn write_part(&T, &mut Encoder<'_>, Owner, usize) -> Written;
        fn put(&T, &mut &mut [u8]) -> ();
        fn write_max(&T, &mut Encoder<'_>, u32, Path) -> Written;
        fn write_list(&T, &mut Encoder<'_>, u32, Path) -> Written;
    }
}

impl<T: ?Sized> MissingEncode<T> for Encode<T> {}

/// [`MissingEncode`], for decoding.
pub trait MissingDecode<T> {
    const LAYOUT: Layout = Layout::UNKNOWN;
    const TAKES_ANY: bool = false;

    unusable! {
        fn read(&mut Decoder<'_>, Path) -> Result<T, Error>;
        fn read_part(&mut Decoder<'_>, Owner, usize) -> Result<T, Error>;
        fn take(&mut Fixed<'_>, Path) -> Result<T, Error>;
        fn take_any(&mut Fixed<'_>) -> T;
        fn hold(u32, usize, Path) -> Result<T, Error>;
        fn read_max(&mut Decoder<'_>, u32, Path) -> Result<T, Error>;
        fn read_list(&mut Decoder<'_>, u32, Path) -> Result<T, Error>;
    }

    // A field that does not travel by itself need not have the trait, and then has no chain to free.
    fn guard(_: &mut T) -> Box<()> {
        Box::new(())
    }

    fn unlink(_: &mut T) {}
}

impl<T> MissingDecode<T> for Decode<'_, T> {}

/// The body of an impl for a type whose definition has been refused.
pub fn refused<T>() -> T {
    unreachable!("this is only ever compiled beside an error")
}

/// Adds the length of what a `with` module writes.
pub fn add_measured_len(len: usize, write: &dyn Fn(&mut Encoder<'_>) -> Written) -> usize {
    end_of(len, write)
}

/// Reads a field through a `with` module, which may recurse on its own.
#[inline]
pub fn read_with<'de, T>(
    decoder: &mut Decoder<'de>,
    read: impl FnOnce(&mut Decoder<'de>) -> Result<T, Error>,
    path: Path,
) -> Result<T, Error> {
    within(
        decoder.nested(Way::Unknown.is_level(), |decoder| with_room!(T, decoder, read(decoder))),
        path,
    )
}

#[inline]
pub fn read_linked<'de, T: XdrDecode<'de>>(
    decoder: &mut Decoder<'de>,
    path: Path,
    node: impl Fn(&mut Decoder<'de>) -> Result<T, Error>,
    next: impl Fn(&mut T) -> &mut Option<Box<T>>,
) -> Result<T, Error> {
    decoder.linked(path, node, next)
}

#[inline]
pub fn write_linked<T>(
    first: &T,
    encoder: &mut Encoder<'_>,
    path: Path,
    node: impl Fn(&T, &mut Encoder<'_>) -> Written,
    next: impl Fn(&T) -> &Option<Box<T>>,
) -> Written {
    encoder.linked(first, path, node, next)
}

pub fn linked_len<T>(
    first: &T,
    offset: usize,
    node: impl Fn(&T, usize) -> usize,
    next: impl Fn(&T) -> &Option<Box<T>>,
) -> usize {
    core::iter::successors(Some(first), |last| next(last).as_deref())
        .fold(offset, |len, current| node(current, len).saturating_add(4))
}
