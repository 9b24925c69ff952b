use std::borrow::Cow;
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

use xdr_core::bytes::Bytes;
use xdr_core::{
    Decoder, Error, ErrorKind, Options, XdrDecode, XdrDecodeOwned, XdrEncode, XdrString,
};
use xdr_tests::buffers::Chunks;
use xdr_tests::counting::measure;
use xdr_tests::every::Every;
use xdr_tests::words;

/// Both wrap to something small when multiplied by a size in 32 bits.
const HUGE: [u32; 3] = [0xffff_fff0, 0x4000_0001, u32::MAX];
const BUDGET: isize = 64 << 20;

/// Says nothing about its size.
#[derive(Debug)]
struct ByHand;

impl<'de> XdrDecode<'de> for ByHand {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        decoder.read::<u32>().map(|_| Self)
    }
}

#[track_caller]
fn is_short<T: Debug>(limit: isize, decode: impl FnOnce() -> Result<T, Error>) {
    let (result, usage) = measure(decode);
    let error = result.unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::ShortInput { .. }), "{error}");
    assert!(usage.peak < limit, "{usage:?}");
}

#[track_caller]
fn huge<T: XdrDecodeOwned + Debug>() {
    for length in HUGE {
        let bytes = words([length, 0, 0, 0]);
        is_short(1024, || T::from_xdr(&bytes));
        is_short(1024, || T::decode(&mut Chunks { bytes: &bytes, size: 3 }));
        is_short(32 << 10, || T::read_from(&mut bytes.as_slice()));
    }
}

#[test]
fn a_huge_length_allocates_nothing_to_speak_of() {
    huge::<Vec<u8>>();
    huge::<Box<[u8]>>();
    huge::<Bytes>();
    huge::<String>();
    huge::<Box<str>>();
    huge::<Arc<str>>();
    huge::<XdrString>();
    huge::<Vec<u32>>();
    huge::<Rc<[f64]>>();
    huge::<Vec<bool>>();
    huge::<Vec<String>>();
    huge::<Vec<Box<u32>>>();
    huge::<Vec<[u8; 3]>>();
    huge::<Vec<ByHand>>();
    for bytes in HUGE.map(|length| words([length, 0])) {
        is_short(1024, || <&[u8]>::from_xdr(&bytes));
        is_short(1024, || <&str>::from_xdr(&bytes));
        is_short(1024, || Cow::<[u8]>::from_xdr(&bytes));
        is_short(1024, || Cow::<str>::from_xdr(&bytes));
    }
}

#[test]
fn a_count_times_its_size_does_not_wrap() {
    let error = Vec::<u64>::from_xdr(&words([0x4000_0001, 0, 0])).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::ShortInput { needed: 0x2_0000_0008, .. }), "{error}");
    let error = String::from_xdr(&words([u32::MAX])).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::ShortInput { needed: 0x1_0000_0000, .. }), "{error}");
}

#[test]
fn memory_from_a_reader_grows_as_bytes_arrive() {
    let mut bytes = words([HUGE[0]]);
    bytes.resize(1 << 20, 0);
    is_short(3 << 20, || Vec::<u8>::read_from(&mut bytes.as_slice()));
    is_short(3 << 20, || Vec::<u64>::read_from(&mut bytes.as_slice()));
    is_short(3 << 20, || Vec::<(u32, u32)>::read_from(&mut bytes.as_slice()));
}

/// Checks that every input refuses `bytes`, within the default budget.
#[track_caller]
fn within_budget<T: XdrDecodeOwned>(bytes: &[u8]) -> Error {
    let budget = BUDGET + 32 * bytes.len() as isize;
    let (streamed, usage) = measure(|| T::read_from(&mut { bytes }).map(drop));
    assert!(streamed.is_err() && usage.peak <= budget + (32 << 10), "{usage:?}");
    let (result, usage) = measure(|| T::from_xdr(bytes).map(drop));
    assert!(usage.peak <= budget + 1024, "{usage:?}");
    result.unwrap_err()
}

#[test]
fn nested_arrays_that_each_claim_the_rest() {
    #[derive(XdrEncode, XdrDecode)]
    struct Nest(Vec<Nest>);

    let error = within_budget::<Nest>(&words((0..250_000).rev()));
    assert!(matches!(error.kind(), ErrorKind::AllocLimit { .. }), "{error}");
    assert!(error.to_string().contains("Options::max_alloc"));
}

#[test]
fn void_arms_of_a_large_enum() {
    #[derive(XdrEncode, XdrDecode)]
    #[allow(clippy::large_enum_variant)]
    enum Large {
        Void,
        Page([u8; 4096]),
    }
    #[derive(XdrEncode, XdrDecode)]
    struct List(#[xdr(list)] Vec<Large>);

    let array = words([100_000].into_iter().chain(vec![0; 100_000]));
    let list = words([1, 0].repeat(100_000));
    for error in [
        within_budget::<Vec<Large>>(&array),
        within_budget::<Vec<Box<Large>>>(&array),
        within_budget::<List>(&list),
    ] {
        assert!(matches!(error.kind(), ErrorKind::AllocLimit { .. }), "{error}");
    }
}

#[test]
fn a_huge_count_of_nothing_is_refused_before_the_first_element() {
    #[derive(XdrEncode, XdrDecode)]
    struct Skipped(#[xdr(skip)] ());

    for bytes in HUGE.map(|count| words([count])) {
        for error in [
            within_budget::<Vec<()>>(&bytes),
            within_budget::<Vec<[u32; 0]>>(&bytes),
            within_budget::<Vec<Skipped>>(&bytes),
            Vec::<()>::read_from(&mut bytes.as_slice()).unwrap_err(),
        ] {
            assert!(matches!(error.kind(), ErrorKind::AllocLimit { .. }), "{error}");
            assert!(!error.path().contains('['));
        }
    }
}

#[test]
fn the_budget_exactly_met_and_passed_by_one() {
    #[derive(Debug, XdrEncode, XdrDecode)]
    struct List(#[xdr(list)] Vec<u64>);

    #[track_caller]
    fn needs<T: XdrDecodeOwned + Debug>(bytes: &[u8], memory: usize) {
        let options = Options::new().alloc_per_byte(0);
        let (exact, less) = (options.max_alloc(memory), options.max_alloc(memory - 1));
        exact.from_xdr::<T>(bytes).unwrap();
        exact.read_from::<T>(&mut { bytes }).unwrap();
        for result in [less.from_xdr::<T>(bytes), less.read_from(&mut { bytes })] {
            let error = result.unwrap_err();
            assert!(
                matches!(error.kind(), ErrorKind::AllocLimit { limit, .. } if *limit == memory - 1)
            );
        }
    }

    needs::<String>(&words([5, 0, 0]), 5);
    needs::<Vec<u32>>(&words([2, 0, 0]), 8);
    needs::<Vec<(u32, u32)>>(&words([2, 0, 0, 0, 0]), 16);
    needs::<(Box<u64>, Vec<u8>)>(&words([0, 0, 4, 0]), 12);
    needs::<List>(&words([1, 0, 0, 1, 0, 0, 1, 0, 0, 0]), 24);

    let by_input = Options::new().max_alloc(0).alloc_per_byte(1);
    by_input.from_xdr::<Box<u32>>(&words([0])).unwrap();
    by_input.from_xdr::<Box<Option<u32>>>(&words([0])).unwrap_err();
}

#[test]
fn failing_decodes_leak_nothing() {
    for seed in 0..20 {
        let bytes = Every::new(seed).to_xdr().unwrap();
        let ((), usage) = measure(|| {
            for cut in (0..bytes.len()).map(|len| &bytes[..len]) {
                Every::from_xdr(cut).unwrap_err();
                Every::decode(&mut Chunks { bytes: cut, size: 5 }).unwrap_err();
                <[String; 3]>::read_from(&mut &cut[cut.len() / 2..]).ok();
            }
        });
        assert_eq!(usage.live, 0);
    }
}

#[test]
fn a_nearly_empty_budget_does_not_make_growth_quadratic() {
    #[derive(XdrDecode)]
    #[repr(align(64))]
    struct Aligned(#[allow(dead_code)] Option<[u32; 63]>);

    #[derive(XdrDecode)]
    struct List(#[xdr(list)] Vec<Aligned>);

    // Each `None` costs 128 bytes more than it earns, and each `Some` earns 7,936 more.
    let elements = |flag: &[u32], none: usize| {
        let (none_of, some) = ([flag, &[0]].concat(), [flag, &[1], &[0; 63]].concat());
        [none_of.repeat(none), [none_of.repeat(62), some].concat().repeat(300)].concat()
    };
    let options = Options::new().max_alloc(1 << 20);
    for none in [8000, 8150, 8180] {
        let array = words([vec![u32::MAX], elements(&[], none)].concat());
        let (_, usage) = measure(|| options.read_from::<Vec<Aligned>>(&mut &array[..]).is_ok());
        assert!(
            usage.calls < 70 && usage.peak < (1 << 20) + 32 * array.len() as isize,
            "{usage:?}"
        );

        let (list, options) = (words(elements(&[1], none)), options.alloc_per_byte(16));
        let (_, usage) = measure(|| options.read_from::<List>(&mut &list[..]).map(|list| list.0));
        assert!(usage.calls < 70, "{usage:?}");
    }
}

#[test]
fn elements_that_just_earn_their_cost_are_read_in_linear_time() {
    let options = Options::new().max_alloc(64).alloc_per_byte(1);
    let pairs = words([vec![100_000], vec![7; 200_000]].concat());
    let (read, usage) = measure(|| options.read_from::<Vec<(u32, u32)>>(&mut &pairs[..]).unwrap());
    assert!(read.len() == 100_000 && usage.calls < 150, "{usage:?}");

    let bytes = [words([8 << 20]), vec![7; 8 << 20]].concat();
    let (read, usage) = measure(|| options.read_from::<Vec<u8>>(&mut &bytes[..]).unwrap());
    assert!(read.len() == 8 << 20 && usage.calls < 80, "{usage:?}");
}

#[test]
fn many_empty_parts_count_against_the_budget() {
    type Twelve<T> = (T, T, T, T, T, T, T, T, T, T, T, T);

    /// The elements that are read within a budget of 1 MiB.
    #[track_caller]
    fn reached<T: XdrDecodeOwned>(rest: u32) -> usize {
        let options = Options::new().max_alloc(1 << 20).alloc_per_byte(0);
        let bytes = words([vec![5000], vec![rest; 5000]].concat());
        let error = options.from_xdr_prefix::<Vec<T>>(&bytes).map(drop).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::AllocLimit { .. }), "{error}");
        error.path().split(['[', ']']).nth(1).map_or(0, |index| index.parse().unwrap())
    }

    for count in [
        reached::<[[u8; 0]; 256]>(0),
        reached::<[[(); 16]; 16]>(0),
        reached::<[Box<()>; 256]>(0),
        reached::<[Twelve<()>; 32]>(0),
        reached::<(u32, [(); 256])>(0),
        reached::<Option<[(); 100_000]>>(1),
        reached::<Twelve<Twelve<[u32; 0]>>>(0),
        reached::<Box<Twelve<Twelve<()>>>>(0),
    ] {
        assert!(count < 500, "{count}");
    }
    assert_eq!(Vec::<[[u8; 0]; 256]>::from_xdr(&words([100])).unwrap().len(), 100);
}
