//! Records over `std::io`.

use std::io::{ErrorKind, Read, Write};

use bytes::{Bytes, BytesMut};

use super::Codec;
use crate::encode::write_all;
use crate::{Error, XdrEncode};

/// The least room that the reader's buffer grows by.
const MIN_GROWTH: usize = 16 << 10;

/// Reads records from a stream. It buffers, so it may read past the record that it returns.
#[derive(Debug)]
pub struct Reader<R> {
    stream: R,
    codec: Codec,
    /// What has been read, and the zeroed room that follows it in the same allocation.
    filled: BytesMut,
    room: BytesMut,
}

impl<R: Read> Reader<R> {
    /// A reader with the default limits.
    pub fn new(stream: R) -> Self {
        Self::with_codec(stream, Codec::new())
    }

    /// A reader with the limits of `codec`.
    pub fn with_codec(stream: R, codec: Codec) -> Self {
        Self { stream, codec, filled: BytesMut::new(), room: BytesMut::new() }
    }

    /// Reads the next record, or returns `None` if the stream ends between records.
    ///
    /// # Errors
    ///
    /// If the stream ends inside a record, a header passes a limit, or reading fails. After an I/O
    /// error, such as a timeout, the next call goes on where this one stopped.
    pub fn read_record(&mut self) -> Result<Option<Bytes>, Error> {
        loop {
            if let Some(record) = self.codec.take_record(&mut self.filled)? {
                return Ok(Some(record));
            }
            if self.room.is_empty() {
                self.grow();
            }
            match self.stream.read(&mut self.room) {
                Ok(0) => return self.codec.finish(&self.filled).map(|()| None),
                Ok(read) => self.filled.unsplit(self.room.split_to(read.min(self.room.len()))),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Error::io(
                        error,
                        self.codec.offset.wrapping_add(self.filled.len()),
                    ));
                }
            }
        }
    }

    /// Makes room in proportion to what has arrived, not to what a header claims.
    fn grow(&mut self) {
        // Once nothing else refers to the allocation, it can be used again.
        self.room = BytesMut::new();
        let len = self.filled.len();
        self.filled.resize(len.saturating_add(len.max(MIN_GROWTH)), 0);
        self.room = self.filled.split_off(len);
    }
}

impl<R> Reader<R> {
    /// The stream.
    pub fn get_ref(&self) -> &R {
        &self.stream
    }

    /// The stream. Reading from it would take bytes away from this reader.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.stream
    }

    /// The stream, and what has been read from it beyond the last whole fragment.
    pub fn into_parts(self) -> (R, Bytes) {
        (self.stream, self.filled.freeze())
    }
}

/// Writes records to a stream, each as one fragment and in one piece. It does not flush.
#[derive(Debug)]
pub struct Writer<W> {
    stream: W,
    codec: Codec,
    buffer: BytesMut,
}

impl<W: Write> Writer<W> {
    /// A writer with the default limit on a record's size.
    pub fn new(stream: W) -> Self {
        Self::with_codec(stream, Codec::new())
    }

    /// A writer with the limit of `codec`.
    pub fn with_codec(stream: W, codec: Codec) -> Self {
        Self { stream, codec, buffer: BytesMut::new() }
    }

    /// Writes `value` as one record. A tuple puts several values in one.
    ///
    /// # Errors
    ///
    /// If the value is invalid or too large, in which case nothing is written, or if writing fails.
    pub fn write<T: XdrEncode + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.buffer.clear();
        self.codec.put(value, &mut self.buffer)?;
        write_all(&mut self.stream, &self.buffer)
    }

    /// Writes bytes that are already encoded as one record.
    ///
    /// # Errors
    ///
    /// If the record is too large, in which case nothing is written, or if writing fails.
    pub fn write_record(&mut self, record: &[u8]) -> Result<(), Error> {
        self.buffer.clear();
        self.codec.put_record(record, &mut self.buffer)?;
        write_all(&mut self.stream, &self.buffer)
    }
}

impl<W> Writer<W> {
    /// The stream.
    pub fn get_ref(&self) -> &W {
        &self.stream
    }

    /// The stream, for instance to flush it.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.stream
    }

    /// Gives the stream back.
    pub fn into_inner(self) -> W {
        self.stream
    }
}
