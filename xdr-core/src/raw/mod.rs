//! All of the crate's `unsafe` code, behind safe interfaces.
//!
//! Nothing here trusts `Buf::remaining`, a [`Layout`](crate::layout::Layout), or an impl of any safe
//! trait: every access is checked against the length of a real slice.
//!
//! Inputs and outputs are read and written through a *window*: the part of the current chunk that is
//! left. Read `input/mod.rs` first, and then `output/mod.rs`. The other files copy and convert in bulk.

pub(crate) mod copy;
pub(crate) mod flat;
pub(crate) mod input;
pub(crate) mod output;
pub(crate) mod swap;
pub(crate) mod text;
pub(crate) mod wide;
