//! Decodes one message beside nfs3_types, in a program that does nothing else.
//!
//! With LTO, the compiler inlines a function that has only one caller. So a library can be much faster in a
//! small program than in the main benchmark, which is why these programs link none of that.

use std::hint::black_box;
use std::time::Instant;

use nfs3_types::xdr_codec::{Pack, Unpack};
use xdr_core::{XdrDecodeOwned, XdrEncode};

const ROUNDS: usize = 1500;
const CALLS: u32 = 10_000;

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

/// Prints how long each library takes to decode the message of these `words`.
pub fn run<Ours: XdrEncode + XdrDecodeOwned, Theirs: Pack + Unpack>(name: &str, words: &[u32]) {
    let message: Vec<u8> = words.iter().flat_map(|word| word.to_be_bytes()).collect();
    let mut ours = f64::INFINITY;
    let mut theirs = f64::INFINITY;
    for _ in 0..ROUNDS {
        let (elapsed, value) = time(|| Ours::from_xdr(black_box(&message)));
        assert_eq!(value.and_then(|value| value.to_xdr()).expect("ours"), message);
        ours = ours.min(elapsed);

        let (elapsed, value) = time(|| Theirs::unpack(&mut black_box(&message[..])));
        let mut again = Vec::new();
        value.and_then(|(value, _)| value.pack(&mut again)).expect("nfs3_types");
        assert_eq!(again, message);
        theirs = theirs.min(elapsed);
    }
    println!(
        "{name}, decode: ours {ours:.0} ns, and nfs3_types's time over ours {:.2}",
        theirs / ours
    );
}
