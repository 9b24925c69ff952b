//! Types with everything that a snapshot can say, and the snapshot that they must always have.

#![allow(dead_code)]

use std::ffi::CString;
use std::num::NonZero;

use xdr_core::{Quadruple, XdrSpec, XdrString};

/// Written by hand from the grammar in `docs/architecture.md`. Users have stored such text, so it may not change.
pub const EXPECTED: &str = include_str!("../../../specs/every.snap");

pub type Messages = (Request, Reply<u32>, (Reply<Vec<u8>>, Reply<Box<[u8]>>), fattr);

/// Doc comments leave no trace.
#[derive(XdrSpec)]
#[xdr(validate = Self::check)]
pub struct Request {
    #[allow(clippy::type_complexity)]
    numbers: (i8, u8, i16, u16, i32, NonZero<u32>, i64, u64, f32, f64, Quadruple, bool),
    #[xdr(skip)]
    cache: u32,
    #[xdr(max = 255)]
    name: String,
    path: Option<CString>,
    r#type: XdrString,
    sum: [u8; 5],
    grid: [[u32; 2]; 3],
    #[xdr(max = 4)]
    nothing: Vec<()>,
    #[xdr(list, max = 100)]
    states: Vec<State>,
    #[xdr(opaque, extensible, max = 400)]
    frame: Frame,
    #[xdr(with = letters::plain, wire = u32, validate = is_ascii)]
    letter: char,
    lease: Lease,
    next: Option<Box<Self>>,
    #[xdr(trailing)]
    größe: Option<u64>,
}

#[derive(XdrSpec)]
pub struct Frame(
    #[xdr(skip)] u8,
    String,
    #[xdr(when = field1 != "a\"b", count = field1.len() * 2, max = 9)] Option<Vec<f32>>,
    #[xdr(rest)] Vec<u8>,
);

#[derive(XdrSpec)]
#[xdr(try_from = u64, into = u64)]
pub struct Lease(std::time::Duration);

#[derive(Clone, Copy, XdrSpec)]
pub enum State {
    #[xdr(discriminant = -1)]
    Failed,
    #[xdr(discriminant = 1, name = "IN_PROGRESS")]
    Running,
    #[xdr(default)]
    Other(i32),
}

#[derive(XdrSpec)]
#[xdr(switch = State)]
pub enum Reply<T> {
    Running(T),
    Failed {
        code: Code,
    },
    #[xdr(default)]
    Unknown(State),
}

#[derive(XdrSpec)]
pub struct Flags(u32);

#[derive(XdrSpec)]
#[xdr(switch = Flags)]
pub enum Code {
    #[xdr(discriminant = [Flags(1), Flags(0x8000_0000)])]
    Several {
        flags: Flags,
        #[xdr(count = flags.0 & 1)]
        more: Vec<Answer>,
    },
}

#[derive(XdrSpec)]
#[xdr(switch = bool)]
pub enum Answer {
    #[xdr(discriminant = false)]
    No,
    #[xdr(discriminant = true)]
    Yes(u32, u64),
}

#[derive(XdrSpec)]
#[xdr(bitmap)]
#[allow(non_camel_case_types)]
pub struct fattr {
    #[xdr(bit = 33, opaque)]
    mode: Option<u32>,
    #[xdr(bit = 4)]
    size: Option<u64>,
}
