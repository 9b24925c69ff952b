//! Decodes a [`Container`] with the checks and the errors of a `Vec` or `String`, but without allocating.

#![allow(missing_docs, clippy::missing_errors_doc)]

use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::Container;
use crate::decode::stack::with_room;
use crate::decode::{ByImpl, Countdown, EMPTY_ELEMENT_COST, unlink_all};
use crate::error::Done;
use crate::raw::{swap, text};
use crate::{Decoder, Error, ErrorKind, XdrDecode, XdrView};

/// Fewer numbers are quicker to push one by one.
const MIN_BULK: usize = 16;

/// The smaller of `max` and the capacity of a `C`.
#[inline]
pub fn bound<C: Container>(max: u32) -> u32 {
    u32::try_from(C::CAPACITY).map_or(max, |capacity| capacity.min(max))
}

/// A slice or `str` whose items can be decoded.
#[diagnostic::on_unimplemented(message = "the items of `{Self}` cannot be decoded from XDR")]
pub trait Decodes<'de> {
    type Item;

    fn read<C: Container<Target = Self, Item = Self::Item>>(
        decoder: &mut Decoder<'de>,
        max: u32,
    ) -> Result<C, Error>;

    /// Frees the linked lists within the items.
    fn unlink(&mut self) {}
}

/// A slice or `str` whose items have a view.
#[diagnostic::on_unimplemented(message = "the items of `{Self}` have no XDR view")]
pub trait Views<'a>: Decodes<'a> {
    /// The type of Rust's own with the same view.
    type Like: XdrView<'a>;
}

impl<'a, T: XdrView<'a>> Views<'a> for [T] {
    type Like = Vec<T>;
}

impl Views<'_> for str {
    type Like = String;
}

impl<'de, T: XdrDecode<'de>> Decodes<'de> for [T] {
    type Item = T;

    #[inline]
    fn read<C: Container<Target = Self, Item = Self::Item>>(
        decoder: &mut Decoder<'de>,
        max: u32,
    ) -> Result<C, Error> {
        let count = decoder.length(bound::<C>(max))?;
        let mut container = C::default();
        match fill(decoder, &mut container, count) {
            Ok(()) => Ok(container),
            Err(error) => {
                container.unlink();
                Err(error)
            }
        }
    }

    fn unlink(&mut self) {
        unlink_all::<ByImpl, T>(self);
    }
}

/// What each of `count` items of this `size` counts against the budget. If they cannot lie within the
/// container itself, it must be allocating.
fn cost<C>(count: usize, size: usize) -> usize {
    if count.saturating_mul(size) > size_of::<C>() { size } else { 0 }
}

/// Reads `count` elements into `container`.
fn fill<'de, C, T>(decoder: &mut Decoder<'de>, container: &mut C, count: usize) -> Done
where
    C: Container<Target = [T], Item = T>,
    T: XdrDecode<'de>,
{
    let on_heap = cost::<C>(count, size_of::<T>());
    if const { T::__LAYOUT.byte } {
        let push = |bytes: &[u8]| T::__push_slice(container, T::__FLAT.slice_of(bytes));
        return decoder.each_piece(count, on_heap, push);
    } else if count == 0 {
        return Ok(());
    }
    let min_len = const { T::__LAYOUT.min };
    let cost = T::__LAYOUT.cost(on_heap);
    decoder.expect_elements(count, min_len)?;
    decoder.nested(const { T::__LAYOUT.is_level_among_others() }, |decoder| {
        let mut countdown = Countdown::new(count, EMPTY_ELEMENT_COST.saturating_sub(cost));
        let pushed = if const { T::__LAYOUT.number } && count >= MIN_BULK {
            push_numbers(decoder, container, count, cost)
        } else {
            0
        };
        for index in pushed..count {
            decoder.charge(cost)?;
            countdown.step(decoder, min_len, |decoder| {
                let pushed = with_room!(
                    T = T::__LAYOUT,
                    decoder,
                    T::decode_from(decoder).map(|item| container.push(item))
                );
                pushed.map_err(|error| error.at_index(index))
            })?;
        }
        Ok(())
    })
}

/// Appends as many of `count` numbers as the window and the budget have, and returns how many that was.
/// Nothing here can fail, so the errors are those of the loop that reads the others.
#[inline]
fn push_numbers<'de, C, T>(
    decoder: &mut Decoder<'de>,
    container: &mut C,
    count: usize,
    cost: usize,
) -> usize
where
    C: Container<Item = T>,
    T: XdrDecode<'de>,
{
    /// How many numbers are converted at a time, on the stack.
    const BATCH: usize = 64;

    let width = size_of::<T>();
    let shown = count.min(decoder.input.window().len() / width);
    let Some(balance) = decoder.usage.balance.checked_sub(shown * cost) else { return 0 };
    decoder.usage.balance = balance;
    let bytes: &[u8] = decoder.input.take(shown * width).unwrap_or_default();
    for piece in bytes.chunks(BATCH * width) {
        let Ok(numbers) = T::__FLAT.filled::<BATCH, Infallible>(|memory| {
            swap::fill(memory, piece, width);
            Ok(())
        });
        T::__push_slice(container, &numbers[..piece.len() / width]);
    }
    shown
}

impl<'de> Decodes<'de> for str {
    type Item = char;

    #[inline]
    fn read<C: Container<Target = Self, Item = Self::Item>>(
        decoder: &mut Decoder<'de>,
        max: u32,
    ) -> Result<C, Error> {
        let len = decoder.length(bound::<C>(max))?;
        let start = decoder.offset();
        let mut container = C::default();
        let mut partial = PartialChar::default();
        let mut valid = 0;
        decoder.each_piece(len, cost::<C>(len, 1), |bytes| {
            // Only a piece that starts or ends within a character, or is not UTF-8, is taken apart.
            if let (0, Some(text)) = (partial.len, text::as_str(bytes, bytes.len())) {
                valid += text.len();
                return container.xdr_push_str(text);
            }
            for char in bytes.iter().filter_map(|&byte| partial.push(byte)) {
                valid += char.len_utf8();
                container.push(char);
            }
        })?;
        if valid < len {
            return Err(Error::new(ErrorKind::InvalidUtf8, start.wrapping_add(valid)));
        }
        Ok(container)
    }
}

/// The bytes so far of a character, which may span two of the input's chunks. Bytes that are not UTF-8 stay
/// here for good, so that no character follows them.
#[derive(Default)]
struct PartialChar {
    bytes: [u8; 4],
    len: usize,
}

impl PartialChar {
    /// Adds `byte`, and returns the character if that completes one.
    #[inline]
    fn push(&mut self, byte: u8) -> Option<char> {
        if self.len == 0 && byte.is_ascii() {
            return Some(byte.into());
        }
        *self.bytes.get_mut(self.len)? = byte;
        self.len += 1;
        let char = core::str::from_utf8(&self.bytes[..self.len]).ok()?.chars().next()?;
        self.len = 0;
        Some(char)
    }
}
