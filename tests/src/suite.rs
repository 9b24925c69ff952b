//! The one suite that every known answer goes through, over every shape of buffer.

use std::collections::VecDeque;
use std::fmt::Debug;

use xdr_core::bytes::{Buf, BufMut, Bytes, BytesMut};
use xdr_core::{Error, ErrorKind, XdrDecodeOwned, XdrEncode};

use crate::buffers::{Chunks, ChunksMut};

/// Stands before the output and after the input, and must be left alone.
const OTHER: &[u8] = b"\xa5\x5a\xa5";

/// Calls `visit` with `bytes` in each shape of `Buf`.
pub fn each_buf(bytes: &[u8], mut visit: impl FnMut(&mut dyn Buf)) {
    visit(&mut { bytes });
    visit(&mut Bytes::copy_from_slice(bytes));
    visit(&mut BytesMut::from(bytes));
    for size in [1, 3, 7] {
        visit(&mut Chunks { bytes, size });
    }
    for split in 0..=bytes.len() {
        let (front, back) = bytes.split_at(split);
        visit(&mut Bytes::copy_from_slice(front).chain(Bytes::copy_from_slice(back)));
    }
    let (front, back) = bytes.split_at(bytes.len() / 2);
    let mut wrapped = VecDeque::with_capacity(bytes.len());
    wrapped.extend(back);
    front.iter().rev().for_each(|&byte| wrapped.push_front(byte));
    assert_eq!(wrapped.as_slices().1.is_empty(), front.is_empty());
    visit(&mut wrapped);
}

/// Calls `write` on each shape of `BufMut` with `room` or more, and `check` on what it appended.
fn each_buf_mut<R>(room: usize, write: impl Fn(&mut dyn BufMut) -> R, check: impl Fn(R, &[u8])) {
    let after_other = |result: R, bytes: &[u8]| check(result, bytes.strip_prefix(OTHER).unwrap());
    for capacity in 0..=room + 1 {
        let mut vec = Vec::with_capacity(OTHER.len() + capacity);
        vec.extend(OTHER);
        after_other(write(&mut vec), &vec);

        let mut bytes = BytesMut::with_capacity(OTHER.len() + capacity);
        bytes.extend(OTHER);
        after_other(write(&mut bytes), &bytes);
    }
    for size in [1, 3, 7] {
        let mut chunks = ChunksMut { bytes: OTHER.to_vec(), size };
        after_other(write(&mut chunks), &chunks.bytes);
    }
    for split in 0..=room {
        let mut space = vec![0xee; room];
        let (front, back) = space.split_at_mut(split);
        let mut chain = front.chain_mut(back);
        let result = write(&mut chain);
        let written = room - chain.remaining_mut();
        check(result, &space[..written]);
    }
}

/// Checks that `value` encodes to `expected` everywhere, and into nothing smaller.
#[track_caller]
pub fn encodes<T: XdrEncode + ?Sized>(value: &T, expected: &[u8]) {
    assert_eq!(value.to_xdr().unwrap(), expected);
    assert_eq!(value.encoded_len(), expected.len());
    let mut chunks = value.to_chunks().unwrap();
    assert_eq!(chunks.copy_to_bytes(chunks.remaining()), expected);
    each_buf_mut(
        expected.len(),
        |buf| value.encode(buf),
        |result, written| {
            result.unwrap();
            assert_eq!(written, expected);
        },
    );
    for room in 0..expected.len() {
        let mut space = vec![0; room];
        let mut buf = space.as_mut_slice();
        let error = value.encode(&mut buf).unwrap_err();
        assert!(
            matches!(*error.kind(), ErrorKind::BufferFull { needed, available, .. }
                if (needed, available) == (expected.len(), room)),
            "{error}"
        );
        assert_eq!(buf.len(), room, "a failed encode advanced the buffer");
    }
    let mut written = Vec::new();
    value.write_to(&mut written).unwrap();
    assert_eq!(written, expected);
}

/// Checks that `bytes` decode from everywhere to a value that is `right`, and that no prefix does.
#[track_caller]
pub fn decodes<T: XdrDecodeOwned + Debug>(bytes: &[u8], right: impl Fn(&T) -> bool) {
    let check = |value: T| assert!(right(&value), "decoded {value:?}");
    check(T::from_xdr(bytes).unwrap());

    let longer = [bytes, OTHER].concat();
    let error = T::from_xdr(&longer).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TrailingBytes { count: 3, .. }), "{error}");
    assert_eq!(error.offset(), bytes.len());
    let (value, rest) = T::from_xdr_prefix(&longer).unwrap();
    check(value);
    assert_eq!(rest, OTHER);
    each_buf(&longer, |buf| {
        check(T::decode(buf).unwrap());
        assert_eq!(buf.copy_to_bytes(buf.remaining()), OTHER);
    });
    let mut reader = longer.as_slice();
    check(T::read_from(&mut reader).unwrap());
    assert_eq!(reader, OTHER);
    for size in [1, 3, 7, longer.len()] {
        let mut reader = Chunks { bytes: &longer, size }.reader();
        check(T::read_buffered(&mut reader).unwrap());
        assert_eq!(reader.get_ref().bytes, OTHER);
    }

    for len in 0..bytes.len() {
        let error = refused::<T>(&bytes[..len]);
        assert!(matches!(error.kind(), ErrorKind::ShortInput { .. }), "at {len}: {error}");
        match T::read_from(&mut &bytes[..len]).unwrap_err().kind() {
            ErrorKind::EndOfStream if len == 0 => {}
            ErrorKind::ShortInput { .. } if len > 0 => {}
            other => panic!("a stream of {len} bytes gave {other:?}"),
        }
    }
}

/// Checks a known answer in both directions.
#[track_caller]
pub fn known<T: XdrEncode + XdrDecodeOwned + PartialEq + Debug>(value: T, expected: &str) {
    let bytes = crate::hex(expected);
    encodes(&value, &bytes);
    decodes(&bytes, |decoded: &T| *decoded == value);
}

/// Checks that every shape of `Buf` gives the same error, and returns it.
#[track_caller]
pub fn refused<T: XdrDecodeOwned + Debug>(bytes: &[u8]) -> Error {
    let error = T::from_xdr(bytes).unwrap_err();
    each_buf(bytes, |buf| assert_eq!(T::decode(buf).unwrap_err().to_string(), error.to_string()));
    error
}

/// Checks that the bytes spelled by `input` are refused with `message`.
#[track_caller]
pub fn refuses<T: XdrDecodeOwned + Debug>(input: &str, message: &str) {
    assert_eq!(refused::<T>(&crate::hex(input)).to_string(), message);
}

/// Checks that encoding fails with `message` and appends nothing, whatever the buffer.
#[track_caller]
pub fn cannot_encode<T: XdrEncode>(value: T, message: &str) {
    assert_eq!(value.to_xdr().unwrap_err().to_string(), message);
    each_buf_mut(
        value.encoded_len(),
        |buf| value.encode(buf),
        |result, written| {
            assert_eq!(result.unwrap_err().to_string(), message);
            assert_eq!(written, [], "a failed encode advanced the buffer");
        },
    );
    let mut written = Vec::new();
    assert_eq!(value.write_to(&mut written).unwrap_err().to_string(), message);
    assert_eq!(written, []);
}

/// Checks that `both`, which checks and decodes, gets the same from each on `bytes` and on so many
/// seeded changes of them.
#[track_caller]
pub fn checks_as_it_decodes(
    bytes: &[u8],
    changes: usize,
    both: impl Fn(&[u8]) -> (Result<(), Error>, Result<(), Error>),
) {
    assert!(matches!(both(bytes), (Ok(()), Ok(()))));
    let mut random = crate::Random::new(bytes.len() as u64);
    for _ in 0..changes {
        let mut changed = bytes.to_vec();
        for _ in 0..=random.below(2) {
            // Most often the low byte of a word, which makes another length, flag or case.
            let at = random.below(bytes.len().max(1)) | [0, 3, 3][random.below(3)];
            match (random.below(8), changed.get_mut(at)) {
                (0, _) => changed.truncate(at),
                (1, _) | (_, None) => changed.extend([0; 4]),
                (_, Some(byte)) => *byte = [0, 1, 2, 3, 8, 0x80, 0xff][random.below(7)],
            }
        }
        let (checked, decoded) = both(&changed);
        if !decoded
            .as_ref()
            .is_err_and(|error| matches!(error.kind(), ErrorKind::AllocLimit { .. }))
        {
            assert_eq!(
                checked.map_err(|error| error.to_string()),
                decoded.map_err(|error| error.to_string())
            );
        }
    }
}
