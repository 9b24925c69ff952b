//! The records of a stream. In a capture, zeros may stand where packets were lost.

use std::io::{self, BufRead};

use xdr_core::bytes::{Buf, Bytes, BytesMut};
use xdr_core::record::Codec;
use xdr_core::{__for_command as codec, Error};

use crate::rpc::Conversation;

const MARK: usize = 4;
const LAST: u32 = 1 << 31;
/// The length of the shortest header of RPC, and of the longest.
const MIN_HEADER: usize = 20;
const MAX_HEADER: usize = 840;

pub enum Found {
    Record(Bytes),
    /// A gap in the record at `offset`, from which `skipped` bytes lead to the next message or to the end.
    Gap {
        offset: usize,
        skipped: usize,
        is_last: bool,
    },
}

pub struct Records<R> {
    stream: R,
    input: BytesMut,
    /// How much of the stream has been read.
    read: usize,
    codec: Codec,
    /// The codec as it is at the start of a stream, and the offset at which `codec` was so.
    restart: (Codec, usize),
}

impl<R: BufRead> Records<R> {
    pub fn new(stream: R, codec: Codec) -> Self {
        Self { stream, input: BytesMut::new(), read: 0, restart: (codec.clone(), 0), codec }
    }

    /// Gaps are looked for only in a `conversation`, which can tell where a message starts.
    pub fn next(&mut self, conversation: Option<&Conversation>) -> Result<Option<Found>, Error> {
        let (start, mut has_zeros): (usize, bool) = (self.offset(), false);
        loop {
            if let Some(conversation) = conversation {
                // Zeros are also the marks of empty fragments. They are taken as those if they are too few
                // to hide a message, and what follows them makes sense.
                let zeros: usize = self.zero_marks()?;
                let is_first: bool = zeros > 0 && self.offset() == start;
                if zeros > MIN_HEADER || (is_first && !self.has_message(zeros, conversation)?) {
                    return self.pass_gap(start, conversation).map(Some);
                }
                has_zeros |= zeros > 0;
            }
            // The codec gets one fragment at a time, so that each mark is looked at first.
            let inner: Option<usize> = self.inner_fragment();
            let taken: Result<Option<Bytes>, Error> = match inner {
                Some(end) => self.codec.take_record(&mut self.input.split_to(end)),
                None => self.codec.take_record(&mut self.input),
            };
            let end: Result<(), Error> = match (taken, conversation) {
                (Ok(Some(record)), _) => return Ok(Some(Found::Record(record))),
                (Ok(None), _) if inner.is_some() || self.fill(self.input.len() + 1)? => continue,
                (Ok(None), _) => self.codec.finish(&self.input),
                (Err(_), Some(conversation)) if has_zeros => {
                    return self.pass_gap(start, conversation).map(Some);
                }
                (Err(error), _) => Err(error),
            };
            return end.map(|()| None).map_err(|error| codec::shifted(error, self.restart.1));
        }
    }

    /// The bytes so far of the record that the stream has ended within.
    pub fn unfinished(&self) -> Vec<u8> {
        codec::unfinished(&self.codec, &self.input)
    }

    fn offset(&self) -> usize {
        self.read - self.input.len()
    }

    /// Reads until `input` has `len` bytes, and says whether the stream was so long.
    fn fill(&mut self, len: usize) -> Result<bool, Error> {
        while self.input.len() < len {
            let more: &[u8] = match self.stream.fill_buf() {
                Ok([]) => return Ok(false),
                Ok(more) => more,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(codec::shifted(error.into(), self.read)),
            };
            self.input.extend_from_slice(more);
            let count: usize = more.len();
            self.stream.consume(count);
            self.read += count;
        }
        Ok(true)
    }

    /// The end of the fragment that starts `input`, if it is all there and not the last of its record.
    fn inner_fragment(&self) -> Option<usize> {
        let mark: u32 = u32::from_be_bytes(*self.input.first_chunk()?);
        (mark < LAST).then(|| MARK + mark as usize).filter(|&end| end <= self.input.len())
    }

    /// The length of the zero words that start `input`, counted until they could hide a message.
    fn zero_marks(&mut self) -> Result<usize, Error> {
        let mut zeros: usize = 0;
        while zeros <= MIN_HEADER
            && self.fill(zeros + MARK)?
            && self.input[zeros..][..MARK] == [0; MARK]
        {
            zeros += MARK;
        }
        Ok(zeros)
    }

    /// Whether a record that the `conversation` expects starts at `place` in `input`.
    fn has_message(&mut self, place: usize, conversation: &Conversation) -> Result<bool, Error> {
        if !self.fill(place + MARK + MIN_HEADER)? {
            return Ok(false);
        }
        let mut words: &[u8] = &self.input[place..];
        let (mark, _xid, kind) = (words.get_u32(), words.get_u32(), words.get_u32());
        let (len, is_last) = ((mark & !LAST) as usize, mark & LAST != 0);
        // Any small number looks like the mark of a first fragment, so that must be of whole words.
        if len < MIN_HEADER || kind > 1 || !(is_last || len % 4 == 0) {
            return Ok(false);
        }
        let end: usize = place + MARK + len.min(MAX_HEADER);
        self.fill(end)?;
        let header: &[u8] = &self.input[place + MARK..end.min(self.input.len())];
        let is_allowed =
            || self.restart.0.clone().take_record(&mut self.input[place..][..MARK].into()).is_ok();
        Ok(conversation.expects(header) && is_allowed())
    }

    /// Goes on to the next message after a gap in the record at `offset`.
    fn pass_gap(&mut self, offset: usize, conversation: &Conversation) -> Result<Found, Error> {
        while self.fill(1)? && !self.has_message(0, conversation)? {
            self.input.advance(1);
        }
        (self.codec, self.restart.1) = (self.restart.0.clone(), self.offset());
        Ok(Found::Gap { offset, skipped: self.offset() - offset, is_last: self.input.is_empty() })
    }
}
