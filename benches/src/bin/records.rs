//! Prints the table of receiving records in `docs/performance.md`.
//!
//! It is a program of its own because it counts allocations, which would slow the other benchmarks.

use std::collections::VecDeque;
use std::hint::black_box;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use bytes::Bytes;
use futures_util::StreamExt;
use tokio::io::{AsyncRead, ReadBuf};
use tokio_util::codec::{Decoder, FramedRead, LengthDelimitedCodec};
use xdr_core::record::{Codec, Reader};
use xdr_tests::counting::{Counting, measure};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const ROUNDS: usize = 9;
/// The capacity that `FramedRead` has by default, and one that a busy server might choose.
const USUAL: usize = 8 << 10;
const LARGE: usize = 256 << 10;
const LAST: u32 = 1 << 31;

struct Workload {
    name: &'static str,
    /// The lengths of each record's fragments. The records repeat until the stream has about `total` bytes.
    records: &'static [&'static [usize]],
    total: usize,
    /// How many of the latest records stay in use.
    kept: usize,
}

const WORKLOADS: [Workload; 8] = [
    Workload { name: "4,200 bytes", records: &[&[4200]], total: 64 << 20, kept: 32 },
    Workload { name: "8 KiB", records: &[&[8 << 10]], total: 64 << 20, kept: 32 },
    Workload { name: "64 KiB", records: &[&[64 << 10]], total: 64 << 20, kept: 32 },
    Workload { name: "1 MiB", records: &[&[1 << 20]], total: 64 << 20, kept: 32 },
    Workload { name: "1 MiB, dropped at once", records: &[&[1 << 20]], total: 64 << 20, kept: 0 },
    Workload { name: "120 bytes", records: &[&[120]], total: 16 << 20, kept: 32 },
    Workload {
        name: "Mixed, 120 bytes to 256 KiB",
        records: &[&[120], &[8 << 10], &[200], &[120], &[64 << 10], &[1500], &[256 << 10], &[120]],
        total: 64 << 20,
        kept: 32,
    },
    Workload {
        name: "4 fragments of 16 KiB",
        records: &[&[16 << 10; 4]],
        total: 64 << 20,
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

/// A socket that counts the reads which it has answered.
struct Counted<S> {
    socket: S,
    reads: usize,
}

impl<S: Read> Read for Counted<S> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        self.reads += 1;
        self.socket.read(to)
    }
}

impl<S: AsyncRead + Unpin> AsyncRead for Counted<S> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        to: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        let poll = Pin::new(&mut self.socket).poll_read(context, to);
        self.reads += usize::from(poll.is_ready());
        poll
    }
}

/// Hands each record of a socket to a function, and returns the number of reads and the peak of memory.
type Contestant = fn(TcpStream, &mut dyn FnMut(Bytes)) -> io::Result<(usize, isize)>;

fn framed(
    codec: impl Decoder<Item: Into<Bytes>>,
    capacity: usize,
    socket: TcpStream,
    receive: &mut dyn FnMut(Bytes),
) -> io::Result<(usize, isize)> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    let _context = runtime.enter();
    socket.set_nonblocking(true)?;
    let mut socket = Counted { socket: tokio::net::TcpStream::from_std(socket)?, reads: 0 };
    let ((), usage) = measure(|| {
        let mut records = FramedRead::with_capacity(&mut socket, codec, capacity);
        runtime.block_on(async {
            while let Some(Ok(record)) = records.next().await {
                receive(record.into());
            }
        });
    });
    Ok((socket.reads, usage.peak))
}

fn reader(socket: TcpStream, receive: &mut dyn FnMut(Bytes)) -> io::Result<(usize, isize)> {
    let mut records = Reader::new(Counted { socket, reads: 0 });
    let ((), usage) = measure(|| {
        while let Ok(Some(record)) = records.read_record() {
            receive(record);
        }
    });
    Ok((records.get_ref().reads, usage.peak))
}

/// Each contestant, and the flag of a last fragment in its stream. The first is the baseline. It knows no flag,
/// so it gets a stream without one, and does not join fragments.
const CONTESTANTS: [(&str, Contestant, u32); 4] = [
    (
        "`LengthDelimitedCodec`",
        |socket, receive| framed(LengthDelimitedCodec::new(), USUAL, socket, receive),
        0,
    ),
    ("`Codec`", |socket, receive| framed(Codec::new(), USUAL, socket, receive), LAST),
    ("`Codec`, 256 KiB", |socket, receive| framed(Codec::new(), LARGE, socket, receive), LAST),
    ("`Reader`", reader, LAST),
];

#[derive(Clone, Copy)]
struct Figures {
    time: Duration,
    peak: isize,
    reads_per_record: f64,
}

/// Sends the workload once, from another thread and over the loopback interface.
fn run(workload: &Workload, contestant: Contestant, last: u32) -> io::Result<Figures> {
    // The sender writes large pieces, so that it keeps ahead of the receiver.
    let turn = workload.bytes(last);
    let turns_in_piece = (1_usize << 20).div_ceil(turn.len());
    let piece = turn.repeat(turns_in_piece);
    let pieces = workload.total / piece.len();
    let turns = pieces * turns_in_piece;

    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let mut sender = TcpStream::connect(listener.local_addr()?)?;
    let (socket, _) = listener.accept()?;
    let mut kept = VecDeque::with_capacity(workload.kept + 1);
    let mut received = 0;
    let start = Instant::now();
    let sending =
        std::thread::spawn(move || (0..pieces).try_for_each(|_| sender.write_all(&piece)));
    let (reads, peak) = contestant(socket, &mut |record| {
        received += record.len();
        kept.push_back(black_box(record));
        if kept.len() > workload.kept {
            kept.pop_front();
        }
    })?;
    let time = start.elapsed();
    sending.join().expect("the sender")?;

    let payload: usize = workload.records.iter().copied().flatten().sum();
    assert_eq!(received, turns * payload, "{}", workload.name);
    let reads_per_record = reads as f64 / (turns * workload.records.len()) as f64;
    Ok(Figures { time, peak, reads_per_record })
}

/// The median round of each contestant. They take turns.
fn medians(workload: &Workload) -> io::Result<[Figures; CONTESTANTS.len()]> {
    let mut all = CONTESTANTS.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        for (rounds, (_, contestant, last)) in all.iter_mut().zip(CONTESTANTS) {
            rounds.push(run(workload, contestant, last)?);
        }
    }
    Ok(all
        .map(|mut rounds| *rounds.select_nth_unstable_by_key(ROUNDS / 2, |figures| figures.time).1))
}

fn main() -> io::Result<()> {
    println!(
        "The first's time over each, its peak of memory in KiB, and its reads for a record:\n"
    );
    let names = CONTESTANTS.map(|(name, ..)| name);
    println!("| Records | {} |\n|---|--:|--:|--:|--:|", names.join(" | "));
    for workload in &WORKLOADS {
        let [base, others @ ..] = medians(workload)?;
        let rest =
            |figures: Figures| format!("{}, {:.3}", figures.peak >> 10, figures.reads_per_record);
        let cells = others.map(|figures| {
            format!("**{:.2}**, {}", base.time.div_duration_f64(figures.time), rest(figures))
        });
        let speed = workload.total as f64 / base.time.as_secs_f64() / 1e9;
        println!("| {} | {speed:.1} GB/s, {} | {} |", workload.name, rest(base), cells.join(" | "));
    }
    Ok(())
}
