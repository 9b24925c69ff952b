//! XDR (RFC 4506) for Rust types: the wire format of NFS, ONC RPC, libvirt and Stellar.
//!
//! Derive [`XdrEncode`] and [`XdrDecode`] for your structs and enums, or compile them from a `.x` file. Then
//! read and write slices, any `Buf` or `BufMut` of the bytes crate, or `std::io`. A wrong union fails to
//! compile, and decoding is safe on untrusted input by default.
//!
//! # A struct
//!
//! Fields are sent in order. `max` is XDR's bound on a length, as in `string name<32>`. Fields such as
//! `&str` borrow from the input.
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
//!
//! // An error says what is wrong, and where.
//! let error = User::from_xdr(b"\0\0\0\x07\0\0\0\x63").unwrap_err();
//! assert_eq!(error.to_string(), "User.name: length 99 exceeds the maximum of 32 (at byte 4)");
//! # Ok::<(), xdr_core::Error>(())
//! ```
//!
//! # A union
//!
//! A union is an enum with data. Its `switch` is the type of the number that says which variant follows.
//!
//! ```
//! use xdr_core::{XdrDecode, XdrEncode};
//!
//! #[derive(XdrEncode, XdrDecode)]
//! enum Status {
//!     Found = 0,
//!     Missing = 2,
//! }
//!
//! #[derive(XdrEncode, XdrDecode)]
//! #[xdr(switch = Status)]
//! enum Lookup {
//!     Found { id: u32 },
//!     Missing,
//! }
//!
//! assert_eq!(Lookup::Found { id: 7 }.to_xdr()?, [0, 0, 0, 0, 0, 0, 0, 7]);
//! assert_eq!(Lookup::Missing.to_xdr()?, [0, 0, 0, 2]);
//! # Ok::<(), xdr_core::Error>(())
//! ```
//!
//! If you forget a variant, `cargo check` tells you:
//!
//! ```compile_fail,E0080
//! # use xdr_core::{XdrDecode, XdrEncode};
//! # #[derive(XdrEncode, XdrDecode)]
//! # enum Status { Found = 0, Missing = 2 }
//! #[derive(XdrEncode, XdrDecode)]
//! #[xdr(switch = Status)]
//! enum Lookup {
//!     Found { id: u32 },
//! }
//! ```
//!
//! ```text
//! error[E0080]: evaluation panicked: no arm for `Status::Missing`; add one, add a `#[xdr(default)]` arm,
//! or mark the union `#[xdr(partial)]` to refuse such values when decoding
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `std::io`, and run-time detection of AVX2. Without it the crate needs only `alloc`. |
//! | `derive` (default) | The derives. At run time the only dependency is `bytes`. |
//! | `lang` | `include_xdr!`, which [compiles `.x` files](guide::language). |
//! | `rpc` | The headers of ONC RPC's calls and replies, in [`rpc`]. |
//! | `tokio` | [`record::Codec`] as a codec for `tokio_util`. |
//! | `arbitrary` | `Arbitrary` for [`XdrString`] and [`Quadruple`], so that generated types can derive it. |
//! | `serde` | serde for [`XdrString`], [`Quadruple`], `Bytes` and long arrays. |
//! | `arrayvec`, `heapless`, `uuid` | The types of those crates as fields. |
//!
//! # Limits
//!
//! - By default one call allocates at most 64 MiB plus 32 bytes for each byte of input, and nests at most
//!   500 levels. [`Options`] changes that.
//! - The defaults suit a stack of 2 MiB. The main thread on Windows has less, and needs
//!   [lower limits](guide::errors#a-smaller-stack).
//! - Decoding is safe from stack overflow for types whose `size_of` is at most 64 KiB. Put larger arrays in a
//!   `Box` or `Vec`.
//! - The crate has the data format, record marking and the types of RPC's messages, but no sockets.
//!
//! # Where to go next
//!
//! | To | Read |
//! |---|---|
//! | Write your own types | [Types and attributes](guide::types) |
//! | Start from a `.x` file | [From `.x` files to Rust](guide::language) |
//! | Handle bad input | [Errors and limits](guide::errors) |
//! | Use files, sockets or tokio | [Streams](guide::streams) |
//! | Read a few fields of a large message | [Views](guide::views) |
//! | Change your types without breaking a peer | [Changing a protocol](guide::changing) |
//! | Serve ONC RPC | [Writing a server](guide::server) |
//! | Replace rpcgen or another crate | [Coming from another library](guide::migrating) |
//!
//! The module [`guide`] has these pages and the rest of the manual.

#![no_std]
// On docs.rs this marks each item with the features that it needs. It takes nightly Rust, and other crates' users
// set `docsrs` for a whole build, so our own cfg must be set too.
#![cfg_attr(all(docsrs, xdr_guide), feature(doc_cfg))]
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
pub mod container;
mod decode;
mod encode;
mod error;
mod foreign;
mod form;
mod impls;
mod layout;
mod length;
#[cfg(feature = "derive")]
mod macros;
mod max_len;
mod options;
mod outline;
mod quadruple;
#[allow(unsafe_code)]
mod raw;
pub mod record;
pub mod rpc;
#[cfg(feature = "serde")]
mod serde;
pub mod spec;
mod stand_in;
mod string;
pub mod view;
mod xdr_enum;

#[doc(hidden)]
pub mod __private;

#[doc(hidden)]
pub mod __for_command;

#[doc(hidden)]
pub mod __printed;

/// What Rust's prelude lacks without `std`. The text that `xdr gen` prints imports it.
pub mod alloc_prelude {
    #[doc(no_inline)]
    pub use alloc::{boxed::Box, string::String, vec::Vec};

    #[doc(hidden)]
    pub type __AllocPrelude = ();
}

#[cfg(all(doc, not(doctest)))]
pub mod guide;

pub use bytes;

pub use crate::decode::{Decoder, XdrDecode, XdrDecodeOwned};
pub use crate::encode::{Chunks, Encoder, XdrEncode};
pub use crate::error::{Error, ErrorKind};
pub use crate::length::HasLength;
#[cfg(feature = "derive")]
#[doc(inline)]
pub use crate::macros::*;
pub use crate::max_len::XdrMaxLen;
pub use crate::options::Options;
pub use crate::quadruple::Quadruple;
#[cfg(feature = "serde")]
pub use crate::serde::serde_array;
pub use crate::spec::XdrSpec;
pub use crate::string::XdrString;
pub use crate::view::XdrView;
pub use crate::xdr_enum::XdrEnum;
