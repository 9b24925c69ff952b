//! The records of an RPC conversation. In a capture, zeros may stand where packets were lost.
//!
//! A *mark* is the word before each fragment, which has its length. A record is read by following its marks.
//! Where that fails, the next message is looked for.
//! The search starts just after the record's start, so that a false length hides nothing.

use std::io::BufRead;
use std::ops::Range;

use xdr_core::Error;
use xdr_core::bytes::Bytes;

use super::rpc::{Rpc, Verdict};
use super::search::{Signs, header, signs};
use super::walk::Walker;
use super::window::{MARK, Window};
use crate::rpc::{Conversation, header_len};

/// The length of the shortest message with its mark. A shorter run of zeros cannot hide a whole message, so it
/// is read as empty fragments.
const MIN_RECORD: usize = 24;
/// The most empty fragments within a record, as in the library's codec.
const MAX_EMPTY: usize = 1000;
/// The work on records that prove false is kept within this multiple of the stream's length.
const MAX_WASTE: usize = 64;
/// Work is counted in bytes that are copied. Following one mark counts as this many.
const MARK_WORK: usize = 32;

pub enum Found {
    /// A whole record. `hole` is a run of empty fragments in it that is long enough to be lost packets.
    Record { bytes: Bytes, hole: Option<Range<usize>> },
    /// The record at `offset` has failed, and `skipped` bytes lead to the next message or to the end.
    Gap { cause: Cause, offset: usize, skipped: usize, is_last: bool },
}

pub enum Cause {
    Zeros,
    TooLarge(Error),
    FalseLength,
}

/// What comes of reading a record as it stands.
enum Reading {
    Record {
        bytes: Bytes,
        hole: Option<Range<usize>>,
        end: usize,
    },
    /// The stream ends here, or within this record.
    End,
    /// The next message lies at `search_from` or later.
    Failed {
        cause: Cause,
        search_from: usize,
    },
}

/// Where the marks of a record lead.
#[derive(Default)]
struct Layout {
    /// The data of each fragment, but for the empty ones that are not last.
    parts: Vec<Range<usize>>,
    size: usize,
    empty_fragments: usize,
    /// The longest run of empty fragments.
    zeros: Range<usize>,
    /// The end of the last fragment that is all there.
    end: usize,
}

/// Why the marks of a record lead to no end.
enum Break {
    CutShort,
    Refused(Cause),
}

pub struct Records<R> {
    pub window: Window<R>,
    /// The work so far on records that proved false, in bytes.
    waste: usize,
}

impl<R: BufRead> Records<R> {
    pub fn new(window: Window<R>) -> Self {
        Self { window, waste: 0 }
    }

    /// Gaps are looked for only with `rpc`, since nothing else tells where a message starts.
    pub fn next(&mut self, rpc: Option<&mut Rpc>, body: &Walker) -> Result<Option<Found>, Error> {
        let Some(rpc) = rpc else { return self.take_plain() };
        let offset = self.window.start();
        let mut place = self.pass_zeros()?;
        let zeros = place - offset;
        let mut failure = (zeros >= MIN_RECORD).then_some(Cause::Zeros);
        loop {
            match self.read(place, failure.is_some(), rpc, body)? {
                Reading::Record { bytes, hole, end } if failure.is_none() => {
                    self.window.advance_to(end);
                    return Ok(Some(Found::Record { bytes, hole }));
                }
                Reading::End if failure.is_none() && zeros == 0 => return self.take_plain(),
                // The gap is reported first, and the next call reads this again.
                Reading::Record { .. } | Reading::End => break,
                Reading::Failed { cause, search_from } => {
                    failure.get_or_insert(if zeros > 0 { Cause::Zeros } else { cause });
                    place = self.pass_to_message(search_from, place, &rpc.conversation)?;
                }
            }
        }
        self.window.advance_to(place);
        Ok(Some(Found::Gap {
            cause: failure.unwrap_or(Cause::Zeros),
            offset,
            skipped: place - offset,
            is_last: !self.window.reaches(place + 1)?,
        }))
    }

    fn take_plain(&mut self) -> Result<Option<Found>, Error> {
        Ok(self.window.take_record()?.map(|bytes| Found::Record { bytes, hole: None }))
    }

    /// Goes past the empty fragments that come next, and returns the place after them.
    fn pass_zeros(&mut self) -> Result<usize, Error> {
        let mut place = self.window.start();
        while self.window.bytes(place..place + MARK)? == [0; MARK] {
            // A gap may have any length, so the next true mark may start in its last three zeros.
            self.window.advance_to(place + 1);
            place += MARK;
        }
        Ok(place)
    }

    /// Goes on to a message other than the one that has `failed`, or to the end, and returns its place.
    fn pass_to_message(
        &mut self,
        mut place: usize,
        failed: usize,
        conversation: &Conversation,
    ) -> Result<usize, Error> {
        while self.window.reaches(place + 1)?
            && (place == failed || signs(&mut self.window, place, conversation)? == Signs::None)
        {
            place += 1;
            self.window.advance_to(place);
        }
        self.window.advance_to(place);
        Ok(place)
    }

    fn follow_marks(&mut self, place: usize) -> Result<(Layout, Option<Break>), Error> {
        let mut layout = Layout { end: place, ..Layout::default() };
        while let Some(fragment) = self.window.fragment(layout.end)? {
            layout.size = layout.size.saturating_add(fragment.data.len());
            if let Err(error) = self.window.check_size(layout.size) {
                return Ok((layout, Some(Break::Refused(Cause::TooLarge(error)))));
            }
            if !self.window.reaches(fragment.data.end)? {
                break;
            }
            layout.end = fragment.data.end;
            if fragment.is_last || !fragment.data.is_empty() {
                layout.parts.push(fragment.data);
            } else {
                let run = layout.parts.last().map_or(place, |part| part.end)..layout.end;
                layout.zeros = std::cmp::max_by_key(layout.zeros, run, Range::len);
                layout.empty_fragments += 1;
            }
            if fragment.is_last {
                return Ok((layout, None));
            } else if layout.empty_fragments > MAX_EMPTY {
                return Ok((layout, Some(Break::Refused(Cause::Zeros))));
            }
        }
        Ok((layout, Some(Break::CutShort)))
    }

    /// Reads the record at `place` by its marks. The window keeps those bytes, in case they must be searched.
    fn read(
        &mut self,
        place: usize,
        is_after_gap: bool,
        rpc: &mut Rpc,
        body: &Walker,
    ) -> Result<Reading, Error> {
        let (layout, broken) = self.follow_marks(place)?;
        let mut work = MARK_WORK * (layout.parts.len() + layout.empty_fragments);
        // A gap joins two messages only if it covers the last mark of one and the start of the other. A
        // shorter run of zeros is therefore harmless.
        let hole = Some(layout.zeros.clone()).filter(|zeros| zeros.len() > MIN_RECORD);
        let cause = match broken {
            Some(Break::Refused(cause)) => cause,
            Some(Break::CutShort) => {
                let is_gap = hole.is_some() || (is_after_gap && self.is_debris(place)?);
                if !is_gap && !self.has_message(place, usize::MAX, &rpc.conversation)? {
                    return Ok(Reading::End);
                }
                Cause::FalseLength
            }
            None => {
                let bytes = self.join(&layout)?;
                work += bytes.len();
                let is_debris = is_after_gap && header_len(&bytes).is_none();
                // So many zeros could hide the end of one message and the start of the next. What is
                // left of the two would decode well, as a message that nobody has sent.
                let may_be_two = 2 * layout.zeros.len() >= layout.end - place;
                let is_false = is_debris || (hole.is_some() && may_be_two);
                if !is_false && !self.hides_message(place, &layout, &bytes, rpc, body)? {
                    return Ok(Reading::Record { bytes, hole, end: layout.end });
                }
                Cause::FalseLength
            }
        };
        // Records can be crafted to overlap, so that each would be read to the end of them all.
        let is_affordable = self.waste.saturating_add(work) / MAX_WASTE <= self.window.end();
        self.waste = self.waste.saturating_add(if is_affordable { work } else { 0 });
        Ok(Reading::Failed {
            cause: if layout.zeros.is_empty() { cause } else { Cause::Zeros },
            search_from: if is_affordable { self.window.start() } else { layout.end },
        })
    }

    /// Whether there are bytes at `place`, but no header.
    fn is_debris(&mut self, place: usize) -> Result<bool, Error> {
        Ok(self.window.reaches(place + 1)? && header(&mut self.window, place)?.is_none())
    }

    fn join(&mut self, layout: &Layout) -> Result<Bytes, Error> {
        let mut bytes = Vec::with_capacity(layout.size);
        for part in &layout.parts {
            bytes.extend_from_slice(self.window.bytes(part.clone())?);
        }
        Ok(bytes.into())
    }

    /// Whether a message starts before `end`, other than at `place`.
    fn has_message(
        &mut self,
        place: usize,
        end: usize,
        conversation: &Conversation,
    ) -> Result<bool, Error> {
        for other in self.window.start()..end {
            if !self.window.reaches(other + 1)? {
                break;
            }
            if other != place && signs(&mut self.window, other, conversation)? != Signs::None {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the record at `place` is false, because another message starts within it. A true message may
    /// hold such bytes as its data. So the better the record decodes, the clearer that other message must be.
    fn hides_message(
        &mut self,
        place: usize,
        layout: &Layout,
        bytes: &[u8],
        rpc: &mut Rpc,
        body: &Walker,
    ) -> Result<bool, Error> {
        let Some(header) = header_len(bytes) else {
            return self.has_message(place, layout.end, &rpc.conversation);
        };
        match rpc.judge(body, bytes) {
            Verdict::Right => Ok(false),
            // Zeros can only shorten a length, so a lone mark is trusted unless the body proves it wrong.
            Verdict::Unknown if layout.parts.len() == 1 => Ok(false),
            Verdict::Unknown if layout.zeros.len() <= MIN_RECORD => {
                for other in layout.place_of(header)..layout.end {
                    let signs = signs(&mut self.window, other, &rpc.conversation)?;
                    // The record's own last mark also looks like that of a single fragment, so it is no sign.
                    if signs == Signs::Expected
                        || (signs == Signs::Single && !layout.has_mark_at(other))
                    {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => self.has_message(place, layout.end, &rpc.conversation),
        }
    }
}

impl Layout {
    /// The place in the stream after the first `len` bytes of the record.
    fn place_of(&self, mut len: usize) -> usize {
        for part in &self.parts {
            if len <= part.len() {
                return part.start + len;
            }
            len -= part.len();
        }
        self.end
    }

    fn has_mark_at(&self, place: usize) -> bool {
        self.parts.binary_search_by_key(&(place + MARK), |part| part.start).is_ok()
    }
}
