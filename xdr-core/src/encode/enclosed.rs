//! XDR inside opaque data.
//!
//! The length comes first, so the contents are measured before they are written. A pass that only
//! counts skips that, or each level of nesting would double the work.

use super::end_of;
use crate::layout::{padded, padding};
use crate::{Encoder, Error};

/// Where opaque data ends that starts at `offset`. `end` says the same of its contents.
#[inline]
pub fn enclosed_end(offset: usize, end: impl FnOnce(usize) -> usize) -> usize {
    let start = offset.saturating_add(4);
    start.saturating_add(padded(end(start).saturating_sub(start)))
}

impl Encoder<'_> {
    /// Sends what `write` writes as variable-length opaque data of at most `max` bytes.
    ///
    /// `write` is called more than once, to measure, and must do the same each time.
    ///
    /// # Errors
    ///
    /// If `write` fails, or writes more than `max` bytes.
    pub fn write_opaque(
        &mut self,
        max: u32,
        write: impl Fn(&mut Encoder<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.enclosed(max, "", |start| end_of(start, &write), &write)
    }

    /// [`write_opaque`](Self::write_opaque) with a quicker way to find the `end`. The errors that
    /// are not `write`'s get `path`.
    #[inline]
    pub(crate) fn enclosed(
        &mut self,
        max: u32,
        path: &'static str,
        end: impl FnOnce(usize) -> usize,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let start = self.offset().saturating_add(4);
        let expected = (!self.output.is_counting()).then(|| end(start).saturating_sub(start));
        self.word(expected.unwrap_or(0) as u32)?;
        write(self)?;
        self.close(start, expected, max)
            .map_err(|error| if path.is_empty() { error } else { error.within(path) })
    }

    #[inline]
    fn close(&mut self, start: usize, expected: Option<usize>, max: u32) -> Result<(), Error> {
        let len = self.offset().wrapping_sub(start);
        if len as u64 > u64::from(max) {
            return Err(Error::too_long(len, max, start - 4));
        }
        if expected.is_some_and(|expected| expected != len) {
            return Err(Error::custom(
                start,
                "an impl wrote another length than it had when it was measured",
            ));
        }
        self.output.put_unpadded(&[0; 3][..padding(len)])
    }
}
