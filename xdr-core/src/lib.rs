//! XDR (RFC 4506) for Rust types: the wire format of NFS, ONC RPC, libvirt and Stellar.
//!
//! ```
//! use xdr_core::{XdrDecode, XdrEncode};
//!
//! #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
//! struct User<'a> {
//!     id: u32,
//!     #[xdr(max = 32)]
//!     name: &'a str,
//! }
//!
//! let user = User { id: 7, name: "john" };
//! let bytes = user.to_xdr()?;
//! assert_eq!(bytes, b"\0\0\0\x07\0\0\0\x04john");
//! assert_eq!(User::from_xdr(&bytes)?, user);
//! # Ok::<(), xdr_core::Error>(())
//! ```
//!
//! The [`guide`] covers [types and attributes](guide::types), [errors and limits](guide::errors),
//! [streams](guide::streams), [views](guide::views), [the XDR language](guide::language), and [writing a
//! server](guide::server).

#![no_std]
#![warn(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

/// Calls `$each` for every supported tuple, with an index and two type parameters for each part.
macro_rules! for_tuples {
    ($each:ident) => {
        for_tuples!($each [] 0 A Ra 1 B Rb 2 C Rc 3 D Rd 4 E Re 5 F Rf 6 G Rg 7 H Rh 8 I Ri 9 J Rj 10 K Rk 11 L Rl);
    };
    ($each:ident [$($done:tt)*]) => {};
    ($each:ident [$($done:tt)*] $index:tt $ty:ident $second:ident $($rest:tt)*) => {
        $each!($($done)* $index $ty $second);
        for_tuples!($each [$($done)* $index $ty $second] $($rest)*);
    };
}

#[cfg(feature = "arbitrary")]
mod arbitrary;
pub mod bitmap;
mod decode;
mod encode;
mod error;
mod form;
mod impls;
mod layout;
mod length;
mod options;
mod quadruple;
#[allow(unsafe_code)]
mod raw;
pub mod record;
mod refusal;
pub mod rpc;
#[cfg(feature = "serde")]
mod serde;
pub mod spec;
mod string;
pub mod view;
mod xdr_enum;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

#[doc(hidden)]
#[path = "for_command.rs"]
pub mod __for_command;

#[doc(hidden)]
#[path = "for_generated_code.rs"]
pub mod __printed;

/// What Rust's prelude lacks without `std`. The text that `xdr gen` prints imports it.
pub mod alloc_prelude {
    #[doc(no_inline)]
    pub use alloc::{boxed::Box, string::String, vec::Vec};

    #[doc(hidden)]
    pub type __AllocPrelude = ();
}

/// The manual. This module exists only in the documentation.
#[cfg(all(doc, not(doctest)))]
pub mod guide {
    #[doc = include_str!("../guide/types.md")]
    pub mod types {}
    #[doc = include_str!("../guide/wrappers.md")]
    pub mod wrappers {}
    #[doc = include_str!("../guide/dependent.md")]
    pub mod dependent {}
    #[doc = include_str!("../guide/by-hand.md")]
    pub mod by_hand {}
    #[doc = include_str!("../guide/bitmaps.md")]
    pub mod bitmaps {}
    #[doc = include_str!("../guide/dialect.md")]
    pub mod dialect {}
    #[doc = include_str!("../guide/export.md")]
    pub mod export {}
    #[doc = include_str!("../guide/errors.md")]
    pub mod errors {}
    #[doc = include_str!("../guide/streams.md")]
    pub mod streams {}
    #[doc = include_str!("../guide/language.md")]
    pub mod language {}
    #[doc = include_str!("../guide/command.md")]
    pub mod command {}
    #[doc = include_str!("../guide/server.md")]
    pub mod server {}
    #[doc = include_str!("../guide/views.md")]
    pub mod views {}
}

pub use bytes;
/// Needs the `lang` feature. See [the language](guide::language) for its arguments.
///
#[cfg(feature = "lang")]
pub use xdr_derive::include_xdr;
/// See [types and attributes](guide::types).
///
#[cfg(feature = "derive")]
pub use xdr_derive::{XdrDecode, XdrEncode, XdrEnum, XdrSpec, XdrView};

pub use crate::decode::{Decoder, XdrDecode, XdrDecodeOwned};
pub use crate::encode::{Chunks, Encoder, XdrEncode};
pub use crate::error::{Error, ErrorKind};
pub use crate::length::HasLength;
pub use crate::options::Options;
pub use crate::quadruple::Quadruple;
#[cfg(feature = "serde")]
pub use crate::serde::serde_array;
pub use crate::spec::XdrSpec;
pub use crate::string::XdrString;
pub use crate::view::XdrView;
pub use crate::xdr_enum::XdrEnum;
