//! Record marking (RFC 5531, section 11), which delimits XDR messages on a byte stream.
//!
//! A record is one or more fragments. Each has a four-byte header, whose top bit marks the last
//! fragment and whose other 31 bits are its length.
//!
//! [`Codec`] does the work without I/O. `Reader` and `Writer` drive it over `std::io`, and with
//! the `tokio` feature it is a `tokio_util` codec. Records come out as `Bytes` and are decoded
//! afterwards, so one that fails to decode never costs the next.

// Read `Codec` in this file first. `sizing.rs` chooses the size of its buffers, and the other files
// connect it to a kind of I/O.

#[cfg(feature = "std")]
mod reader;
mod sizing;
#[cfg(feature = "tokio")]
mod tokio;
#[cfg(feature = "std")]
mod writer;

use bytes::{Buf, BufMut, Bytes, BytesMut};

use self::sizing::Sizing;
#[cfg(feature = "std")]
pub use self::{reader::Reader, writer::Writer};
use crate::{Chunks, Error, ErrorKind, XdrEncode};

const HEADER: usize = 4;
const LAST: u32 = 1 << 31;

/// Splits a stream into records, and marks records for one.
///
/// ```
/// use xdr_core::bytes::BytesMut;
/// use xdr_core::record::Codec;
///
/// let mut codec = Codec::new();
/// let mut stream = BytesMut::new();
/// codec.put(&7_u32, &mut stream)?;
/// assert_eq!(stream, [0x80, 0, 0, 4, 0, 0, 0, 7][..]);
/// assert_eq!(codec.take_record(&mut stream)?.unwrap(), [0, 0, 0, 7][..]);
/// # Ok::<(), xdr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Codec {
    max_size: usize,
    max_empty_fragments: u32,
    /// The fragments of the current record so far, and how many of them were empty.
    joined: BytesMut,
    empty_fragments: u32,
    /// The offset in the stream of the next header.
    offset: usize,
    sizing: Sizing,
}

impl Default for Codec {
    fn default() -> Self {
        Self::new()
    }
}

impl Codec {
    /// A codec at the start of a stream, with the default limits.
    pub fn new() -> Self {
        Self {
            max_size: 16 << 20,
            max_empty_fragments: 1000,
            joined: BytesMut::new(),
            empty_fragments: 0,
            offset: 0,
            sizing: Sizing::default(),
        }
    }

    /// Sets the largest record to take or put, in bytes. The default is 16 MiB, and the most is
    /// one less than 2 GiB.
    #[must_use]
    pub fn max_size(mut self, bytes: usize) -> Self {
        self.max_size = bytes.min(!LAST as usize);
        self
    }

    /// Sets how many empty fragments may come before a record's last. The default is 1,000.
    #[must_use]
    pub fn max_empty_fragments(mut self, count: u32) -> Self {
        self.max_empty_fragments = count;
        self
    }

    /// Takes the next record from the start of `input`, or returns `None` if more must arrive.
    ///
    /// A record of one fragment shares the memory of `input`. For a large record, this may move
    /// the contents of `input` to a buffer that fits it. Afterwards `input` returns to the capacity with which it
    /// first came, or to about 16 KiB if that is more. It makes room for a record only if one as long has
    /// lately arrived whole, and never on a header's word alone.
    ///
    /// # Errors
    ///
    /// If a header passes a limit. The error's offset is that header's place in the stream. It is
    /// left in `input`, so every later call fails too.
    #[inline]
    pub fn take_record(&mut self, input: &mut BytesMut) -> Result<Option<Bytes>, Error> {
        self.sizing.start(input.capacity());
        let record = self.take_in_place(input)?;
        if let Some(capacity) = self.next_capacity(record.is_some(), input, input.capacity()) {
            move_to(BytesMut::with_capacity(capacity), input);
        }
        Ok(record)
    }

    /// The capacity of the buffer to which `input` should move from one of this `capacity`, if it should.
    #[inline]
    fn next_capacity(&mut self, has_record: bool, input: &[u8], capacity: usize) -> Option<usize> {
        if has_record {
            self.sizing.after_record(input, capacity)
        } else {
            self.sizing.while_waiting(input, capacity, !self.joined.is_empty())
        }
    }

    /// [`take_record`](Self::take_record), except that `input` stays in its buffer.
    #[inline]
    fn take_in_place(&mut self, input: &mut BytesMut) -> Result<Option<Bytes>, Error> {
        while let Some((len, last)) = header(input) {
            self.check_size(self.joined.len().saturating_add(len), self.offset)?;
            if input.len() - HEADER < len {
                break;
            }
            if len == 0 && !last {
                self.count_empty_fragment()?;
            }
            input.advance(HEADER);
            self.sizing.arrived(len);
            self.offset = self.offset.wrapping_add(HEADER + len);
            let record = if last && self.joined.is_empty() {
                input.split_to(len)
            } else {
                self.joined.extend_from_slice(&input[..len]);
                input.advance(len);
                if !last {
                    continue;
                }
                core::mem::take(&mut self.joined)
            };
            self.empty_fragments = 0;
            return Ok(Some(record.freeze()));
        }
        Ok(None)
    }

    /// Checks that a stream may end with `input` left over, after
    /// [`take_record`](Self::take_record) has returned `None`.
    ///
    /// # Errors
    ///
    /// [`ShortInput`](ErrorKind::ShortInput) if it ends inside a record.
    pub fn finish(&self, input: &[u8]) -> Result<(), Error> {
        if input.is_empty() && self.joined.is_empty() && self.empty_fragments == 0 {
            return Ok(());
        }
        let needed = HEADER + header(input).map_or(0, |(len, _)| len);
        Err(Error::short(needed as u64, input.len(), self.offset))
    }

    /// The bytes so far of the record that has not come whole, if `input` is left over.
    pub(crate) fn unfinished(&self, input: &[u8]) -> alloc::vec::Vec<u8> {
        [&self.joined, input.get(HEADER..).unwrap_or_default()].concat()
    }

    /// Appends `value` to `output` as one record. A tuple puts several values in one.
    ///
    /// # Errors
    ///
    /// If the value is invalid or too large. `output` is then as it was.
    pub fn put<T: XdrEncode + ?Sized>(
        &self,
        value: &T,
        output: &mut BytesMut,
    ) -> Result<(), Error> {
        self.mark(value.encoded_len(), output, |output| value.encode(output))
    }

    /// Returns `value` as one record that shares its large `Bytes` fields, for a vectored write such as
    /// tokio's `write_all_buf`.
    ///
    /// # Errors
    ///
    /// If the value is invalid or too large.
    pub fn to_chunks<T: XdrEncode + ?Sized>(&self, value: &T) -> Result<Chunks, Error> {
        let mut chunks = Chunks::default();
        self.fill(&mut chunks, value).map(|()| chunks)
    }

    /// Replaces the contents of `chunks` by a record, or by nothing if that fails.
    fn fill<T: XdrEncode + ?Sized>(&self, chunks: &mut Chunks, value: &T) -> Result<(), Error> {
        self.check_size(value.encoded_len(), 0)?;
        chunks.fill(&[0; HEADER], value)?;
        let len = chunks.remaining() - HEADER;
        self.check_size(len, 0).inspect_err(|_| chunks.clear())?;
        chunks.set_header(&(LAST | len as u32).to_be_bytes());
        Ok(())
    }

    /// Appends bytes that are already encoded to `output` as one record.
    ///
    /// # Errors
    ///
    /// If the record is too large. `output` is then as it was.
    pub fn put_record(&self, record: &[u8], output: &mut BytesMut) -> Result<(), Error> {
        self.mark(record.len(), output, |output| {
            output.put_slice(record);
            Ok(())
        })
    }

    /// The header gets the length that `write` really wrote: a wrong one would ruin the stream.
    fn mark(
        &self,
        expected: usize,
        output: &mut BytesMut,
        write: impl FnOnce(&mut BytesMut) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.check_size(expected, 0)?;
        let start = output.len();
        output.reserve(HEADER + expected);
        output.put_u32(0);
        let written = write(output);
        let len = output.len() - start - HEADER;
        written.and_then(|()| self.check_size(len, 0)).inspect_err(|_| output.truncate(start))?;
        output[start..][..HEADER].copy_from_slice(&(LAST | len as u32).to_be_bytes());
        Ok(())
    }

    fn check_size(&self, size: usize, offset: usize) -> Result<(), Error> {
        if size > self.max_size {
            return Err(Error::new(ErrorKind::RecordLimit { size, limit: self.max_size }, offset));
        }
        Ok(())
    }

    fn count_empty_fragment(&mut self) -> Result<(), Error> {
        let limit = self.max_empty_fragments;
        if self.empty_fragments >= limit {
            return Err(Error::new(ErrorKind::FragmentLimit { limit }, self.offset));
        }
        self.empty_fragments += 1;
        Ok(())
    }
}

/// Moves the contents of `input` to `buffer`, which then takes its place.
fn move_to(mut buffer: BytesMut, input: &mut BytesMut) {
    buffer.extend_from_slice(input);
    *input = buffer;
}

/// The length of the fragment that starts `input`, and whether it is the last.
#[inline]
fn header(input: &[u8]) -> Option<(usize, bool)> {
    let word = u32::from_be_bytes(*input.first_chunk()?);
    Some(((word & !LAST) as usize, word & LAST != 0))
}
