//! The option `inline_typedefs`. The expected bytes follow RFC 4506.

use std::fmt::Debug;

use arbitrary::{Arbitrary, Unstructured};
use xdr_core::bytes::Bytes;
use xdr_core::rpc::Procedure;
use xdr_core::{XdrDecodeOwned, XdrEncode, XdrMaxLen, XdrString};
use xdr_tests::Random;
use xdr_tests::suite::{cannot_encode, known, refuses};

macro_rules! module {
    ($name:ident: $($options:tt)*) => {
        mod $name {
            xdr_core::include_xdr!(
                "specs/typedefs.x", max_len, bitmap(attrs), derive(arbitrary::Arbitrary), $($options)*
            );
        }
    };
}

module!(wrapped:);
module!(plain: inline_typedefs);
module!(wrapped_text: idiomatic, string = String);
module!(every:
    inline_typedefs, idiomatic, short_names, procedures, views, string = String, opaque = Bytes,
    derive(Eq, Hash),
);
module!(chosen:
    inline_typedefs, derive(serde::Serialize), extern(blob.0 = Bytes),
    attribute(hash = #[doc = "Kept."], host.name = #[xdr(opaque)], blob.0 = #[serde(skip)]),
);

mod guest {
    xdr_core::include_xdr!(
        "specs/typedefs_user.x",
        inline_typedefs,
        max_len,
        bitmap(attrs),
        import("specs/typedefs.x" = super::wrapped),
    );
}

mod wrapped_guest {
    xdr_core::include_xdr!(
        "specs/typedefs_user.x",
        max_len,
        bitmap(attrs),
        import("specs/typedefs.x" = super::plain),
        derive(arbitrary::Arbitrary),
    );
}

#[test]
fn a_field_is_a_plain_string_with_its_bound() {
    let host = every::Host { name: "a".into(), owner: Some("bc".into()), aliases: Vec::new() };
    assert_eq!(format!("{} {:?}", host.name, host.owner), "a Some(\"bc\")");
    known(host.clone(), "00000001 61000000 00000001 00000002 62630000 00000000");

    let long = "too long!".to_owned();
    let too_long = "length 9 exceeds the maximum of 8";
    cannot_encode(
        every::Host { owner: Some(long), ..host },
        &format!("Host.owner: {too_long} (at byte 12)"),
    );
    refuses::<every::Host>(
        "00000009 61616161 61616161 61000000",
        &format!("Host.name: {too_long} (at byte 0)"),
    );
}

/// This test passes by compiling.
#[test]
fn each_field_has_the_type_that_the_manual_gives() {
    let _ = |all: plain::Bounded| {
        let _: (XdrString, Option<XdrString>) = (all.synonym, all.word);
        let _: Option<Option<Option<XdrString>>> = all.thrice;
        let _: (Vec<u8>, Option<Vec<u8>>) = (all.blob, all.spare_blob);
        let _: ([u8; 33], Option<[u8; 33]>) = (all.key, all.spare_key);
        let _: ([plain::Word; 2], Option<Vec<plain::Word>>) = (all.pair, all.spare_few);
    };
    let _ = |all: every::Unbounded| {
        let _: (Vec<every::NodeItem>, Option<every::Nodes>) = (all.nodes, all.spare_nodes);
        let _: (every::Branch, Option<String>) = (all.tree, all.note);
        let _: Option<every::Word> = all.word;
        let _: Option<Option<Box<every::Attrs>>> = all.attrs;
    };
    let _ =
        |all: every::Attrs| -> (Option<String>, Option<Option<String>>) { (all.owner, all.group) };
    let _ = (every::Choice::V2(Some(String::new())), every::Choice::Default(3, Bytes::new()));
    let _: <every::Find as Procedure>::Arguments = every::Word(String::new());
    let _ = |all: chosen::Bounded| -> (chosen::Blob, chosen::Hash, Option<chosen::Key>, [u8; 33]) {
        (all.blob, all.hash, all.spare_key, all.key)
    };
    let _ = |host: chosen::Host| -> chosen::Word { host.name };
    let _ = |guest: guest::Guest| -> (XdrString, wrapped::Host) { (guest.name, guest.host) };
}

#[test]
fn the_greatest_sizes_stay() {
    assert_eq!([wrapped::Host::MAX_LEN, plain::Host::MAX_LEN, every::Host::MAX_LEN], [68; 3]);
    assert_eq!([wrapped::Choice::MAX_LEN, plain::Choice::MAX_LEN, every::Choice::MAX_LEN], [40; 3]);
    let bounded = [wrapped::Bounded::MAX_LEN, plain::Bounded::MAX_LEN, every::Bounded::MAX_LEN];
    assert_eq!(bounded, [bounded[0]; 3]);
}

/// Encodes random values of `Source`, raises or lowers one word of most, and gives them to both types.
fn agree<Source, Other>()
where
    Source: for<'a> Arbitrary<'a> + XdrEncode + XdrDecodeOwned + Debug,
    Other: XdrEncode + XdrDecodeOwned + Debug,
{
    fn outcome<T: XdrEncode + XdrDecodeOwned>(bytes: &[u8]) -> Result<Vec<u8>, String> {
        let value = T::from_xdr(bytes).map_err(|error| format!("{:?}", error.kind()))?;
        Ok(value.to_xdr().unwrap())
    }

    let mut random = Random::new(1);
    let mut accepted = 0;
    for _ in 0..2000 {
        let noise: Vec<u8> = (0..400).map(|_| random.below(128) as u8).collect();
        let mut bytes =
            Source::arbitrary(&mut Unstructured::new(&noise)).unwrap().to_xdr().unwrap();
        let word = random.below(bytes.len() / 4);
        bytes[4 * word + 3] = bytes[4 * word + 3].wrapping_add([0, 1, 4, 255][random.below(4)]);
        let expected = outcome::<Source>(&bytes);
        assert_eq!(outcome::<Other>(&bytes), expected, "{bytes:02x?}");
        accepted += usize::from(expected.is_ok());
    }
    assert!((400..1800).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn both_forms_accept_and_refuse_the_same_bytes() {
    agree::<wrapped::Bounded, plain::Bounded>();
    agree::<wrapped::Unbounded, plain::Unbounded>();
    agree::<wrapped::Attrs, plain::Attrs>();
    agree::<wrapped::Bounded, chosen::Bounded>();
    agree::<wrapped_guest::Guest, guest::Guest>();
    agree::<every::Bounded, wrapped_text::Bounded>();
    agree::<every::Unbounded, wrapped_text::Unbounded>();
}
