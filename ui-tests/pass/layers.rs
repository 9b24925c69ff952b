//! The attributes that wrap a form, and `XdrEnum`, in a scope with no prelude.

#![no_implicit_prelude]

use ::std::option::Option;
use ::xdr_core::{XdrDecode, XdrEncode, XdrEnum, XdrSpec, XdrView};

pub type All = (Record<u32>, Packed, Converted<u32>, Open, Union<u32>);

#[allow(clippy::unnecessary_wraps)]
const fn accept<T>(_: &T) -> ::std::result::Result<(), &'static str> {
    ::std::result::Result::Ok(())
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[xdr(validate = accept)]
pub struct Record<T> {
    #[xdr(opaque, extensible, max = 1 << 8, validate = accept)]
    body: T,
    #[xdr(trailing, opaque)]
    more: Option<::std::boxed::Box<Self>>,
    #[xdr(trailing, validate = accept)]
    last: Option<T>,
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[repr(C, packed)]
pub struct Packed(
    #[xdr(opaque, validate = accept)] u64,
    #[xdr(trailing)] Option<u64>,
    #[xdr(trailing)] Option<u32>,
);

#[derive(Clone, XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[xdr(try_from = (T,), into = (T,))]
pub struct Converted<T>(T);

impl<T> ::std::convert::From<(T,)> for Converted<T> {
    fn from((value,): (T,)) -> Self {
        Self(value)
    }
}

impl<T> ::std::convert::From<Converted<T>> for (T,) {
    fn from(Converted(value): Converted<T>) -> Self {
        (value,)
    }
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec, XdrEnum)]
pub enum Closed {
    Error,
    Err,
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec, XdrEnum)]
#[xdr(switch = Closed)]
pub enum Open {
    #[xdr(name = "ERROR")]
    Error,
    #[xdr(default)]
    Other(Closed),
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec, XdrEnum)]
#[xdr(switch = Open, validate = accept)]
pub enum Union<T> {
    Error(#[xdr(validate = accept)] T),
    #[xdr(default)]
    Other(Open),
}
