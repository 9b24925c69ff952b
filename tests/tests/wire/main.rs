//! Known answers, worked out from the standard, and properties that hold for any value.

mod attributes;
mod bitmap;
mod borrowed;
mod bulk;
mod by_hand;
mod checked;
mod containers;
mod dependent;
mod errors;
mod expressions;
mod max_len;
mod numbers;
mod only_encoded;
mod opaque;
mod own_containers;
mod owned;
mod properties;
mod quadruple;
mod recovery;
mod rest;
mod rpc;
mod serde_formats;
mod serde_xdr;
mod spellings;
mod std_types;
mod streams;
mod unions;
mod views;
mod xdr_enum;

#[global_allocator]
static ALLOCATOR: xdr_tests::counting::Counting = xdr_tests::counting::Counting;
