//! `when`: an `Option` that is there if an expression is true.

use super::expression::{Evaluated, failed};
use super::optional::Presence;
use super::*;

pub struct When<E>(pub E);

impl<E: Fn() -> Evaluated<bool>> Presence for When<E> {
    #[inline]
    fn read(&self, decoder: &mut Decoder<'_>) -> Result<bool, Error> {
        self.0().map_err(|reason| failed(reason, decoder.offset()))
    }

    #[inline]
    fn write(&self, is_some: bool, encoder: &mut Encoder<'_>) -> Done {
        match self.0() {
            Ok(is_true) if is_true == is_some => Ok(()),
            Ok(_) => Err(Error::new(ErrorKind::WrongPresence { is_some }, encoder.offset())),
            Err(reason) => Err(failed(reason, encoder.offset())),
        }
    }
}
