//! What a peer can make the receiver of records allocate, and keep.

use std::io::{self, Read};

use xdr_core::bytes::{Bytes, BytesMut};
use xdr_core::record::{Codec, Reader};
use xdr_tests::counting::measure;

const LARGE: usize = 1 << 20;
/// More than any buffer for small records.
const SMALL: isize = 40 << 10;

fn header(len: usize, is_last: bool) -> Vec<u8> {
    (u32::from(is_last) << 31 | len as u32).to_be_bytes().to_vec()
}

fn payload(len: usize) -> Vec<u8> {
    (0..len).map(|index| (index % 251 + len) as u8).collect()
}

fn record(len: usize) -> Vec<u8> {
    [header(len, true), payload(len)].concat()
}

/// Gives its bytes in pieces of at most this length, and is then idle.
struct Socket<'a>(&'a [u8], usize);

impl Read for Socket<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let len = to.len().min(self.1);
        if self.0.is_empty() {
            Err(io::ErrorKind::WouldBlock.into())
        } else {
            self.0.read(&mut to[..len])
        }
    }
}

/// Receives until the socket is idle, and returns the connection's state.
type Receiver = for<'a> fn(Socket<'a>, &mut dyn FnMut(Bytes)) -> Box<dyn Send + 'a>;

const RECEIVERS: [Receiver; 2] = [
    // The loop of tokio's `FramedRead`.
    |Socket(mut bytes, piece), receive| {
        let mut codec = Codec::new();
        let mut input = BytesMut::with_capacity(8 << 10);
        while !bytes.is_empty() {
            let len = bytes.len().min(piece).min(input.capacity() - input.len());
            input.extend_from_slice(&bytes[..len]);
            bytes = &bytes[len..];
            while let Some(record) = codec.take_record(&mut input).unwrap() {
                receive(record);
            }
            input.reserve(1);
        }
        Box::new((codec, input))
    },
    |socket, receive| {
        let mut reader = Reader::new(socket);
        while let Ok(Some(record)) = reader.read_record() {
            receive(record);
        }
        Box::new(reader)
    },
];

/// The most memory that any receiver holds once `stream` has arrived and its records are dropped.
fn held_after(stream: &[u8]) -> isize {
    let held =
        |receiver: Receiver, piece| measure(|| receiver(Socket(stream, piece), &mut drop)).1.live;
    let pieces = [1000, 64 << 10, usize::MAX];
    RECEIVERS
        .into_iter()
        .flat_map(|receiver| pieces.map(|piece| held(receiver, piece)))
        .max()
        .unwrap()
}

#[test]
fn a_header_alone_reserves_nothing() {
    assert!(held_after(&header(LARGE, true)) < SMALL);
    // One byte more than has ever arrived.
    assert!(held_after(&[record(LARGE), header(LARGE + 1, true)].concat()) < SMALL);
    // As much as has arrived, but long ago.
    assert!(
        held_after(&[record(LARGE), record(100).repeat(64), header(LARGE, true)].concat()) < SMALL
    );
}

#[test]
fn an_idle_connection_keeps_no_large_buffer() {
    let fragments = [header(LARGE, false), payload(LARGE), record(8)].concat();
    let burst = record(100).repeat(5000);
    for large in [record(LARGE), record(LARGE).repeat(3), fragments] {
        for after in [&[][..], &[0x80], &record(100), &record(100)[..50], &record(9000), &burst] {
            assert!(held_after(&[&large, after].concat()) < SMALL);
        }
    }
}

#[test]
fn large_records_take_no_more_memory_than_their_length() {
    for len in [8 << 10, 100_000] {
        let stream = record(len).repeat(100);
        for receiver in RECEIVERS {
            let mut kept = Vec::with_capacity(100);
            let (_, usage) =
                measure(|| receiver(Socket(&stream, 64 << 10), &mut |record| kept.push(record)));
            assert!((usage.peak as usize) < stream.len() * 11 / 10, "{len}: {usage:?}");
        }
    }
}

#[test]
fn no_move_between_buffers_changes_a_record() {
    let lengths = [9000, 9000, 0, 4095, 4096, 70_000, 8188, 8, 70_000, 69_999, 300_000, 300_000, 5];
    let fragments = [header(5000, false), payload(5000), record(6000)].concat();
    let stream = [lengths.map(record).concat(), fragments, record(6000)].concat();
    let mut expected = lengths.map(payload).to_vec();
    expected.extend([[payload(5000), payload(6000)].concat(), payload(6000)]);
    for receiver in RECEIVERS {
        for piece in [3, 4097, 9004, 9006, 64 << 10, usize::MAX] {
            let mut received = Vec::new();
            receiver(Socket(&stream, piece), &mut |record| received.push(record));
            assert!(received == expected, "in pieces of {piece}");
        }
    }
}

/// Has all of its bytes waiting, and counts its reads.
struct Waiting<'a>(&'a [u8], usize);

impl Read for Waiting<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        self.1 += 1;
        self.0.read(to)
    }
}

type Take<'a> = &'a mut dyn FnMut(&mut BytesMut) -> Option<Bytes>;

/// Takes one fragment, and leaves the input in its buffer.
fn take_in_place(input: &mut BytesMut) -> Option<Bytes> {
    let len = 4 + (u32::from_be_bytes(*input.first_chunk()?) & !(1 << 31)) as usize;
    (len <= input.len()).then(|| input.split_to(len).freeze())
}

/// The reads of `FramedRead`'s loop over `stream`, and its buffer at the end.
fn framed_reads(mut stream: &[u8], capacity: usize, take: Take) -> (usize, BytesMut) {
    let mut input = BytesMut::with_capacity(capacity);
    let mut reads = 0;
    while !stream.is_empty() {
        input.reserve(1);
        let (piece, rest) = stream.split_at(stream.len().min(input.capacity() - input.len()));
        input.extend_from_slice(piece);
        (stream, reads) = (rest, reads + 1);
        while take(&mut input).is_some() {}
    }
    (reads, input)
}

/// Streams of records of one length, around each power of two. Every other has three fragments to a record.
fn uniform_streams() -> impl Iterator<Item = (usize, Vec<u8>)> {
    let around = |size: usize| [size - 8, size - 4, size, size + 104, size * 3 / 2];
    let lengths = (10..=17).flat_map(move |power| around(1 << power));
    lengths.flat_map(|len| {
        let fragments =
            [[header(len, false), payload(len)].concat().repeat(2), record(len)].concat();
        [record(len), fragments].map(|one| (len, one.repeat(50.max((8 << 20) / one.len()))))
    })
}

#[test]
fn fitting_the_buffer_costs_at_most_a_tenth_more_reads() {
    for (len, stream) in uniform_streams() {
        for capacity in [1000, 8 << 10, 20_000, 64 << 10, 256 << 10] {
            let mut codec = Codec::new();
            let take: Take = &mut |input| codec.take_record(input).unwrap();
            let ours = framed_reads(&stream, capacity, take).0;
            let plain = framed_reads(&stream, capacity, &mut take_in_place).0;
            assert!(ours * 10 <= plain * 11, "{len} in {capacity}: {ours} reads, not {plain}");
        }
    }
}

#[test]
fn a_reader_takes_about_16_kib_or_a_whole_fragment_with_each_read() {
    for (len, stream) in uniform_streams() {
        let mut reader = Reader::new(Waiting(&stream, 0));
        while reader.read_record().unwrap().is_some() {}
        let reads = reader.get_ref().1;
        assert!(reads * len.max(16 << 10) <= stream.len() * 11 / 10, "{len}: {reads} reads");
    }
}

#[test]
fn the_users_capacity_comes_back_after_a_large_record() {
    let mut codec = Codec::new();
    let take: Take = &mut |input| codec.take_record(input).unwrap();
    let (_, input) = framed_reads(&record(LARGE).repeat(3), 256 << 10, take);
    assert_eq!(input.capacity(), 256 << 10);
}
