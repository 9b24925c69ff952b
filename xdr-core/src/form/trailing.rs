//! `trailing`: an `Option` that is absent where the data ends.

use super::optional::Presence;
use super::*;
use crate::decode::End;

/// It has the field's path, which the encoder keeps to name the field if the data does not end where it
/// must.
pub struct Trailing(pub Path);

impl Presence for Trailing {
    #[inline]
    fn read(&self, decoder: &mut Decoder<'_>) -> Result<bool, Error> {
        decoder.goes_on_for(End::Trailing)
    }

    fn write(&self, is_present: bool, encoder: &mut Encoder<'_>) -> Done {
        encoder.note_ending(self.0, (!is_present).then_some(End::Trailing)).map_err(|error| {
            match error.kind() {
                ErrorKind::SomeAfterNone => error,
                _ => error.outside_field(),
            }
        })
    }
}
