//! Refuses to write a value that would be read back as another.
//!
//! A `trailing` field is read as absent exactly if the data ends before it. So nothing may follow an
//! absent one, and a present one must have bytes. Nothing may follow a `rest` field either. Only later
//! writes can show such a mistake, so the encoder remembers the field and checks it when the data ends.

use crate::decode::End;
use crate::{Encoder, Error, ErrorKind};

/// The last such field in the present opaque data, or else in the whole call.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    field: &'static str,
    offset: usize,
    /// The kind of field that needs the data to end at the offset. `None` is a trailing field that is
    /// present, after which the data must go on.
    end: Option<End>,
}

impl Ending {
    /// Refuses data that ends at `last`, unless this field allows that.
    #[cold]
    pub(super) fn check(self, last: usize) -> Result<(), Error> {
        let Self { field, offset, end } = self;
        let kind: ErrorKind = match (end, last == offset) {
            (Some(end), false) => ErrorKind::BytesAfterNone { field, is_rest: end == End::Rest },
            (None, true) => ErrorKind::EmptySome { field },
            _ => return Ok(()),
        };
        Err(Error::new(kind, offset))
    }
}

impl Encoder<'_> {
    /// Records that `field` needs the data to `end` here. Without an `end`, it is a trailing field that
    /// starts here.
    pub(crate) fn note_ending(
        &mut self,
        field: &'static str,
        end: Option<End>,
    ) -> Result<(), Error> {
        let offset = self.offset();
        match self.ending {
            Some(earlier) if earlier.end.is_some() && end.is_none() => {
                earlier.check(offset)?;
                return Err(Error::new(ErrorKind::SomeAfterNone, offset));
            }
            // The data will end here, so the earlier field can be checked now.
            Some(earlier) if end.is_some() => earlier.check(offset)?,
            _ => {}
        }
        self.ending = Some(Ending { field, offset, end });
        Ok(())
    }
}
