//! The specifications of the captures.

include!(concat!(env!("OUT_DIR"), "/captured.rs"));
