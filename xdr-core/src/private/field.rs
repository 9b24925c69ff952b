//! The calls for a field without attributes, which are cheaper to compile than a form, and the only ones
//! that know of runs and fixed types.
//!
//! A derive writes `Direct::<T>::write(..)` rather than a call through the trait. If `T` lacks the
//! trait, that resolves to [`MissingDirect`], just as a form's call resolves to `Missing`.

use core::marker::PhantomData;

use crate::decode::stack::with_room;
use crate::decode::{ByImpl, Reading, Unlinking, first, unlink_all};
use crate::error::{Done, Path, within};
use crate::layout::{Layout, MAX_RUN};
use crate::stand_in::stand_ins;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

type Owner = &'static Layout;

pub struct Direct<T: ?Sized>(PhantomData<T>);

/// Checks the length of a fixed type's bytes once, so that no field has to.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn room_for<T: XdrEncode + ?Sized>(bytes: &mut [u8]) -> Option<&mut [u8]> {
    bytes.get_mut(..const { T::__LAYOUT.min })
}

impl<T: XdrEncode + ?Sized> Direct<T> {
    pub const WRITTEN: Layout = T::__LAYOUT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(value: &T, encoder: &mut Encoder<'_>, path: Path) -> Done {
        within(value.encode_to(encoder), path)
    }

    /// Writes a field that may start a run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_part(value: &T, encoder: &mut Encoder<'_>, owner: Owner, index: usize) -> Done {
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next<'de, R: Reading<'de, T>, T>(&mut self) -> Result<T, Error> {
        let len = const { R::LAYOUT.min };
        let offset = self.offset;
        let (bytes, rest) = self.bytes.split_at_checked(len).unwrap_or_default();
        *self = Self { bytes: rest, offset: offset.wrapping_add(len) };
        R::read_fixed(bytes, offset)
    }
}

/// The discriminant of an enum without data, from its bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fixed_case(bytes: &[u8]) -> u32 {
    u32::from_be_bytes(first(bytes))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_fixed<'de, T: XdrDecode<'de>>(decoder: &mut Decoder<'de>) -> Result<T, Error> {
    decoder.fixed()
}

impl<'de, T: XdrDecode<'de>> Direct<T> {
    pub const READ: Layout = T::__LAYOUT;
    pub const TAKES_ANY: bool = T::__LAYOUT.any_bytes;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(decoder: &mut Decoder<'de>, path: Path) -> Result<T, Error> {
        within(with_room!(T = T::__LAYOUT, decoder, T::decode_from(decoder)), path)
    }

    /// Reads the only field of a tuple struct or variant, and makes that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_as<U>(
        decoder: &mut Decoder<'de>,
        path: Path,
        make: fn(T) -> U,
    ) -> Result<U, Error> {
        match with_room!(T = T::__LAYOUT, decoder, T::decode_from(decoder)) {
            Ok(value) => Ok(make(value)),
            Err(error) => Err(error.within(path)),
        }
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

    /// Watches a finished field until the derive forgets the guard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guard<'a>(field: &'a mut T) -> Unlinking<'a, 'de, T> {
        Unlinking(field, PhantomData)
    }

    #[inline]
    pub fn unlink(field: &mut T) {
        unlink_all::<ByImpl, T>([field]);
    }
}

/// Has the shape of a guard, and does nothing.
pub struct Unguarded<'a, T: ?Sized>(pub &'a mut T);

// Lints object to forgetting a value without it.
impl<T: ?Sized> Drop for Unguarded<'_, T> {
    fn drop(&mut self) {}
}

/// Stands in for the functions above in a program that has already been refused.
pub trait MissingDirect<T: ?Sized> {
    const WRITTEN: Layout = Layout::UNKNOWN;
    const READ: Layout = Layout::UNKNOWN;
    const TAKES_ANY: bool = false;

    stand_ins! {
        fn write(&T, &mut Encoder<'_>, Path) -> Done;
        fn write_part(&T, &mut Encoder<'_>, Owner, usize) -> Done;
        fn put(&T, &mut &mut [u8]) -> ();
        fn read<V>(&mut Decoder<'_>, Path) -> Result<V, Error>;
        fn read_as<V, U>(&mut Decoder<'_>, Path, fn(V) -> U) -> Result<U, Error>;
        fn read_part<V>(&mut Decoder<'_>, Owner, usize) -> Result<V, Error>;
        fn take<V>(&mut Fixed<'_>, Path) -> Result<V, Error>;
        fn take_any<V>(&mut Fixed<'_>) -> V;
        fn hold<V>(u32, usize, Path) -> Result<V, Error>;
        fn check_part(&mut Decoder<'_>, Owner, usize, bool) -> Done;
    }

    // A field that does not travel by itself need not have the trait, and then has no chain to free.
    fn guard(field: &mut T) -> Unguarded<'_, T> {
        Unguarded(field)
    }

    fn unlink(_: &mut T) {}
}

impl<T: ?Sized> MissingDirect<T> for Direct<T> {}
