//! The types of other crates, each behind a feature of that crate's name.
//!
//! The containers use only the public API, so each also shows how to do the same for a type of your own.

#[cfg(feature = "arrayvec")]
mod arrayvec;
#[cfg(feature = "heapless")]
mod heapless;
#[cfg(feature = "uuid")]
mod uuid;
