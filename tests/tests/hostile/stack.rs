//! Large values. Whatever the input, they give a value or an error on a 2 MiB stack.

#![allow(clippy::large_enum_variant)]

use std::hint::black_box;
use std::rc::Rc;
use std::sync::Arc;

use xdr_core::{Decoder, Error, ErrorKind, Options, XdrDecode, XdrDecodeOwned, XdrEncode};
use xdr_tests::buffers::Chunks;
use xdr_tests::{on_small_stack, words};

#[derive(XdrEncode, XdrDecode)]
struct Left<const N: usize>(Option<Box<Self>>, [u8; N]);

#[derive(XdrEncode, XdrDecode)]
struct Tree<const N: usize>(Vec<Self>, [u8; N]);

#[derive(XdrEncode, XdrDecode)]
struct Listed<const N: usize>(#[xdr(list)] Vec<Self>, [u8; N]);

/// Holds its array, and the way to the next level, within several inline layers.
#[derive(XdrEncode, XdrDecode)]
struct Layers<const N: usize>(Option<([Layer<N>; 1],)>);

#[derive(XdrEncode, XdrDecode)]
struct Layer<const N: usize>(Rc<Layers<N>>, [u8; N]);

#[derive(XdrEncode, XdrDecode)]
struct Chained<const N: usize>(Vec<Self>, [u8; N], Option<Box<Self>>);

/// Holds its array within the frames of `validate`.
#[derive(XdrEncode, XdrDecode)]
#[xdr(validate = accept)]
struct Checked<const N: usize>(
    #[xdr(validate = accept)] Option<Box<Self>>,
    #[xdr(validate = accept)] [u8; N],
);

/// Holds its array, and the way to the next level, within every wrapper of a field.
#[derive(XdrEncode, XdrDecode)]
#[xdr(validate = accept)]
struct Wrapped<const N: usize> {
    #[xdr(trailing, opaque, validate = accept)]
    data: Option<([u8; N], Option<Box<Self>>)>,
}

fn accept<T>(_: &T) -> Result<(), Error> {
    Ok(())
}

macro_rules! wide {
    ($name:ident, $ty:ty, $($arm:ident)*) => {
        #[derive(XdrEncode, XdrDecode)]
        enum $name<const N: usize> {
            Page([u8; N]),
            Not(Box<Self>),
            $($arm($ty),)*
        }
    };
}

wide!(Wide, u32, A B C D E F G H I J K L M O P Q R S T U V W X Y Z Aa Ab Ac Ad Ae);
wide!(Pages, [u8; N], A B C D E F G H I J K L M O P Q R S T U V W X Y Z Aa Ab Ac Ad Ae);

/// Small in memory, but with a large frame.
struct Scratch<const N: usize>;

impl<'de, const N: usize> XdrDecode<'de> for Scratch<N> {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        let mut scratch = [0_u8; N];
        black_box(&mut scratch);
        let result = if decoder.read()? { decoder.read() } else { Ok(Self) };
        black_box(&mut scratch);
        result
    }
}

/// Reads `levels` words of 1, each of which every shape takes for one more level, and then zeros.
#[inline(never)]
fn nest<T: XdrDecodeOwned>(levels: usize, zeros: &[u8]) -> Result<(), Error> {
    let bytes = [&words(vec![1; levels]), zeros].concat();
    Options::new().max_alloc(1 << 30).from_xdr_prefix::<T>(&bytes).map(drop)
}

/// Checks that `T` nests at least `least` levels, and that no depth overflows.
fn nests<T: XdrDecodeOwned>(least: usize) {
    on_small_stack(move || {
        let zeros = vec![0; 8 << 20];
        for levels in (0..14).chain([20, 50, 200, 499, 100_000]) {
            let Err(error) = nest::<T>(levels, &zeros) else { continue };
            let is_limit =
                matches!(error.kind(), ErrorKind::StackLimit { .. } | ErrorKind::DepthLimit { .. });
            let name = std::any::type_name::<T>();
            assert!(is_limit && levels > least, "{name} at {levels}: {error}");
        }
    });
}

fn every_shape<const N: usize>(least: usize) {
    nests::<Left<N>>(least);
    nests::<Tree<N>>(least);
    nests::<Listed<N>>(least);
    nests::<Wide<N>>(least);
    nests::<Pages<N>>(least);
    nests::<Chained<N>>(least / 2);
    nests::<Checked<N>>(least / 2);
    nests::<Layers<N>>(least / 4);
}

#[test]
fn no_depth_of_large_values_overflows() {
    every_shape::<1000>(50);
    every_shape::<2000>(20);
    every_shape::<8192>(12);
    every_shape::<{ 20 << 10 }>(5);
    every_shape::<{ 64 << 10 }>(2);
}

#[test]
fn nor_of_large_frames_in_an_impl_by_hand() {
    nests::<Scratch<{ 64 << 10 }>>(13);
    nests::<Scratch<{ 400 << 10 }>>(2);
}

#[test]
fn nor_a_huge_value_that_the_input_selects_at_any_depth() {
    #[derive(XdrEncode, XdrDecode)]
    struct Page<const N: usize>(u32, [u8; N]);

    #[derive(XdrEncode, XdrDecode)]
    enum Deep<T> {
        Leaf(T),
        More(Box<Self>, [u8; 1000]),
    }

    nests::<Deep<Box<Page<{ 128 << 10 }>>>>(20);
    on_small_stack(|| {
        let zeros = vec![0; 8 << 20];
        for levels in (0..500).step_by(31) {
            // Where it is refused depends on the build.
            black_box(nest::<Deep<Box<Page<{ 300 << 10 }>>>>(levels, &zeros).is_ok());
        }
        for result in [
            nest::<Option<Box<Page<{ 2 << 20 }>>>>(1, &zeros),
            nest::<Vec<Page<{ 2 << 20 }>>>(1, &zeros),
            nest::<Option<Arc<Option<[u8; 2 << 20]>>>>(2, &zeros),
        ] {
            assert!(result.unwrap_err().to_string().contains("`Options::max_stack`"));
        }
    });
}

#[test]
fn nor_a_large_value_within_every_wrapper() {
    fn nests<const N: usize>() {
        let mut bytes = Vec::new();
        for levels in 0..12 {
            let inner = [vec![0; N], words([u32::from(levels > 0)]), bytes].concat();
            bytes = [words([inner.len() as u32]), inner].concat();
            if let Err(error) = Wrapped::<N>::from_xdr(&bytes) {
                assert!(
                    matches!(error.kind(), ErrorKind::StackLimit { .. }) && levels > 0,
                    "{error}"
                );
            }
        }
    }

    on_small_stack(|| {
        nests::<{ 20 << 10 }>();
        nests::<{ 48 << 10 }>();
        nests::<{ 63 << 10 }>();
    });
}

#[test]
fn a_large_outermost_value_leaves_room_for_its_small_parts() {
    #[derive(XdrDecode)]
    struct Page<const N: usize>(#[allow(dead_code)] [u8; N]);

    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct Top<T>([u8; 384 << 10], T);

    let test = || {
        let table = vec![0; 384 << 10];
        let with = |rest: Vec<u32>| [table.clone(), words(rest), vec![0; 1 << 20]].concat();
        let pages = Top::<Vec<Page<4096>>>::from_xdr_prefix;
        assert_eq!(pages(&with(vec![3])).map(|(top, _)| top.1.len()).unwrap(), 3);
        assert!(nest::<Top<Left<4>>>(0, &with(vec![1; 200])).is_ok());

        let error = nest::<Vec<Page<{ 640 << 10 }>>>(1, &with(vec![])).unwrap_err().to_string();
        assert!(error.contains("655360 bytes") && error.contains("`Box`"), "{error}");
    };
    std::thread::Builder::new().stack_size(16 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_lower_limit_serves_a_smaller_stack() {
    let test = || {
        let options = Options::new().max_stack(128 << 10);
        let error = options.from_xdr::<Left<8192>>(&words([1; 1000])).map(drop).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::StackLimit { limit: 131_072, .. }), "{error}");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

/// Checks that `T` is `prefix` and then `len` bytes of small words, from every kind of input.
fn on_heap<T: XdrDecodeOwned + XdrEncode>(prefix: &[u32], len: u32) {
    let bytes = words(prefix.iter().copied().chain((0..len / 4).map(|n| n % 3 / 2)));
    on_small_stack(move || {
        for value in [
            T::from_xdr(&bytes),
            T::decode(&mut Chunks { bytes: &bytes, size: 4099 }),
            T::read_from(&mut &bytes[..]),
        ] {
            assert!(value.unwrap().to_xdr().unwrap() == bytes);
        }
        let error = T::from_xdr(&bytes[..bytes.len() - 1]).map(drop).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::ShortInput { .. }), "{error}");
    });
}

#[test]
fn huge_arrays_are_built_on_the_heap() {
    const LEN: usize = 2 << 20;
    let len = LEN as u32;
    on_heap::<Box<[u8; LEN]>>(&[], len);
    on_heap::<Box<[u32; LEN / 4]>>(&[], len);
    on_heap::<Rc<[f64; LEN / 8]>>(&[], len);
    on_heap::<Option<Arc<[u8; LEN]>>>(&[1], len);
    on_heap::<Vec<[u8; LEN]>>(&[2], 2 * len);
    on_heap::<Box<[[u32; LEN / 4]]>>(&[1], len);
    on_heap::<Box<[[u8; 1024]; LEN / 1024]>>(&[], len);
    on_heap::<Box<[[[u8; LEN]; 1]; 2]>>(&[], 2 * len);
    on_heap::<Vec<[(bool, u64); LEN / 16]>>(&[1], len / 16 * 12);
}

#[test]
fn an_array_on_the_heap_is_charged_once() {
    let (bytes, options) = (vec![0; 3 << 16], Options::new().alloc_per_byte(0));
    type Three = [Box<[u8; 1 << 16]>; 3];
    assert!(options.max_alloc(3 << 16).from_xdr::<Three>(&bytes).is_ok());
    assert!(options.max_alloc((3 << 16) - 1).from_xdr::<Three>(&bytes).is_err());
}
