//! Decoding stays within its budget, agrees across inputs and with views, and encodes back to the
//! same bytes.

#![no_main]

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::CString;
use std::net::Ipv4Addr;
use std::num::{NonZero, TryFromIntError};
use std::sync::Arc;

use xdr_core::bytes::{Buf, Bytes, BytesMut};
use xdr_core::{Error, ErrorKind, Options, Quadruple, XdrDecode, XdrEncode, XdrView};
use xdr_tests::buffers::{Chunks, ChunksMut};
use xdr_tests::counting::{Counting, measure};

#[allow(dead_code)]
mod every {
    xdr_core::include_xdr!("../tests/c/every.x", views);
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Small, so that the fuzzer reaches the limits.
const BUDGET: usize = 4096;
const OPTIONS: Options = Options::new().max_alloc(BUDGET).max_depth(40).max_links(50);
/// What an error's path and a reader's buffer take, beyond the budget.
const SLACK: usize = 24 << 10;

#[derive(XdrEncode, XdrDecode, XdrView)]
#[allow(clippy::large_enum_variant)]
enum Value {
    Void,
    Every(Box<every::Every>),
    Array(Vec<Value>),
    List(#[xdr(list, max = 9)] Vec<Value>),
    Chain(Chain),
    Text(String, Arc<str>),
    Shared(Bytes, u32, #[xdr(max = 7)] Bytes),
    Numbers(Vec<u64>, Vec<f32>, [u32; 70], Quadruple),
    Fixed([u8; 5], [(bool, i16); 3], [u8; 8]),
    Nothing(Vec<()>),
    Within(#[xdr(opaque)] Box<Value>, #[xdr(opaque, max = 99)] Versioned),
    Checked(#[xdr(validate = is_short)] VecDeque<u8>, Small),
    Foreign(NonZero<u16>, Ipv4Addr, CString, BytesMut),
    Dependent(Box<Dependent>),
    Rest(#[xdr(opaque, rest)] Vec<Value>, #[xdr(opaque)] Tail),
    #[xdr(default)]
    Other(i32),
}

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Dependent {
    size: i32,
    shift: u8,
    #[xdr(count = size)]
    bytes: Bytes,
    #[xdr(count = (size << shift) / (size - 1), max = 20)]
    values: Vec<Value>,
    #[xdr(when = size & 1 != 0, count = bytes[0] as i8)]
    numbers: Option<Vec<u64>>,
    #[xdr(when = matches!(shift, 1..=3))]
    inner: Option<Value>,
}

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Tail(u32, #[xdr(rest, max = 30)] String);

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Versioned(Bytes, #[xdr(trailing)] Option<u64>, #[xdr(trailing, opaque)] Option<Vec<Value>>);

#[derive(Clone, XdrEncode, XdrDecode, XdrView)]
#[xdr(try_from = u32, into = u32)]
struct Small(u16);

impl TryFrom<u32> for Small {
    type Error = TryFromIntError;

    fn try_from(number: u32) -> Result<Self, TryFromIntError> {
        number.try_into().map(Self)
    }
}

impl From<Small> for u32 {
    fn from(small: Small) -> Self {
        small.0.into()
    }
}

fn is_short(bytes: &VecDeque<u8>) -> Result<(), &'static str> {
    if bytes.len() < 9 { Ok(()) } else { Err("too long") }
}

/// Loses what it passes over, so it does not encode back the same.
#[derive(Debug, PartialEq, XdrDecode, XdrView)]
struct Extensible(#[xdr(opaque, extensible)] Option<Box<Self>>, Bytes);

#[derive(XdrEncode, XdrDecode, XdrView)]
struct Chain(Vec<Value>, Option<Box<Self>>);

type Borrowed<'a> = (Vec<&'a str>, &'a [u8], Cow<'a, str>);
type Owned = (Vec<String>, Vec<u8>, String);

fn within_budget(
    input: &[u8],
    decode: impl FnOnce() -> Result<Value, Error>,
) -> Result<Vec<u8>, Error> {
    let (value, usage) = measure(decode);
    assert!(usage.peak as usize <= BUDGET + 32 * input.len() + SLACK, "{usage:?}");
    let (value, mut pieces) = (value?, ChunksMut { bytes: Vec::new(), size: 1 + input.len() % 90 });
    value.encode(&mut pieces).unwrap();
    assert_eq!(pieces.bytes, value.to_xdr().unwrap());
    assert_eq!(pieces.bytes, input[..value.encoded_len()]);
    Ok(pieces.bytes)
}

fn text(result: &Result<Vec<u8>, Error>) -> Result<&Vec<u8>, String> {
    result.as_ref().map_err(Error::to_string)
}

/// Reads the parts that can hold others.
fn visit(view: ValueView<'_>) -> Result<(), Error> {
    match view.arm()? {
        ValueViewArm::Array(mut items) => items.try_for_each(|item| visit(item?)),
        ValueViewArm::List(mut items) => items.try_for_each(|item| visit(item?)),
        ValueViewArm::Rest(mut items, _) => items.try_for_each(|item| visit(item?)),
        ValueViewArm::Dependent(dependent) => {
            dependent.values()?.try_for_each(|item| visit(item?))?;
            dependent.inner()?.map_or(Ok(()), visit)
        }
        ValueViewArm::Within(inner, versioned) => {
            visit(inner)?;
            versioned.field2()?.into_iter().flatten().try_for_each(|item| visit(item?))
        }
        _ => view.as_xdr().map(drop),
    }
}

fn is_over_budget<T>(result: &Result<T, Error>) -> bool {
    result.as_ref().is_err_and(|error| matches!(error.kind(), ErrorKind::AllocLimit { .. }))
}

fn check_views(bytes: &[u8], decoded: &Result<Vec<u8>, Error>) {
    let view = OPTIONS.view::<Value>(bytes).unwrap();
    let (checked, visited) = (view.as_xdr().map(<[u8]>::to_vec), visit(view));
    if !is_over_budget(decoded) && !is_over_budget(&checked) && !is_over_budget(&visited) {
        assert_eq!(text(&checked), text(decoded));
        if let Err(error) = visited {
            assert_eq!(Err(error.to_string()), text(decoded));
        }
    }
    let (checked, decoded) =
        (OPTIONS.check_xdr::<Extensible>(bytes), OPTIONS.from_xdr::<Extensible>(bytes));
    assert_eq!(
        checked.err().map(|error| error.to_string()),
        decoded.err().map(|error| error.to_string())
    );
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&size, bytes)) = data.split_last() else { return };
    let size = usize::from(size) + 1;

    let whole = within_budget(bytes, || Ok(OPTIONS.from_xdr_prefix(bytes)?.0));
    check_views(bytes, &whole);
    let split = within_budget(bytes, || OPTIONS.decode(&mut Chunks { bytes, size }));
    assert_eq!(text(&whole), text(&split));

    let (front, back) = bytes.split_at(size.min(bytes.len()));
    let mut chain = Bytes::copy_from_slice(front).chain(Bytes::copy_from_slice(back));
    assert_eq!(text(&whole), text(&within_budget(bytes, || OPTIONS.decode(&mut chain))));
    if let Ok(used) = &whole {
        assert_eq!(chain.remaining(), bytes.len() - used.len());
    }

    // A reader earns its budget later, and cannot refuse a length in advance.
    let streamed = within_budget(bytes, || OPTIONS.read_from(&mut { bytes }));
    let buffered =
        within_budget(bytes, || OPTIONS.read_buffered(&mut Chunks { bytes, size }.reader()));
    for other in [streamed, buffered] {
        if !is_over_budget(&whole) && !is_over_budget(&other) {
            assert_eq!(whole.as_ref().ok(), other.as_ref().ok());
        }
    }

    let extensible = OPTIONS.from_xdr_prefix::<Extensible>(bytes).map(|(value, _)| value);
    assert_eq!(extensible.as_ref().ok(), OPTIONS.read_from(&mut { bytes }).ok().as_ref());
    let split = OPTIONS.decode(&mut Chunks { bytes, size });
    assert_eq!(
        extensible.map_err(|error| error.to_string()),
        split.map_err(|error| error.to_string())
    );

    let borrowed = Borrowed::from_xdr_prefix(bytes).and_then(|(value, _)| value.to_xdr());
    let owned = Owned::from_xdr_prefix(bytes).and_then(|(value, _)| value.to_xdr());
    assert_eq!(text(&borrowed), text(&owned));
});
