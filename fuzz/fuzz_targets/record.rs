//! Record marking agrees with a naive reading of the standard, however the stream is split.

#![no_main]

use xdr_core::bytes::{Buf, Bytes, BytesMut};
use xdr_core::record::{Codec, Reader, Writer};
use xdr_tests::buffers::Chunks;
use xdr_tests::counting::{Counting, measure};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const MAX_SIZE: usize = 300;
const MAX_EMPTY: u32 = 3;

/// The whole records, and whether the stream ends cleanly after them.
type Outcome = (Vec<Bytes>, bool);

fn naive(mut stream: &[u8]) -> Outcome {
    let (mut records, mut record, mut empty) = (Vec::new(), Vec::new(), 0);
    while let Ok(header) = stream.try_get_u32() {
        let (last, len) = (header >> 31 == 1, (header << 1 >> 1) as usize);
        empty += u32::from(header == 0);
        if record.len() + len > MAX_SIZE || len > stream.len() || empty > MAX_EMPTY {
            return (records, false);
        }
        record.extend(stream.copy_to_bytes(len));
        if last {
            records.push(std::mem::take(&mut record).into());
            empty = 0;
        }
    }
    (records, stream.is_empty() && record.is_empty() && empty == 0)
}

fn drain(mut next: impl FnMut() -> Result<Option<Bytes>, xdr_core::Error>) -> Outcome {
    let mut records = Vec::new();
    loop {
        match next() {
            Ok(Some(record)) => records.push(record),
            end => return (records, end.is_ok()),
        }
    }
}

/// Unlike `Buf::reader`, gives one chunk per read.
struct Packets<'a>(Chunks<'a>);

impl std::io::Read for Packets<'_> {
    fn read(&mut self, to: &mut [u8]) -> std::io::Result<usize> {
        self.0.chunk().read(to).inspect(|&count| self.0.advance(count))
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&size, bytes)) = data.split_last() else { return };
    let mut codec = Codec::new().max_size(MAX_SIZE).max_empty_fragments(MAX_EMPTY);
    let expected = naive(bytes);

    let packets = Packets(Chunks { bytes, size: usize::from(size) + 1 });
    let mut reader = Reader::with_codec(packets, codec.clone());
    let (split, usage) = measure(|| drain(|| reader.read_record()));
    assert_eq!(split, expected);
    assert!(usage.peak as usize <= (40 << 10) + 32 * bytes.len(), "{usage:?}");

    let mut input = BytesMut::from(bytes);
    let (records, sound) = drain(|| codec.take_record(&mut input));
    assert_eq!((records, sound && codec.finish(&input).is_ok()), expected);

    let mut writer = Writer::new(Vec::new());
    expected.0.iter().for_each(|record| writer.write_record(record).unwrap());
    assert_eq!(naive(&writer.into_inner()), (expected.0, true));
});
