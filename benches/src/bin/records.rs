//! Prints the table of receiving records in `docs/performance.md`.
//!
//! It is a program of its own because it counts allocations, which would slow the other benchmarks.

use std::collections::VecDeque;
use std::hint::black_box;
use std::io::{self, Read};
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use bytes::Bytes;
use futures_util::{FutureExt, StreamExt};
use tokio::io::{AsyncRead, ReadBuf};
use tokio_util::codec::{Decoder, FramedRead, LengthDelimitedCodec};
use xdr_core::record::{Codec, Reader};
use xdr_tests::counting::{Counting, measure};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const ROUNDS: usize = 9;
/// The most that one read of the socket returns.
const MAX_READ: usize = 64 << 10;
const LAST: u32 = 1 << 31;

struct Workload {
    name: &'static str,
    /// The lengths of each record's fragments. The records repeat until the stream has about `total` bytes.
    records: &'static [&'static [usize]],
    total: usize,
    /// How many of the latest records stay in use.
    kept: usize,
}

const WORKLOADS: [Workload; 7] = [
    Workload { name: "8 KiB", records: &[&[8 << 10]], total: 128 << 20, kept: 32 },
    Workload { name: "64 KiB", records: &[&[64 << 10]], total: 128 << 20, kept: 32 },
    Workload { name: "1 MiB", records: &[&[1 << 20]], total: 128 << 20, kept: 32 },
    Workload { name: "1 MiB, dropped at once", records: &[&[1 << 20]], total: 128 << 20, kept: 0 },
    Workload { name: "120 bytes", records: &[&[120]], total: 16 << 20, kept: 32 },
    Workload {
        name: "Mixed, 120 bytes to 256 KiB",
        records: &[&[120], &[8 << 10], &[200], &[120], &[64 << 10], &[1500], &[256 << 10], &[120]],
        total: 128 << 20,
        kept: 32,
    },
    Workload {
        name: "4 fragments of 16 KiB",
        records: &[&[16 << 10; 4]],
        total: 128 << 20,
        kept: 32,
    },
];

impl Workload {
    /// One turn of the records, with the flag `last` on each one's last fragment.
    fn bytes(&self, last: u32) -> Vec<u8> {
        let mut bytes = Vec::new();
        for fragments in self.records {
            for (index, &len) in fragments.iter().enumerate() {
                let flag = if index + 1 == fragments.len() { last } else { 0 };
                bytes.extend((flag | len as u32).to_be_bytes());
                bytes.resize(bytes.len() + len, 7);
            }
        }
        bytes
    }
}

/// A stream in memory, which counts its reads.
struct Socket<'a> {
    bytes: &'a [u8],
    reads: usize,
}

impl<'a> Socket<'a> {
    fn next(&mut self, room: usize) -> &'a [u8] {
        let (piece, rest) = self.bytes.split_at(room.min(MAX_READ).min(self.bytes.len()));
        self.bytes = rest;
        self.reads += 1;
        piece
    }
}

impl Read for Socket<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let piece = self.next(to.len());
        to[..piece.len()].copy_from_slice(piece);
        Ok(piece.len())
    }
}

impl AsyncRead for Socket<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context,
        to: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        to.put_slice(self.next(to.remaining()));
        Poll::Ready(Ok(()))
    }
}

type Contestant = fn(&mut Socket, &mut dyn FnMut(Bytes));

/// Believes each header: it allocates that length, and fills it without zeroing it first.
fn baseline(socket: &mut Socket, receive: &mut dyn FnMut(Bytes)) {
    let mut record = Vec::new();
    while let Ok(header) = socket.next(4).try_into() {
        let header = u32::from_be_bytes(header);
        let end = record.len() + (header & !LAST) as usize;
        record.reserve(end - record.len());
        while record.len() < end {
            record.extend_from_slice(socket.next(end - record.len()));
        }
        if header & LAST != 0 {
            receive(std::mem::take(&mut record).into());
        }
    }
}

fn framed(
    codec: impl Decoder<Item: Into<Bytes>>,
    socket: &mut Socket,
    receive: &mut dyn FnMut(Bytes),
) {
    let mut records = FramedRead::new(socket, codec);
    while let Some(Some(Ok(record))) = records.next().now_or_never() {
        receive(record.into());
    }
}

fn reader(socket: &mut Socket, receive: &mut dyn FnMut(Bytes)) {
    let mut records = Reader::new(socket);
    while let Ok(Some(record)) = records.read_record() {
        receive(record);
    }
}

/// Each contestant, and the flag of a last fragment in its stream. `LengthDelimitedCodec` knows no flag,
/// so it gets a stream without one, and does not join fragments.
const CONTESTANTS: [(&str, Contestant, u32); 4] = [
    ("baseline", baseline, LAST),
    ("`Codec`", |socket, receive| framed(Codec::new(), socket, receive), LAST),
    ("`Reader`", reader, LAST),
    (
        "`LengthDelimitedCodec`",
        |socket, receive| framed(LengthDelimitedCodec::new(), socket, receive),
        0,
    ),
];

struct Figures {
    time: Duration,
    peak: isize,
    reads_per_record: f64,
}

fn run(workload: &Workload, contestant: Contestant, last: u32) -> Figures {
    let turn = workload.bytes(last);
    let turns = workload.total / turn.len();
    let stream = turn.repeat(turns);
    let payload: usize = workload.records.iter().copied().flatten().sum();
    let mut figures = Figures { time: Duration::MAX, peak: 0, reads_per_record: 0.0 };
    for _ in 0..ROUNDS {
        let mut socket = Socket { bytes: &stream, reads: 0 };
        let mut kept = VecDeque::with_capacity(workload.kept + 1);
        let mut received = 0;
        let start = Instant::now();
        let ((), usage) = measure(|| {
            contestant(&mut socket, &mut |record| {
                received += record.len();
                kept.push_back(black_box(record));
                if kept.len() > workload.kept {
                    kept.pop_front();
                }
            });
        });
        figures.time = figures.time.min(start.elapsed());
        figures.peak = usage.peak;
        figures.reads_per_record = socket.reads as f64 / (turns * workload.records.len()) as f64;
        assert_eq!(received, turns * payload, "{}", workload.name);
    }
    figures
}

fn main() {
    println!(
        "The baseline's time over each, its peak of memory over the baseline's, and its reads for a record:\n"
    );
    let names: Vec<&str> = CONTESTANTS[1..].iter().map(|(name, ..)| *name).collect();
    println!("| Records | Baseline | {} |\n|---|--:|--:|--:|--:|", names.join(" | "));
    for workload in &WORKLOADS {
        let [base, others @ ..] =
            CONTESTANTS.map(|(_, contestant, last)| run(workload, contestant, last));
        let cells = others.map(|own| {
            let speed = base.time.as_secs_f64() / own.time.as_secs_f64();
            let memory = own.peak as f64 / base.peak as f64;
            format!("**{speed:.2}**, {memory:.1}, {:.3}", own.reads_per_record)
        });
        let speed = workload.total as f64 / base.time.as_secs_f64() / 1e9;
        println!("| {} | {speed:.1} GB/s | {} |", workload.name, cells.join(" | "));
    }
}
