//! Derived types against C that rpcgen generates for libtirpc.

use std::path::{Path, PathBuf};
use std::process::Command;

use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::c;
use xdr_tests::every::{self, Every};

const SEEDS: u64 = 2000;

fn peer(main: &str) -> PathBuf {
    c::build(&Path::new(env!("CARGO_TARGET_TMPDIR")).join(main), every::SPEC, "every", main)
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn values_made_in_c_are_the_same_values_and_bytes() {
    let from_c = c::run(Command::new(peer("generate.c")).arg(SEEDS.to_string()), &[]);
    let mut rest = from_c.as_slice();
    for seed in 0..SEEDS {
        let expected = Every::new(seed);
        let bytes = expected.to_xdr().unwrap();
        assert_eq!(rest[..bytes.len()], bytes, "seed {seed}");
        assert_eq!(Every::decode(&mut rest).unwrap(), expected, "seed {seed}");
    }
    assert_eq!(rest, []);
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn c_reads_our_bytes_and_writes_them_back() {
    let mut ours = Vec::new();
    (SEEDS..2 * SEEDS).for_each(|seed| Every::new(seed).encode(&mut ours).unwrap());
    assert!(c::run(&mut Command::new(peer("echo.c")), &ours) == ours);
}
