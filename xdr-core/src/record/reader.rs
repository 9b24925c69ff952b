//! Reading records from `std::io`.

use std::io::{ErrorKind, Read};

use bytes::{Bytes, BytesMut};

use super::sizing::MIN_ROOM;
use super::{Codec, move_to};
use crate::Error;

/// The most that is zeroed for one read. That much is still in the cache when the read overwrites it.
const MAX_READ: usize = 256 << 10;

/// Reads records from a stream. It buffers, so it may read past the record that it returns.
#[derive(Debug)]
pub struct Reader<R> {
    stream: R,
    codec: Codec,
    /// What has been read, and the room that follows it in the same allocation.
    filled: BytesMut,
    room: BytesMut,
}

impl<R: Read> Reader<R> {
    /// A reader with the default limits.
    pub fn new(stream: R) -> Self {
        Self::with_codec(stream, Codec::new())
    }

    /// A reader with the limits of `codec`.
    pub fn with_codec(stream: R, mut codec: Codec) -> Self {
        codec.sizing.start(MIN_ROOM);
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
            let record = self.codec.take_in_place(&mut self.filled)?;
            let capacity = self.filled.len() + self.room.capacity();
            if let Some(capacity) =
                self.codec.next_capacity(record.is_some(), &self.filled, capacity)
            {
                move_to(BytesMut::with_capacity(capacity), &mut self.filled);
                self.room = self.filled.split_off(self.filled.len());
            }
            if record.is_some() {
                return Ok(record);
            }
            if self.room.is_empty() {
                self.make_room();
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

    /// `Read` needs initialised memory, so this zeroes the next part of the buffer. If there is none, the
    /// buffer grows in proportion to what has arrived, and not to what a header claims.
    fn make_room(&mut self) {
        if self.room.capacity() == 0 {
            // Once nothing else refers to the allocation, it can be used again.
            self.room = BytesMut::new();
            let len = self.filled.len();
            self.filled.reserve(len.max(MIN_ROOM));
            self.room = self.filled.split_off(len);
        }
        self.room.resize(self.room.capacity().min(MAX_READ), 0);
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
