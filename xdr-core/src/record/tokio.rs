//! Records through `tokio_util::codec`.

use bytes::{Bytes, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use super::Codec;
use crate::{Error, XdrEncode};

/// Yields whole records. They are not decoded here, because an error would end the stream.
impl Decoder for Codec {
    type Item = Bytes;
    type Error = Error;

    fn decode(&mut self, input: &mut BytesMut) -> Result<Option<Bytes>, Error> {
        self.take_record(input)
    }

    fn decode_eof(&mut self, input: &mut BytesMut) -> Result<Option<Bytes>, Error> {
        match self.take_record(input)? {
            None => self.finish(input).map(|()| None),
            record => Ok(record),
        }
    }
}

/// Sends a reference to a value as one record.
impl<T: XdrEncode + ?Sized> Encoder<&T> for Codec {
    type Error = Error;

    fn encode(&mut self, value: &T, output: &mut BytesMut) -> Result<(), Error> {
        self.put(value, output)
    }
}

/// Sends bytes that are already encoded as one record.
impl Encoder<Bytes> for Codec {
    type Error = Error;

    fn encode(&mut self, record: Bytes, output: &mut BytesMut) -> Result<(), Error> {
        self.put_record(&record, output)
    }
}
