//! A trailing field is read as absent exactly if the data ends before it, so it is written only where
//! that is so. A `rest` field ends as an absent one does.

use crate::{Encoder, Error, ErrorKind};

/// The trailing field of the present opaque data, or else of the call, that decides where it may end.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    field: &'static str,
    offset: usize,
    is_absent: bool,
    is_rest: bool,
}

impl Ending {
    #[cold]
    pub(super) fn check(self, end: usize) -> Result<(), Error> {
        let Self { field, offset, is_absent, is_rest } = self;
        match (is_absent, end == offset) {
            (true, false) => Err(Error::new(ErrorKind::BytesAfterNone { field, is_rest }, offset)),
            (false, true) => Err(Error::new(ErrorKind::EmptySome { field }, offset)),
            _ => Ok(()),
        }
    }
}

impl Encoder<'_> {
    /// Notes that the trailing `field` lies here.
    pub(crate) fn trailing(&mut self, field: &'static str, is_absent: bool) -> Result<(), Error> {
        let offset = self.offset();
        match self.ending {
            Some(earlier) if earlier.is_absent && !is_absent => {
                earlier.check(offset)?;
                return Err(Error::new(ErrorKind::SomeAfterNone, offset));
            }
            // The data has to end here, so that decides about the earlier field too.
            Some(earlier) if is_absent => earlier.check(offset)?,
            _ => {}
        }
        self.ending = Some(Ending { field, offset, is_absent, is_rest: false });
        Ok(())
    }

    /// Notes that the `rest` field, and so the data, ends here.
    pub(crate) fn end_after_rest(&mut self, field: &'static str) -> Result<(), Error> {
        self.trailing(field, true)?;
        self.ending.iter_mut().for_each(|ending| ending.is_rest = true);
        Ok(())
    }
}
