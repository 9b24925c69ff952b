//! Checks that give one clear error when the type of a field lacks a trait.
//!
//! A derive sees only tokens, so it cannot ask whether a field's type has a trait. Rust's method
//! lookup can. For `probe.field()` it tries the methods that take `self`, then `&self`, then
//! `&mut self`, and it passes over an impl whose bounds fail. [`Probe`] has one `field` of each kind.
//! So for a field of type `T`, `#[derive(XdrDecode)]` writes
//!
//! ```text
//! Probe::<Decoding, T, _>::new().field::<T>();
//! ```
//!
//! and the first of these that applies is called:
//!
//! | `T` | Method | Its own bound | Result |
//! |---|---|---|---|
//! | `u32` | `field(self)`, if `T: XdrDecode` | none | It compiles. |
//! | `&[u32]` | `field(&self)`, if `T: XdrEncode` | [`Decodable`] | "can be encoded as XDR, but not decoded" |
//! | `usize` | `field(&mut self)`, always | [`HasXdrForm`] | "has no XDR form" |
//!
//! Nothing implements those two traits: they exist for their messages. Inference fills in the `_` with
//! [`First`], [`Second`] or [`Third`]. That parameter is there only because impls for the same type may
//! not have methods of the same name.
//!
//! With two derives on the type, `usize` gets the last error twice. The two read the same and point at
//! the same tokens, so the compiler prints one.

use core::marker::PhantomData;

use crate::decode::Owned;
use crate::{XdrDecode, XdrEncode, XdrSpec};

// Each derive passes its own *direction*, so that one probe can ask for different traits.
pub struct Encoding;
pub struct Decoding;
pub struct Describing;

/// Asks what `T` implements.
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

// `Ty` is `T` again. Passing it makes the error point at the user's type.
impl<T: XdrEncode + ?Sized> Probe<Encoding, T, First> {
    pub fn field<Ty: ?Sized>(self) {}
}

impl<'de, T: XdrDecode<'de>> Probe<Decoding, T, First> {
    pub fn field<Ty>(self) {}

    /// For a field that names no lifetime, and so cannot borrow.
    pub fn is_owned<Ty: Owned>(self) {}
}

impl<T: ?Sized> Probe<Decoding, T, Third> {
    pub fn is_owned<Ty: ?Sized>(&mut self) {}
}

impl<T: XdrSpec + ?Sized> Probe<Describing, T, First> {
    pub fn field<Ty: ?Sized>(self) {}
}

impl<T: XdrEncode + ?Sized> Probe<Describing, T, Second> {
    pub fn field<Ty: Describable + ?Sized>(&self) {}
}

impl<'de, T: XdrDecode<'de>> Probe<Encoding, T, Second> {
    pub fn field<Ty: Encodable>(&self) {}
}

impl<T: XdrEncode + ?Sized> Probe<Decoding, T, Second> {
    pub fn field<Ty: Decodable + ?Sized>(&self) {}
}

impl<Direction, T: ?Sized> Probe<Direction, T, Third> {
    pub fn field<Ty: HasXdrForm + ?Sized>(&mut self) {}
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
    note = "only `&str` and `&[u8]` can borrow from the input: for `&[T]` use `Vec<T>`, and for `&T` or `Cow<T>` use `T`"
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
    note = "for a `Duration`, a map, a set or a path, make a newtype with `#[xdr(try_from = Wire, into = Wire)]`, where `Wire` is such as `(u64, u32)`, `Vec<(K, V)>` or `String`",
    note = "a type of your own needs `#[derive(XdrEncode, XdrDecode)]`",
    note = "any other field needs `#[xdr(with = module)]` or `#[xdr(skip)]`"
)]
pub trait HasXdrForm {}

#[diagnostic::on_unimplemented(
    message = "this arm's first field must hold the discriminant, of type `{Switch}`, but is `{Self}`",
    label = "expected `{Switch}`",
    note = "make the first field `{Switch}`, or change the union's `#[xdr(switch = ...)]`"
)]
pub trait HoldsDiscriminant<Switch> {}

#[diagnostic::do_not_recommend]
impl<T> HoldsDiscriminant<T> for T {}

pub fn holds_switch<Ty: HoldsDiscriminant<Switch>, Switch>() {}

/// Gives bare literals a type that holds any discriminant or length, right or wrong.
pub const fn wide(number: i128) -> i128 {
    number
}
