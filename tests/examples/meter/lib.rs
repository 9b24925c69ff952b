//! An RPC server for a machine without `std`, which `docs/small-machines.md` explains.
//!
//! The firmware that links this library supplies the network, the sensors and an allocator.

#![no_std]

pub mod service;
