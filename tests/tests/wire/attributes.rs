use std::net::Ipv4Addr;

use xdr_core::bytes::Bytes;
use xdr_core::{XdrDecode, XdrEncode, XdrString};
use xdr_tests::hex;
use xdr_tests::suite::{cannot_encode, decodes, encodes, known, refuses};

/// Checks that `max = 3` lets `$fits` through and stops `$long`, whose length is 4, both ways.
macro_rules! bounded {
    ($ty:ty, $fits:expr, $fits_hex:expr, $long:expr, $long_hex:expr, $at:expr) => {{
        #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
        struct Bounded {
            #[xdr(max = 3)]
            field: $ty,
        }
        let message = format!("Bounded.field: length 4 exceeds the maximum of 3 (at byte {})", $at);
        known(Bounded { field: $fits }, $fits_hex);
        cannot_encode(Bounded { field: $long }, &message);
        refuses::<Bounded>($long_hex, &message);
    }};
}

#[test]
fn max_counts_bytes_not_characters() {
    type Alias = String;
    let (fits, long) = ("00000003 e282ac00", "00000004 c3a9c3a9");
    bounded!(String, "€".into(), fits, "éé".into(), long, 0);
    bounded!(Alias, "€".into(), fits, "éé".into(), long, 0);
    bounded!(Box<str>, "€".into(), fits, "éé".into(), long, 0);
    bounded!(XdrString, "€".into(), fits, "éé".into(), long, 0);
    bounded!(Bytes, "€".into(), fits, "éé".into(), long, 0);
    bounded!(Vec<u8>, "€".into(), fits, "éé".into(), long, 0);
    let (fits, long) = (&format!("00000001 {fits}"), &format!("00000001 {long}"));
    let some = |text: &str| Some(Box::new(text.to_owned()));
    bounded!(Option<Box<Alias>>, some("€"), fits, some("éé"), long, 4);
}

#[test]
fn max_counts_elements() {
    let (fits, long) = ("00000003 00000001 00000001 00000001", "00000004");
    bounded!(Vec<u32>, vec![1; 3], fits, vec![1; 4], long, 0);
    bounded!(Box<[bool]>, [true; 3].into(), fits, [true; 4].into(), long, 0);
}

#[test]
fn max_takes_any_constant_integer() {
    const WIDE: usize = 1;
    const SIGNED: i8 = 1;
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Bounded<const N: usize>(
        #[xdr(max = WIDE + 1)] String,
        #[xdr(max = SIGNED)] String,
        #[xdr(max = N)] String,
        #[xdr(max = Self::OWN)] String,
        #[xdr(max = u32::MAX)] String,
    );
    impl<const N: usize> Bounded<N> {
        const OWN: u64 = 7;
    }

    for (index, max) in [2, 1, 5, 7].into_iter().enumerate() {
        refuses::<Bounded<5>>(
            &format!("{}00000009", "00000000".repeat(index)),
            &format!(
                "Bounded.{index}: length 9 exceeds the maximum of {max} (at byte {})",
                index * 4
            ),
        );
    }
}

#[test]
fn lists() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct List(#[xdr(list, max = 2)] Vec<u8>);

    known(List(vec![]), "00000000");
    known(List(vec![7, 8]), "00000001 00000007 00000001 00000008 00000000");
    cannot_encode(List(vec![1; 3]), "List: length 3 exceeds the maximum of 2 (at byte 0)");
    refuses::<List>(&"00000001".repeat(6), "List: length 3 exceeds the maximum of 2 (at byte 16)");
    refuses::<List>(
        "00000001 00000007 00000002",
        "List[1]: a bool must be 0 or 1, not 2 (at byte 8)",
    );
}

mod address {
    use std::net::Ipv4Addr;

    use xdr_core::{Decoder, Encoder, Error};

    pub fn encode(address: &Ipv4Addr, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.write(&address.to_string())
    }

    /// Borrows, although the input may not be a slice.
    pub fn decode(decoder: &mut Decoder<'_>) -> Result<Ipv4Addr, Error> {
        let offset = decoder.offset();
        decoder.read::<&str>()?.parse().map_err(|error| Error::custom(offset, error))
    }
}

#[test]
fn with() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Host {
        port: u32,
        #[xdr(with = address)]
        address: Ipv4Addr,
    }

    known(Host { port: 1, address: [1, 2, 3, 4].into() }, "00000001 00000007 312e322e 332e3400");
    refuses::<Host>("00000001 00000000", "Host.address: invalid IPv4 address syntax (at byte 4)");
}

#[test]
fn skip() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Cached<T>(u32, #[xdr(skip)] T, u32);

    let bytes = hex("00000001 00000002");
    encodes(&Cached(1, 99_usize, 2), &bytes);
    decodes(&bytes, |value: &Cached<usize>| *value == Cached(1, 0, 2));
}

#[test]
fn the_length_is_exact_when_a_module_looks_at_the_offset() {
    /// Sends zeros up to a multiple of 16, and then the number.
    mod aligned {
        use xdr_core::{Encoder, Error};

        pub fn encode(number: &u32, encoder: &mut Encoder<'_>) -> Result<(), Error> {
            while encoder.offset() % 16 != 0 {
                encoder.write(&0)?;
            }
            encoder.write(number)
        }
    }

    #[derive(XdrEncode)]
    struct Aligned(#[xdr(with = aligned)] u32);

    struct ByHand;

    impl XdrEncode for ByHand {
        fn encode_to(&self, encoder: &mut xdr_core::Encoder<'_>) -> Result<(), xdr_core::Error> {
            aligned::encode(&7, encoder)
        }
    }

    #[derive(XdrEncode)]
    enum Union {
        List(#[xdr(list)] Vec<Aligned>),
        Chain(Chain),
    }

    #[derive(XdrEncode)]
    struct Chain(ByHand, Option<Box<Self>>);

    use xdr_tests::{suite::encodes, words};
    encodes(&(1, Aligned(7)), &words([1, 0, 0, 0, 7]));
    encodes(&Some(Box::new([ByHand, ByHand])), &words([1, 0, 0, 0, 7, 0, 0, 0, 7]));
    encodes(&vec![&Aligned(7)], &words([1, 0, 0, 0, 7]));
    encodes(&Union::List(vec![Aligned(7), Aligned(8)]), &words([0, 1, 0, 0, 7, 1, 0, 0, 8, 0]));
    let chain = Chain(ByHand, Some(Box::new(Chain(ByHand, None))));
    encodes(&Union::Chain(chain), &words([1, 0, 0, 0, 7, 1, 0, 0, 7, 0]));
}

#[test]
fn bounds_follow_what_the_fields_need() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode, xdr_core::XdrSpec)]
    struct Name<S>(#[xdr(max = 3)] S);

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(bound(encode = "S: XdrEncode + xdr_core::HasLength"))]
    struct Written<S>(#[xdr(max = 3)] Option<S>);

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode, xdr_core::XdrSpec)]
    struct Tree<M> {
        kids: Vec<Tree<M>>,
        marker: std::marker::PhantomData<M>,
    }

    known(Name(String::from("abc")), "00000003 61626300");
    cannot_encode(
        Written(Some(vec![0; 4])),
        "Written: length 4 exceeds the maximum of 3 (at byte 4)",
    );
    let tree = |kids| Tree::<usize> { kids, marker: std::marker::PhantomData };
    known(tree(vec![tree(vec![])]), "00000001 00000000");
}
