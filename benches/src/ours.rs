//! Derived types, through the public API with the default limits.

use std::hint::black_box;
use std::io::BufReader;

use bytes::{Buf, Bytes, BytesMut};
use xdr_bench_types::{Fattr3, File, Listing, WriteArgs, borrowed, stellar};
use xdr_core::{XdrDecode, XdrDecodeOwned, XdrEncode};

use crate::workload::Shape;
use crate::{OURS, Operation, Race, repeat};

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::File => {
            owned::<File>(race);
            decode_also(race, "ours: borrowed", borrowed::File::from_xdr);
        }
        Shape::Fattr => owned::<Fattr3>(race),
        Shape::Listing => {
            owned::<Listing>(race);
            decode_also(race, "ours: borrowed", borrowed::Listing::from_xdr);
        }
        Shape::Words => owned::<Vec<u32>>(race),
        Shape::Doubles => owned::<Vec<f64>>(race),
        Shape::Ledger => owned::<stellar::LedgerCloseMeta>(race),
        Shape::Write => {
            let input = Bytes::from(race.workload.bytes.to_vec());
            decode_also(race, OURS, move |_| WriteArgs::decode(&mut input.clone()));
            // The payload is the memory that memcpy reads, since where it lies changes the time.
            let value =
                WriteArgs::decode(&mut Bytes::from_static(race.workload.bytes)).expect(OURS);
            race.encode(OURS, value, XdrEncode::encode);
        }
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

fn owned<T: XdrEncode + XdrDecodeOwned + 'static>(race: &mut Race) {
    let bytes = race.workload.bytes;
    let value = race.decode(OURS, T::from_xdr);
    race.encode(OURS, value, XdrEncode::encode);

    // Several messages in one `Bytes`, so that making and dropping it is not what is measured.
    let several = Bytes::from(bytes.repeat(1 + 4096 / bytes.len()));
    let mut rest = Bytes::new();
    decode_also(race, "ours: Bytes", move |_| {
        if rest.is_empty() {
            rest = several.clone();
        }
        T::decode(&mut rest)
    });
    decode_also(race, "ours: 4 KiB chunks", |bytes| T::decode(&mut Pages::new(bytes)));
    let mut reader = BufReader::new(Endless { all: bytes, rest: bytes });
    decode_also(race, "ours: BufReader", move |_| T::read_from(&mut reader));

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

/// A stream of one message, again and again.
struct Endless {
    all: &'static [u8],
    rest: &'static [u8],
}

impl std::io::Read for Endless {
    fn read(&mut self, to: &mut [u8]) -> std::io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.all;
        }
        self.rest.read(to)
    }
}
