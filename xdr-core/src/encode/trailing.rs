//! A trailing field is read as absent exactly if the data ends before it, so it is written only where
//! that is so. A `rest` field ends as an absent one does.

use crate::decode::End;
use crate::{Encoder, Error, ErrorKind};

/// The field of the present opaque data, or else of the call, that decides where it may end.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    field: &'static str,
    offset: usize,
    /// Why the data must end at the offset. Otherwise a trailing field is there, and it must go on.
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
    /// Notes that the data must `end` here because of `field`, or else that it is a trailing field which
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
            // The data has to end here, so that decides about the earlier field too.
            Some(earlier) if end.is_some() => earlier.check(offset)?,
            _ => {}
        }
        self.ending = Some(Ending { field, offset, end });
        Ok(())
    }
}
