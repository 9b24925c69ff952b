//! The types that `count` and `rest` can send without a length of their own.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;

use bytes::{Bytes, BytesMut};

use super::*;
use crate::decode::{ByImpl, ByParts, Extent, Reading, unlink_all};
use crate::impls::{SHARED_COUNTS, elements_end};
use crate::view::check::Checking;
use crate::view::items::Sequences;
use crate::{XdrDecode, XdrEncode, XdrString, XdrView};

#[diagnostic::on_unimplemented(
    message = "`count` and `rest` need a field with any number of elements, and `{Self}` is not one",
    label = "not a string, opaque data or a variable-length array",
    note = "use a type such as `Vec<T>`, `String` or `Bytes`; for an `Option` of one, add `when`",
    note = "a container with a capacity, such as `ArrayVec`, takes only `max`"
)]
pub trait Sequence {
    type Item;
    /// `[Item]`, or `str` if the bytes must be UTF-8.
    type Slice: ?Sized;

    /// The elements, of which only a `VecDeque` has any in the second part.
    fn parts(&self) -> [&[Self::Item]; 2];

    fn length(&self) -> usize {
        self.parts().iter().map(|part| part.len()).sum()
    }

    /// Writes the elements without padding. One that has no bytes is refused, unless it `may_be_empty`.
    fn write(&self, encoder: &mut Encoder<'_>, may_be_empty: bool) -> Done
    where
        Self::Item: XdrEncode,
    {
        let layout = const { &Self::Item::__LAYOUT };
        let [front, back] = self.parts();
        if layout.byte {
            encoder.write_unpadded(Self::Item::__FLAT.bytes(front))?;
            return encoder.write_unpadded(Self::Item::__FLAT.bytes(back));
        } else if back.is_empty() && (may_be_empty || layout.min > 0) {
            return encoder.write_elements(front);
        }
        for (index, item) in front.iter().chain(back).enumerate() {
            let start = encoder.offset();
            item.encode_to(encoder).map_err(|error| error.at_index(index))?;
            if encoder.offset() == start && !may_be_empty {
                return Err(Error::new(ErrorKind::EmptyElement, start).at_index(index));
            }
        }
        Ok(())
    }

    /// Where that ends if it starts at `offset`.
    fn end(&self, offset: usize) -> usize
    where
        Self::Item: XdrEncode,
    {
        match const { Self::Item::__LAYOUT.byte } {
            true => offset.saturating_add(self.length()),
            false => self.parts().iter().fold(offset, |start, part| elements_end(part, start, 0)),
        }
    }
}

macro_rules! sequences {
    ($($([$($generics:tt)*] $ty:ty),* => $item:ty, $slice:ty, |$this:ident| $parts:expr;)*) => {$($(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Sequence for $ty {
            type Item = $item;
            type Slice = $slice;

            #[inline]
            fn parts(&self) -> [&[$item]; 2] {
                let $this = self;
                $parts
            }
        }
    )*)*};
}

sequences! {
    [T] [T], [T] &[T], [T] Vec<T>, [T] Box<[T]>, [T] Rc<[T]>, [T: Clone] Cow<'_, [T]> => T, [T], |items| [items, &[]];
    [T] VecDeque<T> => T, [T], |items| items.as_slices().into();
    [] str, [] &str, [] String, [] Box<str>, [] Rc<str>, [] Cow<'_, str> => u8, str, |text| [text.as_bytes(), &[]];
    [] XdrString, [] BytesMut => u8, [u8], |bytes| [bytes.as_ref(), &[]];
}

#[diagnostic::do_not_recommend]
impl Sequence for Bytes {
    type Item = u8;
    type Slice = [u8];

    fn parts(&self) -> [&[u8]; 2] {
        [self, &[]]
    }

    fn write(&self, encoder: &mut Encoder<'_>, _: bool) -> Done {
        encoder.share_unpadded(self)
    }
}

/// A sequence that can be built from elements that `R` reads.
pub trait Gather<'de, R>: Sized {
    fn gather(decoder: &mut Decoder<'de>, extent: Extent) -> Result<Self, Error>;
}

macro_rules! gathered {
    ($([$($generics:tt)*] $ty:ty, $reading:ty => |$decoder:ident, $extent:ident| $read:expr;)*) => {$(
        impl<$($generics)*> Gather<'de, $reading> for $ty {
            #[inline(always)]
            fn gather($decoder: &mut Decoder<'de>, $extent: Extent) -> Result<Self, Error> {
                $read
            }
        }
    )*};
}

gathered! {
    ['de, T, R: Reading<'de, T>] Vec<T>, R => |decoder, extent| decoder.items_in::<R, T>(extent);
    ['de, T, R: Reading<'de, T>] VecDeque<T>, R => |decoder, extent| decoder.items_in::<R, T>(extent).map(Self::from);
    ['de] String, ByImpl => |decoder, extent| decoder.string_in(extent);
    ['de] XdrString, ByImpl => |decoder, extent| decoder.bytes_in(extent).map(Self::from);
    ['de] Bytes, ByImpl => |decoder, extent| decoder.shared_in(extent);
    ['de] BytesMut, ByImpl => |decoder, extent| decoder.bytes_in(extent).map(|bytes| Bytes::from(bytes).into());
    ['de: 'a, 'a] &'a [u8], ByImpl => |decoder, extent| decoder.slice_in(extent);
    ['de: 'a, 'a] &'a str, ByImpl => |decoder, extent| decoder.str_in(extent);
    ['de: 'a, 'a] Cow<'a, str>, ByImpl => |decoder, extent| match decoder.input.slice() {
        Some(_) => decoder.str_in(extent).map(Cow::Borrowed),
        None => decoder.string_in(extent).map(Cow::Owned),
    };
    ['de: 'a, 'a, T: XdrDecode<'de> + Clone] Cow<'a, [T]>, ByImpl => |decoder, extent| match const { T::__LAYOUT.byte } {
        true if decoder.input.slice().is_some() => decoder.slice_in(extent).map(|bytes| T::__FLAT.slice_of(bytes).into()),
        _ => decoder.items_in::<ByImpl, T>(extent).map(Cow::Owned),
    };
    ['de, P] Cow<'_, str>, ByParts<P> => |decoder, extent| decoder.string_in(extent).map(Cow::Owned);
    ['de, P, T: XdrDecode<'de> + Clone] Cow<'_, [T]>, ByParts<P> => |decoder, extent| decoder.items_in::<ByImpl, T>(extent).map(Cow::Owned);
}

/// `$counts` is the size of the reference counts before the target.
macro_rules! pointer {
    ($pointer:ident, $counts:expr) => {
        gathered! {
            ['de, T, R: Reading<'de, T>] $pointer<[T]>, R => |decoder, extent| {
                let items: Vec<T> = decoder.items_in::<R, T>(extent)?;
                decoder.slice_pointer(items, $counts, |items| unlink_all::<R, T>(items))
            };
            ['de] $pointer<str>, ByImpl => |decoder, extent| {
                decoder.string_in(extent).and_then(|text| decoder.slice_pointer(text, $counts, |_| {}))
            };
        }
    };
}

pointer!(Box, 0);
pointer!(Rc, SHARED_COUNTS);

#[cfg(target_has_atomic = "ptr")]
const _: () = {
    pointer!(Arc, SHARED_COUNTS);
    sequences! {
        [T] Arc<[T]> => T, [T], |items| [items, &[]];
        [] Arc<str> => u8, str, |text| [text.as_bytes(), &[]];
    }
};

/// How the `Slice` of a sequence is checked and viewed.
pub trait SliceView<'a> {
    type Counted;
    type Rest;

    fn check(decoder: &mut Decoder<'a>, extent: Extent) -> Done;
    fn counted(place: Place<'a>, count: usize) -> Result<Self::Counted, Error>;
    fn rest(place: Place<'a>, max: Option<u32>) -> Result<Self::Rest, Error>;
}

impl<'a, T: XdrView<'a>> SliceView<'a> for [T] {
    type Counted = <T::__Sequences as Sequences<'a, T>>::Counted;
    type Rest = <T::__Sequences as Sequences<'a, T>>::Rest;

    #[inline]
    fn check(decoder: &mut Decoder<'a>, extent: Extent) -> Done {
        match extent {
            _ if const { T::__LAYOUT.byte } => decoder.slice_in(extent).map(drop),
            Extent::Count(count) => decoder.check_elements::<T>(count),
            Extent::Rest(max) => decoder.elements_to_end::<Checking<T>, ()>(max).map(drop),
        }
    }

    fn counted(place: Place<'a>, count: usize) -> Result<Self::Counted, Error> {
        T::__Sequences::exactly(place, count)
    }

    fn rest(place: Place<'a>, max: Option<u32>) -> Result<Self::Rest, Error> {
        T::__Sequences::rest(place, max)
    }
}

impl<'a> SliceView<'a> for str {
    type Counted = &'a str;
    type Rest = &'a str;

    fn check(decoder: &mut Decoder<'a>, extent: Extent) -> Done {
        decoder.str_in(extent).map(drop)
    }

    fn counted(place: Place<'a>, count: usize) -> Result<&'a str, Error> {
        place.read(|decoder| decoder.str_in(Extent::Count(count)))
    }

    fn rest(place: Place<'a>, max: Option<u32>) -> Result<&'a str, Error> {
        place.read(|decoder| decoder.str_in(Extent::Rest(max)))
    }
}
