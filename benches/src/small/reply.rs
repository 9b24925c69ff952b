//! The small program for a reply to GETATTR.

mod race;

use nfs3_types::nfs3::GETATTR3res;
use nfs3_types::rpc::rpc_msg;
use nfs3_types::xdr_codec::XdrCodec;
use xdr_bench_types::nfs::GetattrResult;
use xdr_core::rpc::ReplyHeader;

/// The header of an accepted reply, and then the status and the attributes of a file.
const HEADER: [u32; 6] = [7, 1, 0, 0, 0, 0];
const RESULT: [u32; 22] =
    [0, 1, 0o644, 1, 1000, 1000, 0, 4000, 0, 8192, 0, 0, 7, 7, 0, 1, 1, 2, 1, 2, 1, 2];

#[derive(XdrCodec)]
struct Theirs {
    header: rpc_msg<'static, 'static>,
    result: GETATTR3res,
}

fn main() {
    race::run::<(ReplyHeader, GetattrResult), Theirs>(
        "GETATTR reply",
        &[&HEADER[..], &RESULT].concat(),
    );
}
