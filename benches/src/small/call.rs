//! The small program for a call of GETATTR.

// Nothing here looks at the credential that it parses.
#[allow(dead_code)]
#[path = "../peers/nfs3_call.rs"]
mod nfs3_call;
mod race;

use xdr_bench_types::nfs::GetattrArguments;
use xdr_core::rpc::CallHeader;

/// A header with AUTH_SYS for the machine "client-7" and three groups, and then a handle of 32 bytes.
const HEADER: [u32; 20] = [
    7,
    0,
    2,
    100_003,
    3,
    1,
    1,
    40,
    9,
    8,
    0x636c_6965,
    0x6e74_2d37,
    1000,
    1000,
    3,
    4,
    27,
    1000,
    0,
    0,
];
const HANDLE: [u32; 9] = [32, 9, 9, 9, 9, 9, 9, 9, 9];

fn main() {
    race::run::<(CallHeader, GetattrArguments), nfs3_call::Call>(
        "GETATTR call",
        &[&HEADER[..], &HANDLE].concat(),
    );
}
