//! Writing records to `std::io`.

use std::io::Write;

use bytes::Buf;

use super::Codec;
use crate::encode::write_all;
use crate::{Chunks, Encoder, Error, XdrEncode};

/// Writes records to a stream, each as one fragment. It does not flush. Large `Bytes` fields go
/// out by vectored writes, without a copy.
///
/// If the stream fails in the middle of a record, as it does on a timeout, the writer keeps the rest
/// and sends it before anything else. The error's offset says how many bytes of the new record went
/// out. If that is 0 the record has not been taken, so write it again. Otherwise do not.
#[derive(Debug)]
pub struct Writer<W> {
    stream: W,
    codec: Codec,
    /// What is left of a record that has been begun.
    pending: Chunks,
}

impl<W: Write> Writer<W> {
    /// A writer with the default limit on a record's size.
    pub fn new(stream: W) -> Self {
        Self::with_codec(stream, Codec::new())
    }

    /// A writer with the limit of `codec`.
    pub fn with_codec(stream: W, codec: Codec) -> Self {
        Self { stream, codec, pending: Chunks::default() }
    }

    /// Writes `value` as one record. A tuple puts several values in one.
    ///
    /// # Errors
    ///
    /// If the value is invalid or too large, in which case none of it is written, or if writing fails.
    pub fn write<T: XdrEncode + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.send_pending()?;
        self.codec.fill(&mut self.pending, value)?;
        // The rest is kept only if the stream has taken some of the record.
        write_all(&mut self.stream, &mut self.pending).inspect_err(|error| {
            if error.offset() == 0 {
                self.pending.clear();
            }
        })
    }

    /// Writes bytes that are already encoded as one record.
    ///
    /// # Errors
    ///
    /// If the record is too large, in which case none of it is written, or if writing fails.
    pub fn write_record(&mut self, record: &[u8]) -> Result<(), Error> {
        struct Encoded<'a>(&'a [u8]);

        impl XdrEncode for Encoded<'_> {
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                encoder.write_unpadded(self.0)
            }
        }

        self.write(&Encoded(record))
    }

    /// Sends the rest of a record that a failed write has begun, if there is one.
    ///
    /// # Errors
    ///
    /// If writing fails. The next call goes on where this one stopped.
    pub fn send_pending(&mut self) -> Result<(), Error> {
        write_all(&mut self.stream, &mut self.pending).map_err(|error| error.at_offset(0))
    }
}

impl<W> Writer<W> {
    /// How many bytes of a begun record [`send_pending`](Self::send_pending) has yet to send.
    pub fn pending(&self) -> usize {
        self.pending.remaining()
    }

    /// The stream.
    pub fn get_ref(&self) -> &W {
        &self.stream
    }

    /// The stream, for instance to flush it.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.stream
    }

    /// Gives the stream back, and drops what is [`pending`](Self::pending).
    pub fn into_inner(self) -> W {
        self.stream
    }
}
