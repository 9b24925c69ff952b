//! The port mapper (RFC 1833), which says where a program listens.

use xdr_core::{XdrDecode, XdrEncode};

use crate::nfs3::Procedure;

pub const PORT: u16 = 111;
pub const GETPORT: Procedure = Procedure { program: 100_000, version: 2, number: 3 };
pub const TCP: u32 = 6;

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Mapping {
    pub program: u32,
    pub version: u32,
    pub protocol: u32,
    pub port: u32,
}
