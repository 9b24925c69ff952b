//! The bound of the calls that read from a `Buf` or a reader, from which a value cannot borrow.
//!
//! It means the same as `XdrDecodeOwned`, and exists to give a clear error for a type that borrows.

use crate::stand_in::refused;
use crate::{Error, XdrDecodeOwned};

/// `XdrDecodeOwned` without the supertrait, which would make `Self: XdrDecode<'de>` ambiguous
/// in the methods of that trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` borrows from its input, so it can be decoded only from a slice",
    label = "needs a type that owns its data",
    note = "if its lifetimes are only those of `Cow`s, or of types with `#[xdr(owned)]`, put `#[xdr(owned)]` on it",
    note = "otherwise call `from_xdr` or `from_xdr_prefix`, or use `Cow`, `String`, `Vec<u8>` or `Bytes` for the fields that borrow"
)]
pub trait Owned: Sized {
    /// The type itself.
    type Same: XdrDecodeOwned;

    /// Turns a function for `Self::Same`, which is known to be `XdrDecodeOwned`, into one for `Self`.
    fn __call<Input>(call: Call<Input, Self::Same>) -> Call<Input, Self>;
}

type Call<Input, T> = fn(Input) -> Result<T, Error>;

#[diagnostic::do_not_recommend]
impl<T: for<'de> crate::XdrDecode<'de>> Owned for T {
    type Same = T;

    #[inline(always)]
    fn __call<Input>(call: Call<Input, T>) -> Call<Input, T> {
        call
    }
}

/// Never applies. With a second impl to choose from, the compiler looks at lifetimes while it
/// chooses, and so reports a borrowing type in our words rather than as "not general enough".
#[diagnostic::do_not_recommend]
impl<T> Owned for T
where
    Decoy<T>: Never,
{
    type Same = ();

    fn __call<Input>(_: Call<Input, ()>) -> Call<Input, T> {
        refused()
    }
}

#[derive(Debug)]
pub struct Decoy<T>(T);

pub trait Never {}
