//! Checks on fields that give one error per mistake.
//!
//! Each derive checks for itself, since it cannot know which others are there. The compiler prints
//! identical errors once, so an error here never mentions the direction unless that is the fault.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::message::Message;
use crate::{XdrDecode, XdrEncode, XdrSpec};

pub struct Encoding;
pub struct Decoding;
pub struct Describing;

/// Asks what `T` implements.
///
/// Method lookup tries `self`, then `&self`, then `&mut self`, and passes over an impl whose
/// bounds fail. The caller leaves `RANK` to inference; it only keeps the impls apart.
pub struct Probe<Direction, T: ?Sized, Rank>(PhantomData<(Direction, Rank, T)>);

pub struct First;
pub struct Second;
pub struct Third;

impl<Direction, T: ?Sized, Rank> Probe<Direction, T, Rank> {
    #[allow(clippy::new_without_default)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

/// A [`Probe`] for the type of a value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn probe<Direction, T: ?Sized, Rank>(_: &T) -> Probe<Direction, T, Rank> {
    Probe::new()
}

// `Field` is `T` again. Passing it makes the error point at the user's type.
impl<T: XdrEncode + ?Sized> Probe<Encoding, T, First> {
    pub fn field<Field: ?Sized>(self) {}
}

impl<'de, T: XdrDecode<'de>> Probe<Decoding, T, First> {
    pub fn field<Field>(self) {}
}

impl<T: XdrSpec + ?Sized> Probe<Describing, T, First> {
    pub fn field<Field: ?Sized>(self) {}
}

impl<T: XdrEncode + ?Sized> Probe<Describing, T, Second> {
    pub fn field<Field: Describable + ?Sized>(&self) {}
}

impl<'de, T: XdrDecode<'de>> Probe<Encoding, T, Second> {
    pub fn field<Field: Encodable>(&self) {}
}

impl<T: XdrEncode + ?Sized> Probe<Decoding, T, Second> {
    pub fn field<Field: Decodable + ?Sized>(&self) {}
}

impl<Direction, T: ?Sized> Probe<Direction, T, Third> {
    pub fn field<Field: HasXdrForm + ?Sized>(&mut self) {}
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` can be decoded from XDR, but not encoded",
    label = "this field must be encoded",
    note = "add `#[derive(XdrEncode)]` to the type"
)]
pub trait Encodable {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` can be encoded as XDR, but not decoded",
    label = "this field must be decoded",
    note = "add `#[derive(XdrDecode)]` to a type of your own",
    note = "only `&str` and `&[u8]` can borrow from the input: for `&[T]` use `Vec<T>`, and for `&T` use `T`"
)]
pub trait Decodable {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no XDR specification",
    label = "this field must be described",
    note = "add `#[derive(XdrSpec)]` to the type, or implement `XdrSpec` through a type with the same wire form"
)]
pub trait Describable {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no XDR form",
    label = "XDR cannot carry this type",
    note = "for `usize`, `isize`, `char` and 128-bit integers, use `u32`, `i32`, `u64` or `i64`",
    note = "for a map use `Vec<(K, V)>`, and for a set `Vec<T>`",
    note = "a type of your own needs `#[derive(XdrEncode, XdrDecode)]`",
    note = "any other field needs `#[xdr(with = module)]` or `#[xdr(skip)]`"
)]
pub trait HasXdrForm {}

/// A type that starts with its length, which `max` can bound.
#[diagnostic::on_unimplemented(
    message = "`max` bounds a length, and `{Self}` has none",
    label = "not a string, opaque data or a variable-length array",
    note = "remove `max`, or use a type such as `String`, `Vec<T>` or `Bytes`; in a newtype, `max` goes on the inner field"
)]
pub trait HasLength {}

pub fn has_length<Field: HasLength + ?Sized>() {}

#[diagnostic::on_unimplemented(
    message = "`list` sends a `Vec<T>` as a linked list, and `{Self}` is not one",
    label = "not a `Vec`",
    note = "remove `list`, or make the field a `Vec` of the list's items"
)]
pub trait IsVec {}

#[diagnostic::do_not_recommend]
impl<T> IsVec for Vec<T> {}

pub fn is_list<Field: IsVec + ?Sized>() {}

#[diagnostic::on_unimplemented(
    message = "this arm's first field must hold the discriminant, of type `{Switch}`, but is `{Self}`",
    label = "expected `{Switch}`",
    note = "make the first field `{Switch}`, or change the union's `#[xdr(switch = ...)]`"
)]
pub trait HoldsDiscriminant<Switch> {}

#[diagnostic::do_not_recommend]
impl<T> HoldsDiscriminant<T> for T {}

pub fn holds_switch<Field: HoldsDiscriminant<Switch>, Switch>() {}

/// Gives bare literals a type that holds any discriminant or length, right or wrong.
pub const fn wide(number: i128) -> i128 {
    number
}

#[track_caller]
pub const fn check_max(max: i128) {
    if max < 0 || max > u32::MAX as i128 {
        Message::new("`max` is ")
            .number(max)
            .text(", but an XDR length runs from 0 to 4294967295; leave `max` out for no bound")
            .fail();
    }
}
