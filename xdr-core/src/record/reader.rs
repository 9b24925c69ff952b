//! Reading records from `std::io`.

use std::io::{ErrorKind, Read};

use bytes::{Bytes, BytesMut};

use super::Codec;
use crate::Error;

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
