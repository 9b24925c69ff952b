//! `validate`, `try_from` and `into`.

use std::collections::BTreeMap;
use std::time::Duration;

use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::suite::{cannot_encode, known, refuses};
use xdr_tests::words;

fn is_even(number: &u32) -> Result<(), String> {
    if number % 2 == 0 { Ok(()) } else { Err(format!("{number} is odd")) }
}

#[test]
fn a_field_is_validated_both_ways() {
    fn has_no_slash(name: &str) -> Result<(), &'static str> {
        if name.contains('/') { Err("it has a slash") } else { Ok(()) }
    }

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Even(u32, #[xdr(validate = is_even)] u32);

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    enum Name {
        Is(#[xdr(max = 9, validate = "has_no_slash")] String),
    }

    known([Even(1, 2)], "00000001 00000002");
    refuses::<Vec<Even>>("00000001 00000001 00000003", "[0].1: 3 is odd (at byte 8)");
    cannot_encode([Even(1, 3)], "[0].1: 3 is odd (at byte 4)");
    refuses::<Name>("00000000 00000001 2f000000", "Name.Is: it has a slash (at byte 4)");
    cannot_encode(Name::Is("/".into()), "Name.Is: it has a slash (at byte 4)");
}

#[test]
fn a_type_is_validated_both_ways() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(validate = Self::is_ordered)]
    struct Range(u32, u32);

    impl Range {
        fn is_ordered(&self) -> Result<(), &'static str> {
            if self.0 <= self.1 { Ok(()) } else { Err("it runs backwards") }
        }
    }

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(validate = is_current)]
    enum Version {
        Old,
        New,
    }

    fn is_current(version: &Version) -> Result<(), &'static str> {
        if *version == Version::New { Ok(()) } else { Err("too old") }
    }

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(validate = rises)]
    struct Chain(u32, Option<Box<Self>>);

    fn rises(chain: &Chain) -> Result<(), &'static str> {
        if chain.1.as_ref().is_none_or(|next| next.0 > chain.0) { Ok(()) } else { Err("it falls") }
    }

    known((Range(1, 2), Version::New), "00000001 00000002 00000001");
    refuses::<(u32, Range)>("00000000 00000002 00000001", ".1: it runs backwards (at byte 4)");
    cannot_encode(Range(2, 1), "Range: it runs backwards (at byte 0)");
    refuses::<[Version; 2]>("00000001 00000000", "[1]: too old (at byte 4)");
    cannot_encode(Version::Old, "Version: too old (at byte 0)");
    refuses::<Chain>(
        "00000001 00000001 00000003 00000001 00000002 00000000",
        "Chain.1: it falls (at byte 8)",
    );
}

#[test]
fn a_type_travels_as_another() {
    #[derive(Clone, Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(try_from = (u64, u32), into = "(u64, u32)")]
    struct Time(Duration);

    impl TryFrom<(u64, u32)> for Time {
        type Error = &'static str;

        fn try_from((seconds, nanos): (u64, u32)) -> Result<Self, Self::Error> {
            (nanos < 1_000_000_000)
                .then(|| Self(Duration::new(seconds, nanos)))
                .ok_or("too many nanoseconds")
        }
    }

    impl From<Time> for (u64, u32) {
        fn from(Time(time): Time) -> Self {
            (time.as_secs(), time.subsec_nanos())
        }
    }

    #[derive(Clone, Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(try_from = Vec<(K, V)>, into = Vec<(K, V)>)]
    struct Map<K, V>(BTreeMap<K, V>);

    impl<K: Ord, V> From<Vec<(K, V)>> for Map<K, V> {
        fn from(pairs: Vec<(K, V)>) -> Self {
            Self(pairs.into_iter().collect())
        }
    }

    impl<K, V> From<Map<K, V>> for Vec<(K, V)> {
        fn from(map: Map<K, V>) -> Self {
            map.0.into_iter().collect()
        }
    }

    known(
        Map([(7, Time(Duration::new(1, 2)))].into()),
        "00000001 00000007 0000000000000001 00000002",
    );
    refuses::<Map<u32, Time>>(
        "00000001 00000007 0000000000000001 ffffffff",
        "Map[0].1: too many nanoseconds (at byte 8)",
    );
}

#[test]
fn the_other_type_may_borrow_or_be_a_byte() {
    #[derive(Debug, PartialEq, XdrDecode)]
    #[xdr(try_from = &str)]
    enum Word {
        Yes,
        Other(usize),
    }

    impl From<&str> for Word {
        fn from(text: &str) -> Self {
            if text == "y" { Self::Yes } else { Self::Other(text.len()) }
        }
    }

    #[derive(Clone, Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(try_from = u8, into = u8)]
    struct Letter(char);

    impl From<u8> for Letter {
        fn from(byte: u8) -> Self {
            Self(byte.into())
        }
    }

    impl From<Letter> for u8 {
        fn from(letter: Letter) -> Self {
            letter.0 as Self
        }
    }

    assert_eq!(Word::read_from(&mut &words([1, 0x7900_0000])[..]).unwrap(), Word::Yes);
    known(vec![Letter('a')], "00000001 00000061");
}
