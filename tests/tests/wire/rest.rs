//! `rest`.

use std::fmt::Debug;
use std::io::{BufReader, Read};

use xdr_core::bytes::Bytes;
use xdr_core::{ErrorKind, Options, XdrDecode, XdrDecodeOwned, XdrEncode, XdrSpec, XdrView};
use xdr_tests::suite::{cannot_encode, checks_as_it_decodes, each_buf, encodes, known, refuses};
use xdr_tests::{hex, words};

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView, XdrSpec)]
struct Log<T> {
    version: u32,
    #[xdr(rest, max = 5000)]
    entries: Vec<T>,
}

fn log<T>(entries: Vec<T>) -> Log<T> {
    Log { version: 1, entries }
}

/// A known answer for a value that takes whatever follows it.
#[track_caller]
fn whole<T: XdrEncode + XdrDecodeOwned + PartialEq + Debug>(value: T, bytes: &[u8]) {
    encodes(&value, bytes);
    assert_eq!(T::from_xdr(bytes).unwrap(), value);
    assert_eq!(T::read_from(&mut { bytes }).unwrap(), value);
    assert_eq!(T::read_buffered(&mut BufReader::with_capacity(7, bytes)).unwrap(), value);
    each_buf(bytes, |buf| assert_eq!(T::decode(buf).unwrap(), value));
}

#[test]
fn elements_go_on_to_the_end_of_the_input() {
    whole(log::<u32>(vec![]), &words([1]));
    whole(log(vec!["a".to_owned(), String::new()]), &hex("00000001 00000001 61000000 00000000"));
    whole(log(Vec::from_iter(2..200_u32)), &words(1..200));
    whole(log(vec![[0_u8, 0, 0, 7]; 40]), &words([1].into_iter().chain([7; 40])));
    whole(log(vec![[7_u32; 3]; 40]), &words([1].into_iter().chain([7; 120])));
}

#[test]
fn bytes_have_no_padding() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Text(#[xdr(rest)] String);

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Body(u32, #[xdr(rest)] Bytes);

    whole(log(vec![1_u8, 2, 3, 4, 5]), &hex("00000001 0102030405"));
    whole(Text("hello".into()), b"hello");
    whole(Body(1, "hello".into()), b"\0\0\0\x01hello");
    let input = Bytes::from(b"\0\0\0\x01hello".to_vec());
    assert_eq!(Body::decode(&mut input.clone()).unwrap().1.as_ptr(), input[4..].as_ptr());
}

#[test]
fn opaque_data_ends_them_too() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
    struct Nested {
        #[xdr(opaque, rest)]
        numbers: Vec<u64>,
        #[xdr(opaque)]
        log: Log<u8>,
        end: u32,
    }

    let bytes = "00000008 00000000 00000007 00000005 00000001 aa000000 00000009";
    known(Nested { numbers: vec![7], log: log(vec![0xaa]), end: 9 }, bytes);
    checks_as_it_decodes(&hex(bytes), 2000, |bytes| {
        (Nested::check_xdr(bytes), Nested::from_xdr(bytes).map(drop))
    });
    refuses::<Nested>(
        "00000004 00000000 00000007",
        "Nested.numbers[0]: the value runs past its opaque data: 4 of 8 needed bytes are in it (at byte 4)",
    );
}

#[test]
fn a_cut_element_is_named() {
    let message = "Log.entries[1]: input is too short: 2 of 4 needed bytes are there (at byte 8)";
    refuses::<Log<f32>>("00000001 00000000 0000", message);
    assert_eq!(Log::<f32>::read_from(&mut &[0; 10][..]).unwrap_err().to_string(), message);

    let mut entries = Log::<u32>::view(&[0; 10]).unwrap().entries().unwrap();
    assert_eq!(entries.next().unwrap().unwrap(), 0);
    assert_eq!(entries.next().unwrap().unwrap_err().to_string(), message);
    assert!(entries.next().is_none());
}

#[test]
fn what_would_be_read_differently_is_refused() {
    cannot_encode(
        (log(vec![2_u32]), 3_u32),
        "bytes follow `Log.entries`, and would be read as more of it; send that value last, or inside `#[xdr(opaque)]` (at byte 8)",
    );
    let empty =
        "Log.entries[0]: an element of a `rest` field must have at least one byte (at byte 4)";
    cannot_encode(log(vec![()]), empty);
    refuses::<Log<()>>("00000001 00000000", empty);
    assert_eq!(Log::<()>::check_xdr(&[0; 8]).unwrap_err().to_string(), empty);

    let view = Log::<u32>::view(&[0; 8]).unwrap();
    assert!(matches!(
        (view, 3_u32).to_xdr().unwrap_err().kind(),
        ErrorKind::BytesAfterNone { is_rest: true, .. }
    ));
}

#[test]
fn an_endless_reader_meets_a_limit() {
    #[derive(Debug, XdrDecode)]
    #[allow(dead_code)]
    struct All<T>(#[xdr(rest)] Vec<T>);

    let is_too_long =
        |error: xdr_core::Error| matches!(error.kind(), ErrorKind::TooLong { max: 5000, .. });
    assert!(is_too_long(Log::<u32>::read_from(&mut std::io::repeat(0)).unwrap_err()));
    assert!(is_too_long(Log::<u8>::read_from(&mut std::io::repeat(0)).unwrap_err()));
    assert!(is_too_long(log(vec![0_u8; 5001]).to_xdr().unwrap_err()));
    assert_eq!(
        Log::<u32>::read_from(&mut std::io::repeat(0).take(20_004)).unwrap().entries.len(),
        5000
    );

    let options = Options::new().max_alloc(1 << 20).alloc_per_byte(0);
    let zeros = &mut std::io::repeat(0);
    for error in [
        options.read_from::<All<u8>>(zeros).unwrap_err(),
        options.read_from::<All<String>>(zeros).unwrap_err(),
    ] {
        assert!(matches!(error.kind(), ErrorKind::AllocLimit { .. }), "{error}");
    }
}

#[test]
fn a_reader_is_not_waited_for_after_a_fault() {
    fn left_after<T: XdrDecodeOwned + Debug>(bytes: &[u8]) -> usize {
        let mut reader = bytes;
        Log::<T>::read_from(&mut reader).unwrap_err();
        reader.len()
    }

    assert_eq!(left_after::<u8>(&[0; 4 + 5001 + 9]), 9);
    assert_eq!(left_after::<u32>(&[0; 4 + 20_001 + 9]), 9);
    assert_eq!(left_after::<bool>(&words([1, 0, 2, 0])), 4);
}

#[test]
fn no_specification_can_say_it() {
    let error = Log::<u32>::xdr_spec().unwrap_err();
    assert_eq!(error.to_string(), "Log.entries: the XDR language cannot say what `rest` does");
}
