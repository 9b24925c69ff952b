//! Opaque data that holds XDR, whose length must be written before it is known.
//!
//! The contents are first written as a *draft*, with a gap for each length that is filled in
//! afterwards. If the draft fits the output's window, that is all. If not, a second draft only records
//! every length, and a third pass writes the data with those. So nesting adds no passes, however deep
//! it is.

use alloc::vec::{self, Vec};

use crate::error::Done;
use crate::layout::{padded, padding};
use crate::{Encoder, Error, length};

/// Where the lengths of opaque data come from.
#[derive(Default)]
pub(crate) enum Lengths {
    /// Nothing has been measured.
    #[default]
    Unknown,
    /// A draft is recording the lengths, in the order in which the data starts.
    Noted(Vec<u32>),
    /// The recorded lengths that have not been written yet.
    Known(vec::IntoIter<u32>),
}

impl Lengths {
    fn noted(&mut self) -> Option<&mut Vec<u32>> {
        if let Self::Noted(noted) = self { Some(noted) } else { None }
    }
}

/// Where opaque data ends that starts at `offset`. `end` says the same of its contents.
#[inline]
pub(crate) fn enclosed_end(offset: usize, end: impl FnOnce(usize) -> usize) -> usize {
    let start = offset.saturating_add(4);
    start.saturating_add(padded(end(start).saturating_sub(start)))
}

type Write<'a> = &'a dyn Fn(&mut Encoder<'_>) -> Done;

impl Encoder<'_> {
    /// Sends what `write` writes as variable-length opaque data of at most `max` bytes.
    ///
    /// `write` may be called more than once, to measure, and must do the same each time.
    ///
    /// # Errors
    ///
    /// If `write` fails, or writes more than `max` bytes.
    pub fn write_opaque(
        &mut self,
        max: u32,
        write: impl Fn(&mut Encoder<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let write: Write = &write;
        let known: Option<u32> = match &mut self.lengths {
            Lengths::Known(lengths) => Some(lengths.next().unwrap_or(0)),
            _ if self.output.is_draft() => None,
            _ => return self.outermost(max, write),
        };
        let index: Option<usize> = self.lengths.noted().map(|noted| {
            noted.push(0);
            noted.len() - 1
        });
        let len = self.contents(known, max, write)?;
        if let Some(place) = self.lengths.noted().and_then(|noted| noted.get_mut(index?)) {
            *place = len;
        }
        Ok(())
    }

    /// Writes opaque data that lies within no other.
    fn outermost(&mut self, max: u32, write: Write) -> Done {
        let mut lengths = Lengths::Unknown;
        let len = loop {
            let mut result = Ok(0);
            let is_kept = self.output.draft(|output| {
                let mut draft = Encoder::new(output);
                draft.lengths = core::mem::take(&mut lengths);
                result = draft.contents(None, max, write);
                lengths = draft.lengths;
                (draft.output, result.is_ok())
            });
            match (result?, &mut lengths) {
                _ if is_kept => return Ok(()),
                (len, Lengths::Noted(_)) => break len,
                _ => lengths = Lengths::Noted(Vec::new()),
            }
        };
        self.lengths =
            Lengths::Known(lengths.noted().map(core::mem::take).unwrap_or_default().into_iter());
        let result = self.contents(Some(len), max, write);
        self.lengths = Lengths::Unknown;
        result.map(drop)
    }

    /// Writes the length, the contents and their padding. If the length is not `known`, this is a
    /// draft, which fills it in afterwards.
    fn contents(&mut self, known: Option<u32>, max: u32, write: Write) -> Result<u32, Error> {
        let start = self.offset();
        let mark = self.output.mark();
        let outer = self.ending.take();
        self.word(known.unwrap_or(0))?;
        let result = write(self);
        let inner = core::mem::replace(&mut self.ending, outer);
        result?;
        let end = self.offset();
        let len = self.offset().wrapping_sub(start).wrapping_sub(4);
        length::check(len, max, start)?;
        if known.is_some_and(|known| known as usize != len) {
            let message = "an impl wrote another length than it had when it was measured";
            return Err(Error::custom(start.wrapping_add(4), message));
        }
        inner.map_or(Ok(()), |ending| ending.check(end))?;
        if known.is_none() {
            self.output.patch(mark, len as u32);
        }
        self.output.put_unpadded(&[0; 3][..padding(len)]).map(|()| len as u32)
    }
}
