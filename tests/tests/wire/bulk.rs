//! The quick ways through text and through arrays of plain elements, at each length that changes the way.

use std::fmt::Debug;

use xdr_core::{ErrorKind, XdrDecode, XdrDecodeOwned, XdrEncode, XdrView};
use xdr_tests::buffers::{Chunks, ChunksMut};
use xdr_tests::words;

/// A string, and then so many bytes that are not ASCII.
fn text_before(text: &[u8], following: usize) -> Vec<u8> {
    let padding = vec![0; text.len().wrapping_neg() % 4];
    [&words([text.len() as u32]), text, &padding, &vec![0xff; following]].concat()
}

#[test]
fn every_byte_of_a_string_is_checked_and_none_after_it() {
    for (len, following) in (0..=70).flat_map(|len| [0, 4, 60, 64, 80].map(|more| (len, more))) {
        let text = "a".repeat(len);
        let bytes = text_before(text.as_bytes(), following);
        assert_eq!(<&str>::from_xdr_prefix(&bytes).unwrap().0, text);
        assert_eq!(String::from_xdr_prefix(&bytes).unwrap().0, text);
        for index in 0..len {
            let mut bad = bytes.clone();
            bad[4 + index] = 0x80;
            let errors = [
                <&str>::from_xdr_prefix(&bad).unwrap_err(),
                String::from_xdr_prefix(&bad).unwrap_err(),
                String::read_from(&mut &bad[..]).unwrap_err(),
                String::view(&bad).unwrap_err(),
            ];
            for error in errors {
                assert_eq!((error.kind(), error.offset()), (&ErrorKind::InvalidUtf8, 4 + index));
            }
        }
        let accented = text + "é";
        let bytes = text_before(accented.as_bytes(), following);
        assert_eq!(<&str>::from_xdr_prefix(&bytes).unwrap().0, accented);
    }
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
struct Pair(u32, i32);

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
struct Mixed {
    pair: Pair,
    tag: [u8; 4],
    wide: u64,
    nothing: (),
}

/// Arrays of what `make` builds from so many words, which count upwards on the wire.
fn arrays_of<T>(width: u32, make: impl Fn(u32) -> T)
where
    T: Debug + PartialEq + XdrEncode + XdrDecodeOwned + for<'a> XdrView<'a>,
{
    for count in (0..20).chain([100, 1001]) {
        let items: Vec<T> = (0..count).map(|index| make(index * width)).collect();
        let bytes = words([count].into_iter().chain(0..count * width));
        assert_eq!(items.to_xdr().unwrap(), bytes);
        assert_eq!(Vec::<T>::from_xdr(&bytes).unwrap(), items);
        assert_eq!(Vec::<T>::read_from(&mut &bytes[..]).unwrap(), items);
        Vec::<T>::check_xdr(&bytes).unwrap();
        for size in [7, 100, 500] {
            assert_eq!(Vec::<T>::decode(&mut Chunks { bytes: &bytes, size }).unwrap(), items);
            let mut output = ChunksMut { bytes: Vec::new(), size };
            items.encode(&mut output).unwrap();
            assert_eq!(output.bytes, bytes);
        }
        let cut = &bytes[..bytes.len() - 1];
        assert!(Vec::<T>::from_xdr(cut).is_err() && Vec::<T>::check_xdr(cut).is_err());
        assert!(items.encode(&mut &mut vec![0; cut.len()][..]).is_err());
    }
}

#[test]
fn plain_elements_keep_their_order_and_their_bytes() {
    let wide = |n: u32| u64::from(n) << 32 | u64::from(n + 1);
    let pair = |n: u32| Pair(n, n as i32 + 1);
    arrays_of(3, |n| [n, n + 1, n + 2].map(f32::from_bits));
    arrays_of(4, |n| [wide(n), wide(n + 2)]);
    arrays_of(4, |n| [[n, n + 1], [n + 2, n + 3]]);
    arrays_of(1, u32::to_be_bytes);
    arrays_of(3, |n| (n, wide(n + 1)));
    arrays_of(4, |n| [pair(n), pair(n + 2)]);
    arrays_of(5, |n| Mixed {
        pair: pair(n),
        tag: (n + 2).to_be_bytes(),
        wide: wide(n + 3),
        nothing: (),
    });
    arrays_of(65, |n| std::array::from_fn::<u32, 65, _>(|index| n + index as u32));
}

#[test]
fn an_element_that_can_be_wrong_is_still_checked() {
    let bytes = words([20].into_iter().chain((0..40).map(|index| if index == 31 { 2 } else { 1 })));
    let error = Vec::<[bool; 2]>::from_xdr(&bytes).unwrap_err();
    assert_eq!(error.to_string(), "[15][1]: a bool must be 0 or 1, not 2 (at byte 128)");
}
