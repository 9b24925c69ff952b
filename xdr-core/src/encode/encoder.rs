//! The encoder.

use core::fmt;

use bytes::Bytes;

use super::enclosed::Lengths;
use super::trailing::Ending;
use crate::layout::padding;
use crate::length::{self, Seal};
use crate::raw::output::{self, Output};
use crate::raw::wide::MIN_COUNT;
use crate::{Error, HasLength, XdrEncode, XdrEnum};

/// Fewer bytes are quicker to copy than to send as a piece of their own.
const MIN_SHARED: usize = 2 << 10;

/// The output of [`XdrEncode::encode_to`].
pub struct Encoder<'a> {
    pub(crate) output: Output<'a>,
    pub(super) lengths: Lengths,
    pub(super) ending: Option<Ending>,
    /// Whether the union that is written next leaves its discriminant out.
    pub(crate) omits_case: bool,
}

/// Adapts `write`, which takes an [`Encoder`], to the functions of `raw`, which know only an output.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn on_output(
    write: impl Fn(&mut Encoder<'_>) -> Result<(), Error> + Copy,
) -> impl output::Write + Copy {
    fn typed<F: for<'a> Fn(Output<'a>) -> (Output<'a>, Result<(), Error>)>(closure: F) -> F {
        closure
    }

    typed(
        #[cfg_attr(not(debug_assertions), inline(always))]
        move |output| {
            let mut encoder = Encoder::new(output);
            let mut result = write(&mut encoder);
            if encoder.ending.is_some() && result.is_ok() {
                result = encoder.ending.map_or(Ok(()), |ending| ending.check(encoder.offset()));
            }
            (encoder.output, result)
        },
    )
}

/// Writes a type whose layout is fixed.
#[doc(hidden)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_fixed<T: XdrEncode + ?Sized>(
    value: &T,
    encoder: &mut Encoder<'_>,
) -> Result<(), Error> {
    encoder.output.put(const { T::__LAYOUT.min }, |bytes| value.__encode_fixed(bytes))
}

impl<'a> Encoder<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(output: Output<'a>) -> Self {
        Self { output, lengths: Lengths::Unknown, ending: None, omits_case: false }
    }

    /// Writes a value.
    ///
    /// # Errors
    ///
    /// If the value is invalid or the output is full.
    #[inline]
    pub fn write<T: XdrEncode + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        value.encode_to(self)
    }

    /// Writes a string, opaque data or an array of at most `max` bytes or elements.
    ///
    /// # Errors
    ///
    /// As for [`write`](Self::write), and if the length exceeds `max`.
    #[inline]
    pub fn write_max<T>(&mut self, value: &T, max: u32) -> Result<(), Error>
    where
        T: XdrEncode + HasLength + ?Sized,
    {
        value.__check_length(max, self.offset(), Seal)?;
        value.encode_to(self)
    }

    /// Writes `items` with no count before them.
    ///
    /// Numbers are written in bulk, and `u8` as opaque data with its padding.
    ///
    /// # Errors
    ///
    /// As for [`write`](Self::write).
    #[inline]
    pub fn write_elements<T: XdrEncode>(&mut self, items: &[T]) -> Result<(), Error> {
        if const { T::__LAYOUT.byte } {
            self.output.put_padded(T::__FLAT.bytes(items))
        } else if const { T::__FLAT.width() > 0 } {
            self.output.put_numbers(T::__FLAT.bytes(items), T::__FLAT.width())
        } else {
            self.elements(items)
        }
    }

    /// Writes `bytes` with no length and no padding. What follows need not start at a multiple of four.
    ///
    /// # Errors
    ///
    /// If the output is full.
    #[inline]
    pub fn write_unpadded(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.output.put_unpadded(bytes)
    }

    /// Writes a union's arm without its discriminant, which travels elsewhere.
    ///
    /// # Errors
    ///
    /// As for [`write`](Self::write).
    #[inline]
    pub fn write_arm<U: XdrEncode + XdrEnum>(&mut self, union: &U) -> Result<(), Error> {
        if const { U::__LAYOUT.is_word() } {
            return Ok(());
        } else if const { !U::__LAYOUT.union } {
            return Err(Error::no_arms(self.offset()));
        }
        self.omits_case = true;
        union.encode_to(self).inspect_err(|_| self.omits_case = false)
    }

    /// How many bytes of the outermost value have been written.
    #[inline]
    pub fn offset(&self) -> usize {
        self.output.offset()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn word(&mut self, word: u32) -> Result<(), Error> {
        write_fixed(&word, self)
    }

    /// Writes the length of a string, opaque data or an array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn length(&mut self, length: usize) -> Result<(), Error> {
        length::check(length, u32::MAX, self.offset())?;
        self.word(length as u32)
    }

    /// Writes an array with its count. A few numbers, such as a caller's groups, do not repay a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn counted<T: XdrEncode>(&mut self, items: &[T]) -> Result<(), Error> {
        if const { T::__LAYOUT.number } && items.len() < MIN_COUNT {
            self.word(items.len() as u32)?;
            return items.iter().try_for_each(|item| write_fixed(item, self));
        }
        self.counted_at_any_length(items)
    }

    #[inline(never)]
    fn counted_at_any_length<T: XdrEncode>(&mut self, items: &[T]) -> Result<(), Error> {
        self.length(items.len())?;
        self.write_elements(items)
    }

    #[inline]
    pub(crate) fn opaque(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if u32::try_from(bytes.len()).is_ok() && self.output.try_put_counted(bytes) {
            return Ok(());
        }
        self.opaque_across(bytes)
    }

    #[inline]
    pub(crate) fn shareable(&mut self, bytes: &Bytes) -> Result<(), Error> {
        if bytes.len() < MIN_SHARED { self.opaque(bytes) } else { self.shared(bytes) }
    }

    pub(crate) fn share_unpadded(&mut self, bytes: &Bytes) -> Result<(), Error> {
        if bytes.len() < MIN_SHARED {
            self.write_unpadded(bytes)
        } else {
            self.output.put_shared(bytes)
        }
    }

    fn shared(&mut self, bytes: &Bytes) -> Result<(), Error> {
        self.length(bytes.len())?;
        self.output.put_shared(bytes)?;
        self.output.put_unpadded(&[0; 3][..padding(bytes.len())])
    }

    #[cold]
    fn opaque_across(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.counted_at_any_length(bytes)
    }

    fn elements<T: XdrEncode>(&mut self, items: &[T]) -> Result<(), Error> {
        let mut index: usize = 0;
        while let Some(item) = items.get(index) {
            if let Err(error) = item.encode_to(self) {
                return Err(error.at_index(index));
            }
            index += 1;
            if const { T::__LAYOUT.is_bulk() } && items.len() - index >= MIN_COUNT {
                index += self.output.put_each(
                    &items[index..],
                    || const { T::__LAYOUT.min },
                    T::__encode_fixed,
                );
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Encoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
