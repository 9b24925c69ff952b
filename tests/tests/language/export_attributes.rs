//! What `XdrSpec` makes of the attributes that XDR has no word for, and what C makes of that.

use std::collections::VecDeque;
use std::ffi::CString;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::path::Path;
use std::process::Command;

use xdr_core::bytes::BytesMut;
use xdr_core::{XdrDecode, XdrEncode, XdrSpec};
use xdr_tests::c;

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
enum Status {
    #[xdr(name = "NFS3ERR_NOENT")]
    Noent = 2,
    #[xdr(name = "AUTH_SYS")]
    Sys,
}

#[derive(Clone, Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(try_from = u64, into = u64)]
struct Size(usize);

impl TryFrom<u64> for Size {
    type Error = std::num::TryFromIntError;

    fn try_from(size: u64) -> Result<Self, Self::Error> {
        size.try_into().map(Self)
    }
}

impl From<Size> for u64 {
    fn from(size: Size) -> Self {
        size.0 as Self
    }
}

fn is_small(number: &u32) -> Result<(), &'static str> {
    if *number < 1000 { Ok(()) } else { Err("too large") }
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
struct Inner {
    status: Status,
    size: Size,
    #[xdr(validate = is_small)]
    small: u32,
    others: (NonZero<u8>, Ipv4Addr, Ipv6Addr, CString, BytesMut, VecDeque<u8>, VecDeque<i64>),
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
struct Outer {
    #[xdr(opaque, extensible, max = 400)]
    body: Inner,
    #[xdr(trailing)]
    extra: Option<u32>,
}

#[test]
fn the_text_mentions_what_it_cannot_say() {
    let text = Outer::xdr_spec().unwrap();
    for part in [
        "    NFS3ERR_NOENT = 2,\n    AUTH_SYS_ = 3\n",
        "typedef unsigned hyper Size;",
        "/* Holds the XDR of one Inner, and perhaps more after it. */\n    opaque body<400>;",
        "/* Absent if the data ends here. */\n    unsigned int extra;",
    ] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn c_reads_and_writes_both_layers() {
    let outer = |seed: u8| {
        let text = vec![b'a'; seed.into()];
        let (name, bytes) = (CString::new(text.clone()).unwrap(), BytesMut::from(&text[..]));
        let others = (
            NonZero::<u8>::MAX,
            Ipv4Addr::LOCALHOST,
            Ipv6Addr::LOCALHOST,
            name,
            bytes,
            text.into(),
            [-1].into(),
        );
        Outer {
            body: Inner { status: Status::Sys, size: Size(seed.into()), small: 7, others },
            extra: Some(1),
        }
    };
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("enclosed");
    let peer = c::build(&folder, &Outer::xdr_spec().unwrap(), "Outer", "enclosed.c");
    let bytes: Vec<u8> = (0..50).flat_map(|seed| outer(seed).to_xdr().unwrap()).collect();

    let from_c = c::run(&mut Command::new(peer), &bytes);
    let mut rest = &from_c[..];
    for mut expected in (0..50).map(outer) {
        expected.body.small += 1;
        assert_eq!(Outer::decode(&mut rest).unwrap(), expected);
    }
    assert_eq!(rest, b"");
}
