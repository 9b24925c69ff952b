//! What the macros' output calls. Not public API: it changes in any release.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

pub(crate) mod bitmap;
mod cases;
mod check;
mod field;
mod functions;
pub(crate) mod message;
mod owning;
mod switch;
mod wrappers;
mod xdr_enum;

pub use alloc::boxed::Box;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::convert::{From, Infallible, Into, TryFrom, identity};
pub use core::default::Default;
pub use core::marker::{Copy, PhantomData};
pub use core::mem::forget;
pub use core::ops::Deref;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, i32, i128, str, u8, u32, usize};
pub use core::result::Result::{self, Err, Ok};
pub use core::str::FromStr;
pub use core::{column, concat, file, fmt, line, module_path, primitive};

pub use self::bitmap::{Bit, Bits};
pub use self::cases::{
    Case, Cases, Domain, Label, Union, check_held, read_case, word_of, write_case,
};
pub use self::check::{
    Checked, Decoding, Describing, Encoding, Loud, Probe, check_max, probe, wide,
};
pub use self::field::*;
pub use self::functions::{converted, validate};
pub use self::owning::Owning;
pub use self::switch::Switch;
pub use self::wrappers::*;
pub use self::xdr_enum::*;
pub use crate::HasLength;
pub use crate::decode::unlink as unlink_chain;
pub use crate::encode::enclosed_end;
pub use crate::layout::{Layout, Part};
pub use crate::spec::derived::*;
pub use crate::view::derived::*;
