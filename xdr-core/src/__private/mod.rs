//! What the macros' output calls. Not public API: it changes in any release.
//!
//! A derive could write all of its logic into the user's crate, but that would be slow to compile and
//! hard to read. It writes one call for each field instead, and the logic is here. For `struct Entry {
//! name: String }`, decoding comes to this:
//!
//! ```text
//! let name = Direct::<String>::read(decoder, "Entry.name")?;
//! Ok(Entry { name })
//! ```
//!
//! The output also reaches Rust's own names, such as `Result`, through this module, so that it works
//! whatever the user has imported or shadowed. Read `field.rs` first. `probe.rs` and `cases` have the
//! checks that turn a mistake into one clear error.

#![allow(missing_docs, missing_debug_implementations, clippy::missing_errors_doc)]

pub(crate) mod bitmap;
mod cases;
mod conversion;
mod field;
pub(crate) mod message;
mod probe;
mod switch;

pub use alloc::boxed::Box;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::any::type_name;
pub use core::clone::Clone;
pub use core::convert::{From, Infallible, Into, TryFrom, identity};
pub use core::default::Default;
pub use core::marker::{Copy, PhantomData, Sized};
pub use core::mem::forget;
pub use core::ops::Deref;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, i32, i128, str, u8, u32, usize};
pub use core::result::Result::{self, Err, Ok};
pub use core::str::FromStr;
pub use core::{column, concat, file, fmt, line, module_path, primitive};

pub use self::bitmap::{Bit, Bits};
pub use self::cases::*;
pub use self::conversion::{converted, read_converted};
pub use self::field::*;
pub use self::probe::*;
pub use self::switch::Switch;
pub use crate::HasLength;
pub use crate::container::codec::{Decodes, Views, bound};
pub use crate::decode::{read_chain, unlink_chain};
pub use crate::encode::chain::{chain_end, write_chain};
pub use crate::encode::write_fixed;
pub use crate::error::within;
pub use crate::form::*;
pub use crate::layout::{Layout, Part};
pub use crate::length::Seal;
pub use crate::outline::{Outline, OutlineOf, WithoutOutline};
pub use crate::spec::derived::*;
pub use crate::stand_in::refused;
pub use crate::view::derived::*;

/// `&Exactly<T>` refers to exactly `T`. For a `dyn Trait`, `&T` would give the object the reference's lifetime.
pub type Exactly<T> = T;

pub mod max_len {
    pub use crate::max_len::*;
}
