//! Decodes one reply to GETATTR, beside nfs3_types, in a program that does nothing else.
//!
//! With LTO, the compiler inlines a function that has only one caller. So a library can be much faster in a
//! small program than in the main benchmark, which is why this one links none of that.

use std::hint::black_box;
use std::time::Instant;

use nfs3_types::nfs3::GETATTR3res;
use nfs3_types::rpc::rpc_msg;
use nfs3_types::xdr_codec::{Pack, Unpack, XdrCodec};
use xdr_bench_types::nfs::GetattrResult;
use xdr_core::rpc::ReplyHeader;
use xdr_core::{XdrDecode, XdrEncode};

const ROUNDS: usize = 1500;
const CALLS: u32 = 10_000;

/// The header of an accepted reply, and then the status and the attributes of a file.
const HEADER: [u32; 6] = [7, 1, 0, 0, 0, 0];
const RESULT: [u32; 22] =
    [0, 1, 0o644, 1, 1000, 1000, 0, 4000, 0, 8192, 0, 0, 7, 7, 0, 1, 1, 2, 1, 2, 1, 2];

type Ours = (ReplyHeader, GetattrResult);

#[derive(XdrCodec)]
struct Theirs {
    header: rpc_msg<'static, 'static>,
    result: GETATTR3res,
}

/// The time of one call in nanoseconds, and what the last call gives.
#[inline(never)]
fn time<T>(decode: impl Fn() -> T) -> (f64, T) {
    let start = Instant::now();
    let mut left = CALLS;
    // The last value comes from the same call as the others, so that `decode` has one caller.
    loop {
        let value = decode();
        black_box(&value);
        left -= 1;
        if left == 0 {
            return (start.elapsed().as_nanos() as f64 / f64::from(CALLS), value);
        }
    }
}

fn main() {
    let reply: Vec<u8> = HEADER.into_iter().chain(RESULT).flat_map(u32::to_be_bytes).collect();
    let mut ours = f64::INFINITY;
    let mut theirs = f64::INFINITY;
    for _ in 0..ROUNDS {
        let (own, value) = time(|| Ours::from_xdr(black_box(&reply)));
        assert_eq!(value.and_then(|value| value.to_xdr()).expect("ours"), reply);
        ours = ours.min(own);

        let (own, value) = time(|| Theirs::unpack(&mut black_box(&reply[..])));
        let mut again = Vec::new();
        value.and_then(|(value, _)| value.pack(&mut again)).expect("nfs3_types");
        assert_eq!(again, reply);
        theirs = theirs.min(own);
    }
    println!(
        "GETATTR reply, decode: ours {ours:.0} ns, and nfs3_types's time over ours {:.2}",
        theirs / ours
    );
}
