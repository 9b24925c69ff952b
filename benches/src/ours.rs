//! Derived types, through the public API with the default limits.

use std::hint::black_box;

use arrayvec::{ArrayString, ArrayVec};
use bytes::{Buf, Bytes, BytesMut};
use xdr_bench_types::{Fattr3, File, Listing, WriteArgs, borrowed, nfs, rows, stellar, views};
use xdr_core::record::Codec;
use xdr_core::rpc::{CallHeader, ReplyHeader};
use xdr_core::{XdrDecode, XdrDecodeOwned, XdrEncode};

use crate::reader::endless;
use crate::workload::{self, Shape};
use crate::{CONTAINERS, FLAT, OURS, Operation, Race, repeat};

const TO_CHUNKS: &str = "ours: `to_chunks`";
const MISALIGNED: &str = "ours: worst alignment";

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::File => {
            owned::<File>(race);
            decode_also(race, "ours: borrowed", borrowed::File::from_xdr);
        }
        Shape::Fattr => owned::<Fattr3>(race),
        Shape::Call => owned::<(CallHeader, nfs::GetattrArguments)>(race),
        Shape::Reply => {
            owned::<(ReplyHeader, nfs::GetattrResult)>(race);
            let value = <(ReplyHeader, nfs::GetattrResult)>::from_xdr(race.workload.bytes);
            race.encode("ours: `write_to`", value.expect(OURS), XdrEncode::write_to);
        }
        Shape::CallHeader => plain::<CallHeader>(race),
        Shape::ReplyHeader => plain::<ReplyHeader>(race),
        Shape::Turn => serve(race),
        Shape::Listing => {
            owned::<Listing>(race);
            decode_also(race, "ours: borrowed", borrowed::Listing::from_xdr);
            ask(race, views::OF_LISTINGS);
        }
        Shape::Words => {
            owned::<Vec<u32>>(race);
            misaligned(race);
        }
        Shape::Doubles => owned::<Vec<f64>>(race),
        Shape::Ledger => {
            owned::<stellar::LedgerCloseMeta>(race);
            ask(race, views::OF_LEDGERS);
        }
        Shape::Logs => plain::<Vec<rows::Log>>(race),
        Shape::Triangles => plain::<Vec<rows::Triangle>>(race),
        Shape::Updates => plain::<Vec<rows::Update>>(race),
        Shape::Bytes => without_heap::<Vec<u8>, ArrayVec<u8, 512>, heapless::Vec<u8, 512>>(race),
        Shape::Text => without_heap::<String, ArrayString<256>, heapless::String<256>>(race),
        Shape::Numbers => {
            without_heap::<Vec<u32>, ArrayVec<u32, 256>, heapless::Vec<u32, 256>>(race)
        }
        Shape::Points => {
            plain::<Vec<[f32; 3]>>(race);
            flat(race);
        }
        Shape::Write => {
            let input = Bytes::from(race.workload.bytes.to_vec());
            decode_also(race, OURS, move |_| WriteArgs::decode(&mut input.clone()));
            // The payload is the memory that memcpy reads, since where it lies changes the time.
            let value =
                WriteArgs::decode(&mut Bytes::from_static(race.workload.bytes)).expect(OURS);
            race.encode(OURS, value, XdrEncode::encode);

            let value =
                WriteArgs::decode(&mut Bytes::from(race.workload.bytes.to_vec())).expect(OURS);
            let mut chunks = value.to_chunks().expect(OURS);
            race.check(TO_CHUNKS, &chunks.copy_to_bytes(chunks.remaining()));
            race.add(Operation::Encode, TO_CHUNKS, move |count| {
                repeat(count, || drop(black_box(black_box(&value).to_chunks())))
            });
        }
    }
}

/// The server of the guide.
fn serve(race: &mut Race) {
    let attributes = nfs::Fattr3::from_xdr(&workload::served().0).expect(OURS);
    let (mut codec, mut input, mut output) = (Codec::new(), BytesMut::new(), BytesMut::new());
    race.serve(OURS, move |received, send| {
        input.extend_from_slice(received);
        let mut call: Bytes = codec.take_record(&mut input).ok()??;
        let header = CallHeader::decode(&mut call).ok()?;
        black_box(header.caller().ok()?);
        let nfs::NfsV3Call::Getattr(arguments) = header.arguments(&mut call).ok()?;
        black_box(&arguments);
        let result = nfs::GetattrResult::Nfs3Ok(*black_box(&attributes));
        output.clear();
        codec.put(&header.answer::<nfs::Getattr>(result), &mut output).ok().map(|()| send(&output))
    });
}

fn ask(race: &mut Race, questions: &[views::Question]) {
    for question in questions {
        let expected = (question.by_decoding)(race.workload.bytes).expect(question.name);
        assert_eq!(race.decode(question.name, question.by_view), expected, "{}", question.name);
    }
}

/// Encodes to each multiple of four bytes past the start of a cache line.
fn misaligned(race: &mut Race) {
    let bytes = race.workload.bytes;
    for shift in (0..64).step_by(4).filter(|_| bytes.len() < 1 << 20) {
        let (value, mut buffer) =
            (Vec::<u32>::from_xdr(bytes).expect(OURS), vec![0; bytes.len() + 128]);
        let start = buffer.as_ptr().align_offset(64) + shift;
        value.encode(&mut &mut buffer[start..]).expect(OURS);
        race.check(MISALIGNED, &buffer[start..][..bytes.len()]);
        race.add(Operation::Encode, MISALIGNED, move |count| {
            repeat(count, || {
                _ = black_box(
                    black_box(&value).encode(&mut black_box(&mut buffer[start..])).is_ok(),
                )
            })
        });
    }
}

fn decode_also<T: XdrEncode>(
    race: &mut Race,
    contestant: &'static str,
    decode: impl FnMut(&'static [u8]) -> Result<T, xdr_core::Error> + 'static,
) {
    let value = race.decode(contestant, decode);
    race.check(contestant, &value.to_xdr().expect(contestant));
}

fn plain<T: XdrEncode + XdrDecode<'static> + 'static>(race: &mut Race) {
    let value: T = race.decode(OURS, T::from_xdr);
    race.encode(OURS, value, XdrEncode::encode);
}

/// A type on the heap, and the same of each of the [`CONTAINERS`].
fn without_heap<Heap, First, Second>(race: &mut Race)
where
    Heap: XdrEncode + XdrDecodeOwned + 'static,
    First: XdrEncode + XdrDecodeOwned + 'static,
    Second: XdrEncode + XdrDecodeOwned + 'static,
{
    decode_also(race, OURS, Heap::from_xdr);
    decode_also(race, CONTAINERS[0], First::from_xdr);
    decode_also(race, CONTAINERS[1], Second::from_xdr);
}

/// The workload's floats as one array, which differs only in its count.
fn flat(race: &mut Race) {
    let original: &'static [u8] = race.workload.bytes;
    let count = (original.len() / 4 - 1) as u32;
    race.workload.bytes = [&count.to_be_bytes(), &original[4..]].concat().leak();
    let value: Vec<f32> = race.decode(FLAT, Vec::from_xdr);
    race.encode(FLAT, value, XdrEncode::encode);
    race.workload.bytes = original;
}

fn owned<T: XdrEncode + XdrDecodeOwned + 'static>(race: &mut Race) {
    let bytes = race.workload.bytes;
    plain::<T>(race);

    // Several messages in one `Bytes`, so that making and dropping it is not what is measured.
    let several: &[u8] = bytes.repeat(1 + 4096 / bytes.len()).leak();
    let (shared, mut rest) = (Bytes::copy_from_slice(several), Bytes::new());
    decode_also(race, "ours: Bytes", move |_| {
        if rest.is_empty() {
            rest = shared.clone();
        }
        T::decode(&mut rest)
    });
    decode_also(race, "ours: 4 KiB chunks", |bytes| T::decode(&mut Pages::new(bytes)));
    let mut reader = endless(bytes);
    decode_also(race, "ours: Read", move |_| T::read_from(&mut reader));
    let mut reader = endless(several);
    decode_also(race, "ours: BufReader", move |_| T::read_buffered(&mut reader));
    decode_also(race, "ours: BufRead", |mut bytes| T::read_buffered(&mut bytes));

    let value = || T::from_xdr(bytes).expect(OURS);
    let (first, mut buffer) = (value(), BytesMut::with_capacity(bytes.len() + 64));
    first.encode(&mut buffer).expect(OURS);
    race.check("ours: BytesMut", &buffer);
    race.add(Operation::Encode, "ours: BytesMut", move |count| {
        repeat(count, || {
            buffer.clear();
            black_box(black_box(&first).encode(black_box(&mut buffer)).is_ok());
        })
    });
    let (second, third) = (value(), value());
    race.add(Operation::Encode, "ours: empty Vec", move |count| {
        repeat(count, || {
            let mut buffer = Vec::new();
            black_box(black_box(&second).encode(black_box(&mut buffer)).is_ok());
        })
    });
    race.add(Operation::Encode, "ours: to_xdr", move |count| {
        repeat(count, || drop(black_box(black_box(&third).to_xdr())))
    });
}

/// Bytes that come in chunks of 4 KiB.
struct Pages {
    bytes: &'static [u8],
    read: usize,
}

impl Pages {
    const SIZE: usize = 4096;

    fn new(bytes: &'static [u8]) -> Self {
        Self { bytes, read: 0 }
    }
}

impl Buf for Pages {
    fn remaining(&self) -> usize {
        self.bytes.len() - self.read
    }

    fn chunk(&self) -> &[u8] {
        &self.bytes[self.read..(self.read + 1).next_multiple_of(Self::SIZE).min(self.bytes.len())]
    }

    fn advance(&mut self, count: usize) {
        self.read += count;
    }
}
