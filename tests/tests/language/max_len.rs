//! The option `max_len`. Each expected length is added up from RFC 4506.

use std::marker::PhantomData;

use xdr_core::{XdrDecode, XdrEncode, XdrMaxLen};

mod every {
    xdr_core::include_xdr!(
        "specs/bounded.x",
        max_len, idiomatic, short_names, procedures, views, open(status), bitmap(attrs), extern(stamp = u64),
    );
}

mod importer {
    xdr_core::include_xdr!(
        "specs/bounded_user.x",
        max_len, short_names, import("specs/bounded.x" = super::every), bitmap(attrs), extern(stamp = u64),
    );
}

mod own {
    xdr_core::include_xdr!(
        "specs/bounded.x",
        max_len, views,
        extern(stamp = String, message.data = arrayvec::ArrayVec<u8, 10>, handle.0 = arrayvec::ArrayVec<u8, 3>),
    );
}

mod wrapped {
    xdr_core::include_xdr!(
        "specs/bounded.x",
        extern(stamp = u64, letter.subject = char),
        attribute(letter.subject = #[xdr(with = super::one_char)]),
    );
}

mod one_char {
    use xdr_core::{Decoder, Encoder, Error};

    pub fn encode(char: &char, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.write(&char.to_string())
    }

    pub fn decode(decoder: &mut Decoder<'_>) -> Result<char, Error> {
        decoder.read::<&str>()?.parse().map_err(|why| Error::custom(decoder.offset(), why))
    }
}

#[derive(Debug, Clone, PartialEq, XdrEncode, XdrDecode)]
pub struct Unmeasured(u64);

/// `Of::<T>::LEN` is the constant of a `T`, if it has one.
struct Of<T>(PhantomData<T>);

impl<T: XdrMaxLen> Of<T> {
    const LEN: Option<usize> = Some(T::MAX_LEN);
}

trait Without {
    const LEN: Option<usize> = None;
}

impl<T> Without for Of<T> {}

#[test]
fn each_bounded_type_has_the_constant() {
    use every::*;

    assert_eq!(
        [Handle::MAX_LEN, Levels::MAX_LEN, Result::MAX_LEN, Maybe::MAX_LEN],
        [12, 12, 16, 32]
    );
    assert_eq!([Event::MAX_LEN, Attrs::MAX_LEN, FilesV1Call::MAX_LEN], [24, 24, 36]);
    assert_eq!([Of::<Huge>::LEN, Of::<Vast>::LEN], [None; 2]);
    assert_eq!(importer::Both::MAX_LEN, 40);
    assert_eq!(
        [Of::<Message>::LEN, Of::<Letter>::LEN, Of::<Tree>::LEN, Of::<Entry>::LEN],
        [None; 4]
    );
}

#[test]
fn an_extern_type_decides_for_those_that_hold_it() {
    assert_eq!(
        [Of::<own::Event>::LEN, Of::<own::Letter>::LEN, Of::<own::Result>::LEN],
        [None, Some(32), Some(12)]
    );
}

#[test]
fn the_elements_of_an_extern_in_a_bounded_field_decide_too() {
    macro_rules! with {
        ($name:ident, $($options:tt)*) => {
            mod $name {
                xdr_core::include_xdr!("specs/bounded_items.x", max_len, procedures, $($options)*);
            }
        };
    }

    with!(without, extern(row.cells = Vec<super::Unmeasured>, pick.cells = Box<[super::Unmeasured]>));
    with!(measured, extern(row.cells = Vec<u64>, pick.cells = Box<[u64]>));
    with!(enclosed, extern(row.cells = u64), attribute(row.cells = #[xdr(opaque)]));
    with!(skipped, extern(row.cells = char), attribute(row.cells = #[xdr(skip)]));

    assert_eq!([Of::<without::Row>::LEN, Of::<without::Pick>::LEN], [None; 2]);
    assert_eq!([Of::<without::Table>::LEN, Of::<without::TablesV1Call>::LEN], [None; 2]);
    assert_eq!([measured::Row::MAX_LEN, measured::Pick::MAX_LEN], [68, 24]);
    assert_eq!([enclosed::Row::MAX_LEN, skipped::Row::MAX_LEN], [12, 0]);
}

#[test]
fn a_module_takes_the_place_of_a_fields_bound() {
    let bytes = xdr_tests::words([0, 1, 0x61 << 24]);
    let letter = wrapped::Letter::from_xdr(&bytes).unwrap();
    assert_eq!((letter.subject, letter.to_xdr().unwrap()), ('a', bytes));
}
