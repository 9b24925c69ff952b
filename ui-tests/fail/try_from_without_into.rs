use std::time::Duration;

use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode)]
#[xdr(try_from = u64)]
struct Lease(Duration);

impl From<u64> for Lease {
    fn from(seconds: u64) -> Self {
        Self(Duration::from_secs(seconds))
    }
}

fn main() {}
