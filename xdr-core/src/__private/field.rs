//! The functions that derived code calls for a field without attributes.
//!
//! A field with attributes goes through the wrappers in `form`. These functions are cheaper to
//! compile, and only they use the runs and fixed types that `layout.rs` describes.
//!
//! A derive writes `Direct::<T>::write(..)` rather than a call through the trait. If `T` lacks the
//! trait, the call resolves to [`MissingDirect`], so that the user does not get another error for
//! each use of the field.

use core::marker::PhantomData;

use crate::decode::stack::with_room;
use crate::decode::{ByImpl, Reading, Unlinking, first, unlink_all};
use crate::error::{Done, Path, within};
use crate::layout::{Layout, MAX_RUN};
use crate::stand_in::stand_ins;
use crate::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

/// The layout of the struct or union arm that a field belongs to.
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

    /// Writes field number `index` of `owner`. If the field starts a run, this first makes room for
    /// the whole run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_part(value: &T, encoder: &mut Encoder<'_>, owner: Owner, index: usize) -> Done {
        if const { T::__LAYOUT.fixed } {
            encoder.output.require(owner.parts[index].run)?;
        }
        within(value.encode_to(encoder), owner.parts[index].path)
    }

    /// Writes one field of a fixed type to the start of `bytes`, and moves `bytes` past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(value: &T, bytes: &mut &mut [u8]) {
        let len = const { T::__LAYOUT.min };
        if let Some((place, rest)) = core::mem::take(bytes).split_at_mut_checked(len) {
            value.__encode_fixed(place);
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
            // Callers always pass enough bytes, so this arm is never taken. It gives zeros because
            // the mere possibility of an error would slow the code, as `take_any` explains.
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

    /// Reads the only field of a tuple struct or variant, and passes it to the constructor `make`.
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

    /// Reads field number `index` of `owner`. If the field starts a run, this first fetches the
    /// whole run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_part(decoder: &mut Decoder<'de>, owner: Owner, index: usize) -> Result<T, Error> {
        decoder.part::<ByImpl, T>(owner, index)
    }

    /// Decodes a union's discriminant `word` as its switch type `T`. An error is reported at
    /// `offset`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold(word: u32, offset: usize, path: Path) -> Result<T, Error> {
        within(T::__decode_fixed(&word.to_be_bytes(), offset), path)
    }

    /// Takes the next field out of a fixed type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(fixed: &mut Fixed<'_>, path: Path) -> Result<T, Error> {
        within(fixed.next::<ByImpl, T>(), path)
    }

    /// Does what [`take`](Self::take) does, for a type of which any bytes are a value. It returns
    /// no `Result` for the sake of speed. If an error could share memory with the value, the
    /// optimiser would merge the fields that it overlaps, and could then not swap their bytes with
    /// vector instructions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_any(fixed: &mut Fixed<'_>) -> T {
        match fixed.next::<ByImpl, T>().map_err(core::mem::forget) {
            Ok(value) => value,
            Err(()) => unreachable!("the type has no invalid bytes"),
        }
    }

    /// Guards a field that has been read, in case a later field fails. Dropping the guard frees the
    /// field's linked lists in a loop, because Rust's own drop would recurse and could overflow the
    /// stack. On success the derived code forgets the guard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guard<'a>(field: &'a mut T) -> Unlinking<'a, 'de, T> {
        Unlinking(field, PhantomData)
    }

    #[inline]
    pub fn unlink(field: &mut T) {
        unlink_all::<ByImpl, T>([field]);
    }
}

/// Takes the place of a guard for a field that needs none, so that derived code can treat all
/// fields alike.
pub struct Unguarded<'a, T: ?Sized>(pub &'a mut T);

// Derived code calls `mem::forget` on each guard, and lints object to that if the type has no
// `Drop`.
impl<T: ?Sized> Drop for Unguarded<'_, T> {
    fn drop(&mut self) {}
}

/// Supplies the items of [`Direct`] when `T` lacks the trait. For reading and writing, the missing
/// trait has already been reported, and these only prevent further errors.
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

    // These two also run in valid programs. A field that is not decoded by its own impl need not
    // have the trait, and then has no linked list for us to free.
    fn guard(field: &mut T) -> Unguarded<'_, T> {
        Unguarded(field)
    }

    fn unlink(_: &mut T) {}
}

impl<T: ?Sized> MissingDirect<T> for Direct<T> {}
