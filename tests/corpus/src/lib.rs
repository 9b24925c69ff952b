//! The specifications of the captures, and a server for one of them.

pub mod server;

include!(concat!(env!("OUT_DIR"), "/captured.rs"));
