//! Right code, which must compile without a warning under the strictest lints.

#![forbid(unsafe_code)]
// Only warnings, so that a newer compiler's lints cannot break `cargo test`. CI denies them.
#![warn(
    missing_docs,
    rust_2018_idioms,
    trivial_casts,
    trivial_numeric_casts,
    unused_qualifications
)]
#![warn(clippy::pedantic, clippy::nursery)]

use xdr_core::{XdrDecode, XdrDecodeOwned, XdrEncode, XdrSpec};

mod attributes;
mod generics;
mod hygiene;
mod large;
mod layers;
mod macros;

/// A switch for unions in other crates.
#[derive(XdrEncode, XdrDecode, XdrSpec)]
pub enum Colour {
    /// Red.
    Red,
    /// Green.
    Green,
    /// Blue.
    Blue,
}

fn again<T: XdrEncode + XdrDecodeOwned>(bytes: &[u8]) -> Option<Vec<u8>> {
    T::from_xdr(bytes).ok()?.to_xdr().ok()
}

/// Instantiates every impl.
#[must_use]
pub fn all(bytes: &[u8]) -> Option<Vec<u8>> {
    again::<(attributes::All, generics::All, hygiene::All, large::All, layers::All, macros::All)>(
        bytes.get(attributes::only_encoded()..)?,
    )
}

/// Instantiates the impls that borrow.
#[must_use]
pub fn borrowed() -> bool {
    generics::borrowed()
}
