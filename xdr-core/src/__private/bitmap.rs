//! What `#[xdr(bitmap)]` calls. A field is known by its index among those on the wire.

use alloc::vec::Vec;

use super::message::Message;
use crate::encode::enclosed_end;
use crate::error::{Done, within};
use crate::{Decoder, Encoder, Error, ErrorKind};

#[derive(Clone, Copy)]
pub struct Bit {
    pub name: &'static str,
    pub number: i128,
    /// Whether the field has a function that wants to see `None` too.
    pub is_validated: bool,
}

/// The bits of one struct.
#[derive(Clone, Copy)]
pub struct Bits<const N: usize> {
    /// The struct's name.
    pub(crate) name: &'static str,
    all: [Bit; N],
    /// Each bit and its field, in the order of the bits.
    order: [(u32, usize); N],
}

impl<const N: usize> Bits<N> {
    pub const fn new(name: &'static str, all: [Bit; N]) -> Self {
        let mut order = [(0, 0); N];
        let mut index = 0;
        while index < N {
            let number = all[index].number as u32;
            let mut place = index;
            while place > 0 && order[place - 1].0 > number {
                order[place] = order[place - 1];
                place -= 1;
            }
            order[place] = (number, index);
            index += 1;
        }
        Self { name, all, order }
    }

    /// Reports the fault of one field's bit, if it has one.
    #[track_caller]
    pub const fn check(&self, index: usize) {
        let Bit { name, number, .. } = self.all[index];
        let mut other = 0;
        while self.all[other].number != number {
            other += 1;
        }
        if number < 0 || number > u32::MAX as i128 {
            Message::new("`bit` is ")
                .number(number)
                .text(", but bits run from 0 to 4294967295")
                .fail();
        } else if other != index {
            let both = Message::new("").code(self.all[other].name).text(" and ").code(name);
            both.text(" both have the bit ")
                .number(number)
                .text("; a bit can choose only one field, so change one of them")
                .fail();
        }
    }

    pub const fn number(&self, index: usize) -> u32 {
        self.all[index].number as u32
    }

    /// The fields that reading and writing have to visit, in their order on the wire.
    #[inline]
    pub(crate) fn visits(&self, present: &[bool; N]) -> impl Iterator<Item = usize> {
        let fields = self.order.iter().map(|&(_, index)| index);
        fields.filter(|&index| present[index] || self.all[index].is_validated)
    }

    #[inline]
    fn words(&self, present: &[bool; N]) -> impl ExactSizeIterator<Item = u32> {
        words(self.order.iter().filter(|(_, index)| present[*index]).map(|&(bit, _)| bit))
    }

    pub fn mask(&self, present: &[bool; N]) -> Vec<u32> {
        self.words(present).collect()
    }

    /// Whether `mask` has the bit of a field.
    #[inline]
    pub fn is_in(&self, index: usize, mask: &[u32]) -> bool {
        crate::bitmap::contains(mask, self.number(index))
    }

    /// Reads the mask, and says which fields it chooses.
    pub(crate) fn read_mask(&self, decoder: &mut Decoder<'_>) -> Result<[bool; N], Error> {
        let mut present = [false; N];
        let mut read = || {
            let count = decoder.length(u32::MAX)?;
            decoder.expect_elements(count, 4)?;
            (0..count).try_for_each(|at| {
                let word: u32 = decoder.fixed()?;
                choose(&self.order, (at, word), decoder.last_word(), |index| present[index] = true)
            })
        };
        within(read(), self.name).map(|()| present)
    }

    /// Reads the mask and then each field into `value`. `read` is told whether the field is there.
    #[inline]
    pub fn read<'de, T>(
        &self,
        decoder: &mut Decoder<'de>,
        value: &mut T,
        read: impl Fn(&mut T, &mut Decoder<'de>, usize, bool) -> Done,
        unlink: impl FnOnce(&mut T),
    ) -> Done {
        let present = self.read_mask(decoder)?;
        let fields = |decoder: &mut Decoder<'de>, _| {
            for index in self.visits(&present) {
                read(value, decoder, index, present[index])?;
            }
            Ok(())
        };
        decoder.enclosed(u32::MAX, false, fields, |()| {}).map_err(|error| {
            unlink(value);
            error.or_within(self.name)
        })
    }

    #[inline]
    pub fn write(
        &self,
        encoder: &mut Encoder<'_>,
        present: &[bool; N],
        write: impl Fn(&mut Encoder<'_>, usize) -> Done,
    ) -> Done {
        let mut words = self.words(present);
        encoder.word(words.len() as u32)?;
        words.try_for_each(|word| encoder.word(word))?;
        let fields = |encoder: &mut Encoder<'_>| {
            self.visits(present).try_for_each(|index| write(encoder, index))
        };
        encoder.write_opaque(u32::MAX, fields).map_err(|error| error.or_within(self.name))
    }

    /// Where the struct ends if it starts at `offset`. `end` says the same of a field.
    #[inline]
    pub fn end(
        &self,
        offset: usize,
        present: &[bool; N],
        end: impl Fn(usize, usize) -> usize,
    ) -> usize {
        let start = offset.saturating_add(4 + 4 * self.words(present).len());
        enclosed_end(start, |start| self.visits(present).fold(start, end))
    }
}

/// The words of the mask that has these `bits`, which are in order, up to the last that is not zero.
#[inline]
pub(crate) fn words(
    bits: impl DoubleEndedIterator<Item = u32> + Clone,
) -> impl ExactSizeIterator<Item = u32> {
    let count: u32 = bits.clone().next_back().map_or(0, |last| last / 32 + 1);
    let mut bits = bits.peekable();
    (0..count).map(move |at| {
        core::iter::from_fn(|| bits.next_if(|bit| bit / 32 == at))
            .fold(0, |word, bit| word | 1 << (bit % 32))
    })
}

/// Calls `found` with the field of each bit in `word`, which is number `at` of a mask and lies at
/// `offset`. `order` has each bit and its field, in the order of the bits.
pub(crate) fn choose(
    order: &[(u32, usize)],
    (at, mut word): (usize, u32),
    offset: usize,
    mut found: impl FnMut(usize),
) -> Done {
    while word != 0 {
        let bit: u64 = at as u64 * 32 + u64::from(word.trailing_zeros());
        match order.binary_search_by_key(&bit, |&(listed, _)| listed.into()) {
            Ok(place) => found(order[place].1),
            Err(_) => return Err(Error::new(ErrorKind::UnknownBit { bit }, offset)),
        }
        word &= word - 1;
    }
    Ok(())
}
