//! Bytes that other implementations make and read: C programs, and the captures of the corpus.

mod captures;
mod client;
mod credentials;
mod gromacs;
mod interop;
mod sflow;

#[global_allocator]
static ALLOCATOR: xdr_tests::counting::Counting = xdr_tests::counting::Counting;
