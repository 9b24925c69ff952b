//! Every contestant on every workload, for the table and for criterion.
//!
//! A contestant gets its value by decoding the workload, and must encode it back to the same bytes
//! before it is timed. Encoding reuses a buffer, and decoding includes the drop.

mod ours;
mod peers;
mod reader;
mod workload;

use std::cell::RefCell;
use std::fmt::Debug;
use std::hint::black_box;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::workload::Workload;

/// Our own contestant. Its variations are named `ours: ...`.
pub const OURS: &str = "ours";
/// The contestant that only copies the bytes, and allocates for them when decoding.
pub const MEMCPY: &str = "memcpy";
/// The contestant whose bytes are not XDR.
pub const WINCODE: &str = "wincode";
/// Our own time for as many bytes in one `Vec<f32>`.
pub const FLAT: &str = "flat";
/// Our own time with the containers of these two crates.
pub const CONTAINERS: [&str; 2] = ["arrayvec", "heapless"];
/// nfs3_types on the reader that `read_from` is given.
pub const PEER_READER: &str = "nfs3_types: Read";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Encode,
    Decode,
    /// From the record of a call to that of its reply.
    Serve,
}

pub struct Entry {
    pub workload: &'static str,
    pub operation: Operation,
    pub contestant: &'static str,
    /// Times so many repetitions.
    pub time: Box<dyn FnMut(u64) -> Duration>,
}

pub fn entries() -> Vec<Entry> {
    let mut entries = Vec::new();
    for workload in workload::all() {
        let buffer = Rc::new(RefCell::new(Vec::with_capacity(workload.bytes.len() + 64)));
        let mut race = Race { workload, buffer, entries: &mut entries };
        ours::enter(&mut race);
        peers::enter(&mut race);
    }
    entries
}

/// The entries for one workload.
struct Race<'a> {
    workload: Workload,
    /// Shared, so that no contestant is luckier in where its output lies.
    buffer: Rc<RefCell<Vec<u8>>>,
    entries: &'a mut Vec<Entry>,
}

fn repeat(count: u64, mut run: impl FnMut()) -> Duration {
    let start = Instant::now();
    for _ in 0..count {
        run();
    }
    start.elapsed()
}

impl Race<'_> {
    fn add(
        &mut self,
        operation: Operation,
        contestant: &'static str,
        time: impl FnMut(u64) -> Duration + 'static,
    ) {
        let workload = self.workload.name;
        self.entries.push(Entry { workload, operation, contestant, time: Box::new(time) });
    }

    /// Enters a decoder, and returns what it decodes.
    fn decode<T, E: Debug>(
        &mut self,
        contestant: &'static str,
        mut decode: impl FnMut(&'static [u8]) -> Result<T, E> + 'static,
    ) -> T {
        let bytes = self.workload.bytes;
        let value = decode(bytes).expect(contestant);
        self.add(Operation::Decode, contestant, move |count| {
            repeat(count, || {
                black_box(&decode(black_box(bytes)));
            })
        });
        value
    }

    /// Enters an encoder, once it has shown that it writes the workload's bytes.
    fn encode<T: 'static, R, E: Debug>(
        &mut self,
        contestant: &'static str,
        value: T,
        encode: impl Fn(&T, &mut Vec<u8>) -> Result<R, E> + 'static,
    ) {
        let shared = Rc::clone(&self.buffer);
        shared.borrow_mut().clear();
        encode(&value, &mut shared.borrow_mut()).expect(contestant);
        self.check(contestant, &shared.borrow());
        self.add(Operation::Encode, contestant, move |count| {
            let buffer = &mut *shared.borrow_mut();
            repeat(count, || {
                buffer.clear();
                black_box(encode(black_box(&value), black_box(buffer)).is_ok());
            })
        });
    }

    /// Enters a server, which hands its reply to a function, once it has shown that the reply is right.
    fn serve(
        &mut self,
        contestant: &'static str,
        mut serve: impl FnMut(&[u8], &mut dyn FnMut(&[u8])) -> Option<()> + 'static,
    ) {
        let (call, mut sent) = (self.workload.bytes, Vec::new());
        serve(call, &mut |reply| sent = reply.to_vec()).expect(contestant);
        assert!(sent == workload::served().1, "{contestant} sends another reply");
        self.add(Operation::Serve, contestant, move |count| {
            repeat(count, || {
                _ = black_box(serve(black_box(call), &mut |reply| _ = black_box(reply)))
            })
        });
    }

    fn check(&self, contestant: &str, bytes: &[u8]) {
        assert!(bytes == self.workload.bytes, "{contestant} differs on {}", self.workload.name);
    }
}
