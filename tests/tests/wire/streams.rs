//! `std::io`, and record marking over it and over tokio.

use std::collections::VecDeque;
use std::error::Error as _;
use std::io::{self, Read, Write};

use futures_util::{FutureExt, SinkExt, StreamExt};
use tokio_util::codec::{FramedRead, FramedWrite};
use xdr_core::bytes::{Buf, Bytes, BytesMut};
use xdr_core::record::{Codec, Reader, Writer};
use xdr_core::{Error, ErrorKind, XdrDecode, XdrEncode};
use xdr_tests::counting::measure;
use xdr_tests::every::Every;
use xdr_tests::hex;

/// Moves one byte at a time, and fails with `hiccup` before each.
struct Trickle {
    bytes: VecDeque<u8>,
    hiccup: io::ErrorKind,
    ready: bool,
}

impl Trickle {
    fn new(bytes: &[u8], hiccup: io::ErrorKind) -> Self {
        Self { bytes: bytes.to_vec().into(), hiccup, ready: true }
    }

    fn hiccup(&mut self) -> io::Result<()> {
        self.ready = !self.ready;
        if self.ready { Ok(()) } else { Err(self.hiccup.into()) }
    }
}

impl Read for Trickle {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        self.hiccup().and_then(|()| self.bytes.read(&mut to[..1]))
    }
}

impl Write for Trickle {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.hiccup().and_then(|()| self.bytes.write(&bytes[..1]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn io_kind(error: &Error) -> io::ErrorKind {
    assert_eq!(*error.kind(), ErrorKind::Io);
    error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind()
}

#[test]
fn short_and_interrupted_reads_and_writes() {
    let mut stream = Trickle::new(&[], io::ErrorKind::Interrupted);
    (0..20).for_each(|seed| Every::new(seed).write_to(&mut stream).unwrap());
    (0..20).for_each(|seed| assert_eq!(Every::read_from(&mut stream).unwrap(), Every::new(seed)));
    assert_eq!(*Every::read_from(&mut stream).unwrap_err().kind(), ErrorKind::EndOfStream);
}

/// Ends or fails once, as a terminal can, and then gives its bytes.
struct Pause(Option<io::Result<usize>>, &'static [u8]);

impl Read for Pause {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        self.0.take().unwrap_or_else(|| self.1.read(to))
    }
}

#[test]
fn a_reader_that_ends_or_fails_at_any_byte_is_not_asked_again() {
    type Value = (u64, String, Option<u32>);
    let bytes = &*hex("00000000 00000001 00000002 61620000 00000001 00000007").leak();
    for len in 0..bytes.len() {
        let (start, rest) = bytes.split_at(len);
        let stop = |result| {
            let mut pause = Pause(Some(result), rest);
            let error = Value::read_from(&mut Read::chain(start, &mut pause)).unwrap_err();
            assert_eq!(pause.1, rest);
            error
        };
        let error = stop(Err(io::ErrorKind::TimedOut.into()));
        assert_eq!((io_kind(&error), error.offset()), (io::ErrorKind::TimedOut, len));
        match (stop(Ok(0)).kind(), len) {
            (ErrorKind::EndOfStream, 0) | (ErrorKind::ShortInput { .. }, 1..) => {}
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn large_values_from_a_reader() {
    let value = (vec![7_u8; 100_001], (0..30_001).collect::<Vec<u64>>(), [3_u8; 999]);
    assert_eq!(XdrDecode::read_from(&mut &value.to_xdr().unwrap()[..]).ok(), Some(value));
}

#[test]
fn the_io_error_is_the_source() {
    let failing = Trickle::new(&[], io::ErrorKind::ConnectionReset);
    let error =
        <(u32, String)>::read_from(&mut Read::chain(&hex("00000001 00000005 6162")[..], failing))
            .unwrap_err();
    assert_eq!(io_kind(&error), io::ErrorKind::ConnectionReset);
    assert_eq!(error.to_string(), ".1: I/O failed: connection reset (at byte 10)");
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::ConnectionReset);

    let error = 1_u64.write_to(&mut [0; 5].as_mut_slice()).unwrap_err();
    assert_eq!((io_kind(&error), error.offset()), (io::ErrorKind::WriteZero, 5));
}

/// Three records: `abc` in one fragment, `defgh` in four, and an empty one.
const STREAM: &str = "80000003 616263
                      00000002 6465 00000000 00000003 666768 80000000
                      80000000";
const RECORDS: [&str; 3] = ["abc", "defgh", ""];

fn read_all(mut reader: Reader<impl Read>) -> Result<Vec<Bytes>, Error> {
    std::iter::from_fn(|| reader.read_record().transpose()).collect()
}

#[test]
fn fragments_are_joined_however_they_arrive() {
    let stream = hex(STREAM);
    for split in 0..=stream.len() {
        let halves = Read::chain(&stream[..split], &stream[split..]);
        assert_eq!(read_all(Reader::new(halves)).unwrap(), RECORDS);
    }
    let trickle = Trickle::new(&stream, io::ErrorKind::Interrupted);
    assert_eq!(read_all(Reader::new(trickle)).unwrap(), RECORDS);
}

#[test]
fn a_timeout_loses_nothing() {
    let mut reader = Reader::new(Trickle::new(&hex(STREAM), io::ErrorKind::TimedOut));
    let results = std::iter::from_fn(|| reader.read_record().transpose());
    let records = results.filter_map(|result| {
        result.inspect_err(|error| assert_eq!(io_kind(error), io::ErrorKind::TimedOut)).ok()
    });
    assert_eq!(records.collect::<Vec<_>>(), RECORDS);
}

#[test]
fn a_stream_may_end_only_between_records() {
    let stream = hex(STREAM);
    for len in 0..stream.len() {
        let framed = FramedRead::new(&stream[..len], Codec::new()).collect::<Vec<_>>();
        let framed = framed.now_or_never().unwrap().into_iter().collect();
        for result in [read_all(Reader::new(&stream[..len])), framed] {
            match [0, 7, 28].iter().position(|&end| end == len) {
                Some(count) => assert_eq!(result.unwrap(), RECORDS[..count]),
                None => assert!(matches!(result.unwrap_err().kind(), ErrorKind::ShortInput { .. })),
            }
        }
    }
}

#[test]
fn one_fragment_is_not_copied() {
    let mut input = BytesMut::from(&hex(STREAM)[..]);
    let start = input[4..].as_ptr();
    assert_eq!(Codec::new().take_record(&mut input).unwrap().unwrap().as_ptr(), start);
}

#[test]
fn the_cap_is_checked_at_the_header() {
    let read =
        |cap, stream: &[u8]| read_all(Reader::with_codec(stream, Codec::new().max_size(cap)));
    let stream = hex(STREAM);
    assert_eq!(read(5, &stream).unwrap(), RECORDS);
    assert_eq!(
        read(4, &stream[..21]).unwrap_err().to_string(),
        "a record of at least 5 bytes exceeds the maximum of 4; \
         `record::Codec::max_size` raises the limit (at byte 17)"
    );

    let by_default =
        |header: &str| measure(|| read_all(Reader::new(&hex(header)[..])).unwrap_err());
    assert!(matches!(by_default("81000001").0.kind(), ErrorKind::RecordLimit { .. }));
    let (error, usage) = by_default("81000000");
    assert!(matches!(error.kind(), ErrorKind::ShortInput { .. }) && usage.peak < 32 << 10);
}

#[test]
fn a_flood_of_empty_fragments_ends() {
    let (result, usage) = measure(|| Reader::new(io::repeat(0)).read_record());
    let error = result.unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::FragmentLimit { limit: 1000, .. }), "{error}");
    assert!(error.offset() == 4000 && usage.peak < 32 << 10, "{usage:?}");

    let most = hex(&format!("{} 80000000", "00000000".repeat(1000))).repeat(2);
    assert_eq!(read_all(Reader::new(&most[..])).unwrap(), ["", ""]);
}

#[test]
fn a_long_stream_does_not_grow_the_reader() {
    let stream = hex("80000004 00000007").repeat(200_000);
    let mut reader = Reader::new(&stream[..]);
    let (count, usage) = measure(|| std::iter::from_fn(|| reader.read_record().unwrap()).count());
    assert!(count == 200_000 && usage.peak < 64 << 10, "{usage:?}");
}

#[test]
fn a_record_that_fails_to_decode_does_not_lose_the_next() {
    let stream = hex("80000004 00000009 80000004 00000001");
    let flags = FramedRead::new(&stream[..], Codec::new())
        .map(|record| bool::from_xdr(&record.unwrap()).ok());
    assert_eq!(flags.collect::<Vec<_>>().now_or_never().unwrap(), [None, Some(true)]);
}

#[test]
fn writers_mark_whole_records_or_nothing() {
    #[derive(XdrEncode)]
    struct Tiny(#[xdr(max = 0)] &'static str);

    let expected = hex("80000008 00000001 00000002 80000003 616263");
    let codec = Codec::new().max_size(8);

    let mut writer = Writer::with_codec(Vec::new(), codec.clone());
    writer.write(&(1, 2)).unwrap();
    assert!(matches!(
        writer.write(&(1, 2, 3)).unwrap_err().kind(),
        ErrorKind::RecordLimit { size: 12, .. }
    ));
    assert!(matches!(writer.write(&Tiny("a")).unwrap_err().kind(), ErrorKind::TooLong { .. }));
    writer.write_record(b"abc").unwrap();
    assert_eq!(writer.into_inner(), expected);

    let mut framed = FramedWrite::new(Vec::new(), codec);
    framed.send(&(1, 2)).now_or_never().unwrap().unwrap();
    framed.send(&Tiny("a")).now_or_never().unwrap().unwrap_err();
    framed.send(Bytes::from("abc")).now_or_never().unwrap().unwrap();
    assert_eq!(framed.into_inner(), expected);
}

/// Takes bytes until it has as many as the first of `stops`, fails once, and so on.
struct Stalling {
    bytes: Vec<u8>,
    stops: VecDeque<usize>,
}

impl Write for Stalling {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.stops.front().map_or(usize::MAX, |stop| stop - self.bytes.len()) {
            0 => Err(self.stops.pop_front().map(|_| io::ErrorKind::TimedOut).unwrap().into()),
            room => self.bytes.write(&bytes[..room.min(bytes.len())]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_writer_goes_on_after_failures_at_any_two_bytes() {
    let expected = hex("80000008 00000001 00000002 80000003 616263 80000004 00000009");
    for first in 0..expected.len() {
        for second in first..expected.len() {
            let mut writer =
                Writer::new(Stalling { bytes: Vec::new(), stops: [first, second].into() });
            let writes: [fn(&mut Writer<Stalling>) -> _; 3] =
                [|to| to.write(&(1, 2)), |to| to.write_record(b"abc"), |to| to.write(&9)];
            for write in writes {
                while write(&mut writer).is_err_and(|error| error.offset() == 0) {}
            }
            while writer.send_pending().is_err() {
                assert!(writer.pending() > 0);
            }
            assert_eq!(writer.pending(), 0);
            assert_eq!(writer.into_inner().bytes, expected, "{first} {second}");
        }
    }
}

#[test]
#[cfg(unix)]
fn records_cross_a_socket_that_is_often_not_ready() {
    let (near, far) = std::os::unix::net::UnixStream::pair().unwrap();
    [&near, &far].into_iter().for_each(|end| end.set_nonblocking(true).unwrap());
    let (mut writer, mut reader) = (Writer::new(near), Reader::new(far));
    let values = [1_u8, 2, 3].map(|byte| Bytes::from(vec![byte; 1 << 20]));

    let (mut taken, mut stalls, mut records) = (0, 0, Vec::new());
    while records.len() < values.len() {
        let result = values.get(taken).map(|value| writer.write(value));
        taken +=
            usize::from(result.as_ref().is_some_and(|result| {
                result.as_ref().err().is_none_or(|error| error.offset() > 0)
            }));
        if let Err(error) = result.unwrap_or_else(|| writer.send_pending()) {
            assert_eq!(io_kind(&error), io::ErrorKind::WouldBlock);
            stalls += 1;
        }
        records.extend(reader.read_record().ok().flatten());
    }
    assert!(stalls >= 3);
    assert!(records.iter().map(|record| Bytes::from_xdr(record).unwrap()).eq(values));
}

/// Two shared fields, of which the second needs padding and lies within opaque data, and its bytes.
fn with_shares() -> (impl XdrEncode, [Bytes; 2], Vec<u8>) {
    #[derive(XdrEncode)]
    struct Within(#[xdr(opaque)] Option<Bytes>);

    let (first, second) = (Bytes::from(vec![1; 2048]), Bytes::from(vec![2; 2049]));
    let parts = [
        &hex("00000800")[..],
        &first,
        &hex("0000080c 00000001 00000801"),
        &second,
        &hex("000000 00000001 61000000"),
    ];
    let bytes = parts.concat();
    ((first.clone(), Within(Some(second.clone())), Bytes::from("a")), [first, second], bytes)
}

#[test]
fn chunks_share_large_bytes_and_advance_by_any_step() {
    let (value, shared, bytes) = with_shares();
    let (chunks, mut slices) = (value.to_chunks().unwrap(), [io::IoSlice::new(&[]); 9]);
    assert_eq!(chunks.chunks_vectored(&mut slices), 5);
    assert_eq!([slices[1].as_ptr(), slices[3].as_ptr()], shared.map(|bytes| bytes.as_ptr()));
    for step in 0..=bytes.len() {
        let mut rest = chunks.clone();
        rest.advance(step);
        assert!(rest.copy_to_bytes(rest.remaining()) == bytes[step..], "{step}");
    }
}

#[test]
fn a_large_reply_allocates_under_a_kibibyte() {
    let reply = ([7_u32; 30], Bytes::from(vec![7; 1 << 20]));
    let (chunks, usage) = measure(|| Codec::new().to_chunks(&reply).unwrap());
    assert!(
        usage.peak < 1024 && chunks.chunk().starts_with(&hex("8010007c 00000007")),
        "{usage:?}"
    );
    let ((), usage) = measure(|| Writer::new(io::sink()).write(&reply).unwrap());
    assert!(usage.peak < 1024, "{usage:?}");
    assert!(matches!(
        Codec::new().max_size(99).to_chunks(&reply).unwrap_err().kind(),
        ErrorKind::RecordLimit { .. }
    ));
}

#[test]
fn shared_bytes_outlast_a_failure_at_any_byte() {
    let (value, _, bytes) = with_shares();
    let expected = [&hex("8000101c")[..], &bytes, &hex("80000004 00000009")].concat();
    for stop in 1..bytes.len() + 4 {
        let mut writer = Writer::new(Stalling { bytes: Vec::new(), stops: [stop].into() });
        assert_eq!(writer.write(&value).unwrap_err().offset(), stop);
        writer.write(&9).unwrap();
        assert!(writer.into_inner().bytes == expected, "{stop}");
    }
}

#[test]
fn a_buffered_reader_is_read_to_the_byte() {
    for capacity in [1, 5, 64, 8192] {
        let bytes: Vec<u8> = (0..20).flat_map(|seed| Every::new(seed).to_xdr().unwrap()).collect();
        let mut reader = io::BufReader::with_capacity(
            capacity,
            Read::chain(&bytes[..99], Trickle::new(&bytes[99..], io::ErrorKind::Interrupted)),
        );
        (0..20).for_each(|seed| {
            assert_eq!(Every::read_buffered(&mut reader).unwrap(), Every::new(seed))
        });
        assert_eq!(*Every::read_buffered(&mut reader).unwrap_err().kind(), ErrorKind::EndOfStream);
    }

    // It asks for nothing more once it has the value, which on a socket would block.
    let failing = |bytes: &'static [u8]| {
        io::BufReader::new(Read::chain(bytes, Trickle::new(&[], io::ErrorKind::TimedOut)))
    };
    assert_eq!(String::read_buffered(&mut failing(b"\0\0\0\x01a\0\0\0")).unwrap(), "a");
    <()>::read_buffered(&mut failing(b"")).unwrap();
    for error in [
        u32::read_buffered(&mut failing(b"")).unwrap_err(),
        String::read_buffered(&mut failing(b"")).unwrap_err(),
    ] {
        assert_eq!(io_kind(&error), io::ErrorKind::TimedOut);
    }
}
