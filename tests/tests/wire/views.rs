//! Views: what their methods return, and that they accept and refuse what decoding does.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::CString;
use std::num::NonZero;
use std::rc::Rc;

use xdr_core::{Decoder, Error, ErrorKind, Options, XdrDecode, XdrEncode, XdrView};
use xdr_tests::counting::measure;
use xdr_tests::every::Every;
use xdr_tests::suite::{checks_as_it_decodes, encodes};
use xdr_tests::{hex, on_small_stack, words};

mod every {
    #![no_implicit_prelude]

    ::xdr_core::include_xdr!("c/every.x", views, idiomatic);
}

#[derive(Debug, PartialEq, XdrDecode, XdrView)]
struct Block {
    number: u32,
    entries: Vec<Entry>,
    last: bool,
}

#[derive(Debug, PartialEq, XdrDecode, XdrView)]
struct Entry {
    #[xdr(max = 4)]
    name: String,
    hash: Hash,
    value: Value<u32>,
}

#[derive(Debug, PartialEq, XdrDecode, XdrView)]
struct Hash([u8; 2]);

#[derive(Debug, PartialEq, XdrDecode, XdrView)]
enum Value<T> {
    #[xdr(discriminant = 0)]
    Nothing,
    #[xdr(discriminant = 1)]
    Not(Box<Self>),
    #[xdr(discriminant = [2, 3])]
    Pair { kind: i32, text: String, number: T },
}

const BLOCK: &str = "00000007 00000002
    00000001 61000000 01020000 00000001 00000000
    00000001 62000000 03040000 00000003 00000000 00000009
    00000001";

/// Reads every part, and returns a sum of them.
fn visit(bytes: &[u8]) -> Result<usize, Error> {
    fn value(view: ValueView<'_, u32>) -> Result<usize, Error> {
        Ok(match view.arm()? {
            ValueViewArm::Nothing => 0,
            ValueViewArm::Not(inner) => 1 + value(inner)?,
            ValueViewArm::Pair { kind, text, number } => {
                kind as usize + text.len() + number as usize
            }
        })
    }

    let block = Block::view(bytes)?;
    let mut sum = block.number()? as usize;
    for entry in block.entries()? {
        let entry = entry?;
        sum += entry.name()?.len() + usize::from(entry.hash()?[1]) + value(entry.value()?)?;
    }
    Ok(sum + usize::from(block.last()?))
}

#[test]
fn a_view_reads_parts_and_allocates_nothing() {
    let bytes = hex(BLOCK);
    let (sum, usage) = measure(|| Block::check_xdr(&bytes).and_then(|()| visit(&bytes)).unwrap());
    assert_eq!((sum, usage.calls), (7 + (1 + 2 + 1) + (1 + 4 + 12) + 1, 0));

    let mut entries = Block::view(&bytes).unwrap().entries().unwrap();
    assert_eq!(entries.len(), 2);
    let second: EntryView<'_> = entries.nth(1).unwrap().unwrap();
    assert_eq!(second.name().unwrap().as_ptr(), bytes[32..].as_ptr());
    assert_eq!(second.as_xdr().unwrap(), &bytes[28..52]);
    assert_eq!(second.decode().unwrap().hash, Hash([3, 4]));
    encodes(&(5, second), &[&words([5]), &bytes[28..52]].concat());
}

#[test]
fn it_reads_no_more_than_it_is_asked() {
    Block::view(&[]).unwrap();
    let bytes = hex(BLOCK);
    let first = Block::view(&bytes[..32]).unwrap().entries().unwrap().next().unwrap().unwrap();
    assert_eq!(first.name().unwrap(), "a");
}

#[test]
fn its_errors_are_those_of_decoding() {
    let bytes = hex(BLOCK);
    let changed = (0..bytes.len())
        .flat_map(|at| [1, 5, 0xff].map(|byte| [&bytes[..at], &[byte], &bytes[at + 1..]].concat()));
    for input in changed.chain((0..bytes.len()).map(|len| bytes[..len].to_vec())) {
        let expected = Block::from_xdr_prefix(&input).err().map(|error| error.to_string());
        assert_eq!(visit(&input).err().map(|error| error.to_string()), expected);
    }
}

#[test]
fn it_keeps_its_options() {
    let bytes = hex("00000001 61ffffff 01020000 00000001 00000001 00000000");
    assert!(Entry::view(&bytes).unwrap().hash().is_err());
    let options = Options::new().lenient_padding(true);
    options.check_xdr::<Entry>(&bytes).unwrap();

    let value = options.max_depth(1).view::<Entry>(&bytes).unwrap().value().unwrap();
    let Ok(ValueViewArm::Not(inner)) = value.arm() else { panic!() };
    let expected = options.max_depth(1).from_xdr::<Entry>(&bytes).unwrap_err().to_string();
    for error in [inner.arm().err(), inner.as_xdr().err(), inner.decode().err()] {
        assert_eq!(error.unwrap().to_string(), expected);
    }
}

#[derive(Debug, PartialEq)]
struct ByHand(u32);

impl<'de> XdrDecode<'de> for ByHand {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        decoder.read().map(Self)
    }
}

xdr_core::view_by_decoding!(ByHand);

mod letter {
    pub fn decode(decoder: &mut xdr_core::Decoder<'_>) -> Result<char, xdr_core::Error> {
        decoder.read::<u8>().map(char::from)
    }
}

fn is_short<T: AsRef<[u8]>>(text: &T) -> Result<(), &'static str> {
    if text.as_ref().len() < 3 { Ok(()) } else { Err("too long") }
}

#[derive(Debug, PartialEq, XdrDecode, XdrView)]
#[xdr(try_from = u32)]
struct Small(u8);

impl TryFrom<u32> for Small {
    type Error = std::num::TryFromIntError;

    fn try_from(number: u32) -> Result<Self, Self::Error> {
        number.try_into().map(Self)
    }
}

type Others = (Small, [ByHand; 1], CString, VecDeque<NonZero<u16>>, Option<Rc<u64>>);

#[derive(XdrDecode, XdrView)]
#[xdr(view = Attributed)]
#[allow(dead_code)]
struct Attributes<'a> {
    #[xdr(list, max = 2)]
    list: Vec<&'a str>,
    #[xdr(skip)]
    skipped: Vec<u8>,
    #[xdr(with = letter)]
    letter: char,
    #[xdr(opaque, extensible, max = 16)]
    within: Versioned,
    #[xdr(validate = is_short)]
    checked: Cow<'a, [u8]>,
    others: Others,
    chain: Chain,
}

#[derive(XdrDecode, XdrView)]
#[xdr(validate = Self::is_positive)]
#[allow(dead_code)]
struct Versioned(i32, #[xdr(trailing)] Option<bool>, #[xdr(trailing, opaque)] Option<u32>);

impl Versioned {
    fn is_positive(&self) -> Result<(), &'static str> {
        if self.0 > 0 { Ok(()) } else { Err("not positive") }
    }
}

#[derive(XdrDecode, XdrView)]
#[allow(dead_code)]
struct Chain(u32, Option<Box<Self>>);

const ATTRIBUTES: &str = "00000001 00000001 61000000 00000000  00000062  00000008 00000005 00000001  00000001 63000000
    00000006 00000007 00000001 64000000 00000001 00000008 00000001 0000000000000009  0000000a 00000001 0000000b 00000000";

#[test]
fn every_attribute_has_a_view() -> Result<(), Error> {
    let bytes = hex(ATTRIBUTES);
    let view: Attributed<'_> = Attributes::view(&bytes)?;
    assert_eq!(view.list()?.collect::<Result<Vec<_>, _>>()?, ["a"]);
    assert_eq!((view.letter()?, view.checked()?), ('b', &b"c"[..]));
    let within = view.within()?;
    assert_eq!(
        (within.field0()?, within.field1()?, within.field2()?, within.as_xdr()?.len()),
        (5, Some(true), None, 8)
    );
    let (small, mut by_hand, text, mut numbers, shared) = view.others()?;
    assert_eq!(
        (small, by_hand.next().unwrap()?, text, numbers.next().unwrap()?.get(), shared),
        (Small(6), ByHand(7), &b"d"[..], 8, Some(9))
    );
    assert_eq!(view.chain()?.field1()?.unwrap().field0()?, 11);
    Ok(())
}

#[test]
fn checking_accepts_what_decoding_accepts() {
    checks_as_it_decodes(&hex(BLOCK), 3000, |bytes| {
        (Block::check_xdr(bytes), Block::from_xdr(bytes).map(drop))
    });
    checks_as_it_decodes(&hex(ATTRIBUTES), 10_000, |bytes| {
        (Attributes::check_xdr(bytes), Attributes::from_xdr(bytes).map(drop))
    });
    for seed in 0..30 {
        let bytes = Every::new(seed).to_xdr().unwrap();
        checks_as_it_decodes(&bytes, 300, |bytes| {
            (every::Every::check_xdr(bytes), every::Every::from_xdr(bytes).map(drop))
        });
    }
}

#[test]
fn the_limits_hold() {
    on_small_stack(|| {
        let deep = words(vec![1; 1_000_000]);
        assert!(matches!(
            Value::<u32>::check_xdr(&deep).unwrap_err().kind(),
            ErrorKind::DepthLimit { .. } | ErrorKind::StackLimit { .. }
        ));
        assert!(matches!(Chain::check_xdr(&deep).unwrap_err().kind(), ErrorKind::LinkLimit { .. }));
        let links = std::iter::successors(Chain::view(&deep).ok(), |link| link.field1().unwrap());
        assert_eq!(links.take(2000).count(), 2000);
    });
    let huge = words([u32::MAX]);
    for error in [
        Vec::<()>::check_xdr(&huge).err(),
        Vec::<[[u8; 0]; 256]>::check_xdr(&huge).err(),
        Vec::<Box<()>>::check_xdr(&huge).err(),
        Vec::<Box<()>>::view(&huge).err(),
    ] {
        assert!(matches!(error.unwrap().kind(), ErrorKind::AllocLimit { .. }));
    }
    assert_eq!(Vec::<()>::view(&words([3])).unwrap().count(), 3);
}

#[test]
fn iterating_passes_over_each_element_once() {
    thread_local!(static VISITS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });

    fn count(_: &u32) -> Result<(), Error> {
        VISITS.set(VISITS.get() + 1);
        Ok(())
    }

    #[derive(XdrDecode, XdrView)]
    struct Counted {
        #[xdr(validate = count)]
        _number: u32,
    }

    #[derive(XdrDecode, XdrView)]
    struct List(#[xdr(list)] Vec<Counted>);

    assert_eq!(Vec::<Counted>::view(&words([1000; 1001])).unwrap().count(), 1000);
    assert_eq!(List::view(&words([vec![1; 2000], vec![0]].concat())).unwrap().count(), 1000);
    assert_eq!(VISITS.get(), 999 + 1000);
}

#[test]
fn loops_within_loops_share_one_budget() {
    fn steps<T: for<'a> XdrView<'a>>(visit: impl Fn(&[u8], &mut usize) -> Result<(), Error>) {
        let (bytes, mut steps) = (words([vec![100], vec![1_000_000; 100]].concat()), 0);
        let error = visit(&bytes, &mut steps).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::AllocLimit { .. }) && steps < 2_000_000,
            "{steps}"
        );
        assert_eq!(T::check_xdr(&bytes).unwrap_err().to_string(), error.to_string());
    }

    macro_rules! of {
        ($($element:ty),*) => {$(steps::<Vec<Vec<$element>>>(|bytes, steps| {
            Vec::<Vec<$element>>::view(bytes)?
                .try_for_each(|inner| inner?.try_for_each(|item| item.map(|_| *steps += 1)))
        });)*};
    }

    of!((), Box<()>);
}

#[test]
fn a_limit_that_only_decoding_meets_has_the_whole_path() {
    let (bytes, options) = (hex(BLOCK), Options::new().max_alloc(0).alloc_per_byte(0));
    let entries = options.view::<Block>(&bytes).unwrap().entries().unwrap();
    let paths = entries.map(|entry| entry.unwrap().decode().unwrap_err().path());
    assert_eq!(Vec::from_iter(paths), ["Block.entries[0].name", "Block.entries[1].name"]);

    let bytes = hex("00000001 61000000 01020000 00000001 00000001 00000001 00000000");
    let Ok(ValueViewArm::Not(inner)) =
        options.view::<Entry>(&bytes).unwrap().value().unwrap().arm()
    else {
        panic!()
    };
    assert_eq!(inner.decode().unwrap_err().path(), "Entry.value.Not.Not");
}

#[test]
fn checking_nests_as_deeply_as_decoding() {
    macro_rules! wide {
        ($($arm:ident)*) => {
            #[derive(XdrDecode, XdrView)]
            #[allow(dead_code)]
            enum Wide { End, More(Box<Self>), $($arm(u32, String),)* }
        };
    }

    wide!(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An
        Ao Ap Aq Ar As At Au Av Aw Ax Ay Az Ba Bb Bc Bd Be Bf Bg Bh);

    on_small_stack(|| {
        let bytes = words([vec![1; 499], vec![0]].concat());
        assert!(Wide::from_xdr(&bytes).is_ok());
        Wide::check_xdr(&bytes).unwrap();
    });
    let (bytes, flat) = (vec![0; 20_000], Options::new().max_depth(0));
    flat.from_xdr::<Box<[u8; 20_000]>>(&bytes).unwrap();
    flat.check_xdr::<Box<[u8; 20_000]>>(&bytes).unwrap();
    flat.view::<Box<[u8; 20_000]>>(&bytes).unwrap();
}
