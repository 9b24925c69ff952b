use std::rc::Rc;

use xdr_core::{Decoder, Error, ErrorKind, Options, XdrDecode, XdrDecodeOwned, XdrEncode};
use xdr_tests::counting::measure;
use xdr_tests::{on_small_stack, words};

#[derive(XdrEncode, XdrDecode)]
struct Head(Option<Box<Head>>, u32);

#[derive(XdrEncode, XdrDecode)]
struct Array(Vec<Array>);

#[derive(XdrEncode, XdrDecode)]
struct List(#[xdr(list)] Vec<List>);

#[derive(XdrEncode, XdrDecode)]
enum Union {
    End,
    More(Rc<Union>),
}

#[derive(XdrEncode, XdrDecode)]
struct Ping(Option<Box<Pong>>);

#[derive(XdrEncode, XdrDecode)]
struct Pong(Box<[Ping]>);

struct ByHand(#[allow(dead_code)] Option<Box<ByHand>>);

impl<'de> XdrDecode<'de> for ByHand {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        Ok(Self(if decoder.read()? { Some(Box::new(decoder.read()?)) } else { None }))
    }
}

#[derive(XdrEncode, XdrDecode)]
struct Chain {
    next: Option<Box<Self>>,
}

/// So many words of 1, which each shape takes for one more level, and then enough of 0.
fn levels(count: usize) -> Vec<u8> {
    words([vec![1; count], vec![0; count + 2]].concat())
}

fn nest<T: XdrDecodeOwned>(options: Options, count: usize) -> Result<(), Error> {
    options.from_xdr_prefix::<T>(&levels(count)).map(drop)
}

/// The defaults, except where a debug build's frames are so large that the stack ends first.
const DEEP: Options =
    Options::new().max_stack(if cfg!(target_arch = "s390x") { 4 << 20 } else { 1 << 20 });

fn each_shape(check: impl Fn(fn(Options, usize) -> Result<(), Error>) + Send + 'static) {
    let size = if DEEP == Options::new() { 2 << 20 } else { 8 << 20 };
    let thread = std::thread::Builder::new().stack_size(size).spawn(move || {
        for shape in
            [nest::<Head>, nest::<Array>, nest::<List>, nest::<Union>, nest::<Ping>, nest::<ByHand>]
        {
            check(shape);
        }
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn a_million_levels_are_an_error_of_readable_length() {
    each_shape(|nest| {
        let message = nest(DEEP, 1_000_000).unwrap_err().to_string();
        assert!(message.contains("`Options::max_depth`") && message.len() < 400, "{message}");
    });
}

#[test]
fn the_depth_exactly_met_and_passed_by_one() {
    each_shape(|nest| {
        for (options, limit) in
            [0, 1, 4, 9].map(|n| (Options::new().max_depth(n), n)).into_iter().chain([(DEEP, 500)])
        {
            nest(options, limit as usize).unwrap();
            let error = nest(options, limit as usize + 1).unwrap_err();
            assert!(
                matches!(error.kind(), ErrorKind::DepthLimit { limit: l, .. } if *l == limit),
                "{error}"
            );
        }
    });
}

#[test]
fn large_levels_are_stopped_before_the_stack_is() {
    #[derive(XdrEncode, XdrDecode)]
    struct Fat(Option<Box<Fat>>, [u8; 8192]);

    on_small_stack(|| {
        let error = nest::<Fat>(Options::new(), 1_000_000).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::StackLimit { .. }), "{error}");
        assert!(error.to_string().contains("`Options::max_stack`"));
    });
}

#[test]
fn links_exactly_met_and_passed_by_one() {
    on_small_stack(|| {
        let bytes = &levels(10_000)[..40_004];
        let mut chain = Chain::from_xdr(bytes).unwrap();
        assert_eq!(chain.to_xdr().unwrap(), bytes);
        // Rust's own drop of so many links does not fit the stack there, as the manual says.
        while let Some(next) = chain.next.take_if(|_| cfg!(target_arch = "s390x")) {
            chain = *next;
        }
        for count in [10_001, 1_000_000] {
            let message = nest::<Chain>(Options::new(), count).unwrap_err().to_string();
            assert!(
                message.starts_with("Chain.next{10001}: chain has more than 10000 links"),
                "{message}"
            );
            assert!(message.contains("`Options::max_links`") && message.contains("#[xdr(list)]"));
        }
    });
}

#[test]
fn links_count_along_one_path_only() {
    #[derive(XdrEncode, XdrDecode)]
    struct Outer(Chain, Option<Box<Outer>>);

    let options = Options::new().max_links(2);
    assert!(options.from_xdr::<(Chain, Chain)>(&words([1, 1, 0, 1, 1, 0])).is_ok());
    assert!(options.from_xdr::<Outer>(&words([1, 1, 0, 1, 1, 0, 0])).is_ok());
    assert!(options.from_xdr::<Outer>(&words([0, 1, 1, 1, 0, 0])).is_err());
}

/// The longest chain, dropped where the stack is deepest because the next field is cut short.
#[test]
fn both_limits_at_once_fit_the_stack() {
    #[derive(XdrEncode, XdrDecode)]
    #[allow(clippy::large_enum_variant)]
    enum Deep {
        Leaf(Chain, u32),
        More(Box<Deep>, [u8; 200]),
    }

    on_small_stack(|| {
        for depth in (0..=500).step_by(20) {
            let bytes = words([vec![1; depth], vec![0], vec![1; 10_000], vec![0]].concat());
            assert!(Deep::from_xdr(&bytes).is_err());
        }
    });
}

#[test]
fn a_list_has_no_limit_and_its_memory_is_linear() {
    #[derive(XdrEncode, XdrDecode)]
    struct Names(#[xdr(list)] Vec<(u32, String)>);

    on_small_stack(|| {
        for count in [100_000, 1_000_000] {
            let bytes = words((0..count).flat_map(|n| [1, n, 1, 0x6100_0000]).chain([0]));
            let (names, usage) = measure(|| Names::from_xdr(&bytes).unwrap());
            assert_eq!(names.0.len(), count as usize);
            assert!(
                usage.peak < 66 * count as isize && usage.calls < count as usize + 30,
                "{usage:?}"
            );
            assert!(names.to_xdr().unwrap() == bytes);
        }
    });
}
