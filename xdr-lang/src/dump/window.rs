//! A stream of records in which one can look ahead. Every place is an offset from the stream's start.

use std::io::{self, BufRead};
use std::ops::Range;

use xdr_core::bytes::{Buf, Bytes, BytesMut};
use xdr_core::record::Codec;
use xdr_core::{__for_command as codec, Error};

/// The length of the mark that starts a fragment.
pub const MARK: usize = 4;
const LAST: u32 = 1 << 31;

/// What a mark says. The stream may end before the `data` does.
pub struct Fragment {
    pub data: Range<usize>,
    pub is_last: bool,
}

pub struct Window<R> {
    stream: R,
    /// The bytes that have been read and not yet given up.
    input: BytesMut,
    /// How much of the stream has been read.
    read: usize,
    /// The codec as it is at the start of a record.
    fresh: Codec,
    codec: Codec,
}

impl<R: BufRead> Window<R> {
    pub fn new(stream: R, codec: Codec) -> Self {
        Self { stream, input: BytesMut::new(), read: 0, fresh: codec.clone(), codec }
    }

    /// Takes the next record, trusting the lengths in its marks.
    pub fn take_record(&mut self) -> Result<Option<Bytes>, Error> {
        let start = self.start();
        let placed = |error| codec::shifted(error, start);
        self.codec = self.fresh.clone();
        loop {
            if let Some(record) = self.codec.take_record(&mut self.input).map_err(placed)? {
                return Ok(Some(record));
            }
            if !self.reaches(self.read + 1)? {
                return self.codec.finish(&self.input).map(|()| None).map_err(placed);
            }
        }
    }

    /// The bytes so far of the record that the stream has ended within.
    pub fn unfinished(&self) -> Vec<u8> {
        codec::unfinished(&self.codec, &self.input)
    }

    /// Gives the codec's error if it refuses a record of `size` bytes.
    pub fn check_size(&self, size: usize) -> Result<(), Error> {
        let mark = LAST | u32::try_from(size).unwrap_or(u32::MAX);
        self.fresh.clone().take_record(&mut mark.to_be_bytes()[..].into()).map(drop)
    }

    /// The place of the first byte that has not been given up.
    pub fn start(&self) -> usize {
        self.read - self.input.len()
    }

    /// The place after the last byte that has been read.
    pub fn end(&self) -> usize {
        self.read
    }

    /// Gives up the bytes before `place`, which must have been read.
    pub fn advance_to(&mut self, place: usize) {
        self.input.advance(place.saturating_sub(self.start()));
    }

    /// Reads up to `end`, and says whether the stream is so long.
    pub fn reaches(&mut self, end: usize) -> Result<bool, Error> {
        while self.read < end {
            let more = match self.stream.fill_buf() {
                Ok([]) => return Ok(false),
                Ok(more) => more,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(codec::shifted(error.into(), self.read)),
            };
            self.input.extend_from_slice(more);
            let count = more.len();
            self.stream.consume(count);
            self.read += count;
        }
        Ok(true)
    }

    /// As much of `range` as the stream has.
    pub fn bytes(&mut self, range: Range<usize>) -> Result<&[u8], Error> {
        self.reaches(range.end)?;
        let [from, to] = [range.start, range.end].map(|end| end.min(self.read) - self.start());
        Ok(&self.input[from..to])
    }

    /// Reads the four bytes at `place` as a mark, if the stream has them.
    pub fn fragment(&mut self, place: usize) -> Result<Option<Fragment>, Error> {
        let start = place.saturating_add(MARK);
        let mark = self.bytes(place..start)?.first_chunk().copied().map(u32::from_be_bytes);
        Ok(mark.map(|mark| Fragment {
            data: start..start.saturating_add((mark & !LAST) as usize),
            is_last: mark & LAST != 0,
        }))
    }
}
