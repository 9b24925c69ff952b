//! `include_xdr!`: the types that it makes, and their bytes.

use xdr_core::bytes::Bytes;
use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::every::Every;
use xdr_tests::suite::{cannot_encode, known, refuses};
use xdr_tests::words;

mod quirks {
    xdr_core::include_xdr!(
        "specs/quirks.x",
        define(OUTSIDE = 1),
        extern(timestamp = (u32, u32)),
        derive(serde::Serialize, serde::Deserialize),
    );
}

mod every {
    #![no_implicit_prelude]

    ::xdr_core::include_xdr!("c/every.x");
}

mod other_types {
    use xdr_core as renamed;

    renamed::include_xdr!("c/every.x", opaque = Bytes, string = String, crate = self::renamed);
}

mod supplied {
    xdr_core::include_xdr!("specs/supplied.x");
}

use quirks as q;

/// The bytes are those of `xdr_wrapstring`, `xdr_pmap`, `xdr_pmaplist` and `xdr_pmaplist_ptr` in libtirpc.
#[test]
fn types_that_libtirpc_supplies() {
    use supplied::{Pmap, Pmaplist, PmaplistItem, Supplied, Wrapstring};

    let nfs = Pmap { pm_prog: 100_003, pm_vers: 3, pm_prot: 6, pm_port: 2049 };
    let mount = Pmap { pm_prog: 100_005, pm_vers: 1, pm_prot: 17, pm_port: 635 };
    let list = Pmaplist([nfs, mount].map(|pml_map| PmaplistItem { pml_map }).into());
    let text = Wrapstring("hello".into());
    let nfs_hex = "000186a3 00000003 00000006 00000801";
    let list_hex =
        format!("00000001 {nfs_hex} 00000001 000186a5 00000001 00000011 0000027b 00000000");
    known(
        Supplied { text, map: nfs, list: list.clone(), pointer: list },
        &format!("00000005 68656c6c 6f000000 {nfs_hex} {list_hex} {list_hex}"),
    );
}

#[test]
fn constants() {
    assert_eq!((q::HEX, q::OCTAL, q::NEGATIVE, q::WIDE), (31, 15, -5, u64::MAX));
    assert_eq!((q::GREETING, q::CAMEL_CASE, q::CAMEL_CASE_2), ("say \"hi\"", 1, 2));
    assert_eq!((q::PASSED, q::OUTSIDE, q::A_2), (6, 1, 1));
    assert_eq!((q::DEMO, q::DEMO_V2, q::PING, q::ECHO, q::ECHO_V2), (0x2000_0001, 2, 0, 1, 2));
}

#[test]
fn enums_and_unions() {
    known([q::Colour::Red, q::Colour::LIME, q::Colour::Navy], "00000000 00000001 00000008");
    known((q::Shade::Dark, q::Flags::Top), "00000008 80000000");
    known(q::ByEnum::Red(1), "00000009 00000001");
    refuses::<q::ByEnum>("00000008", "ByEnum: unknown discriminant 8 (at byte 0)");
    known(
        [q::ByInt::Blue(true), q::ByInt::Hex(false), q::ByInt::V2],
        "00000007 00000001 0000001f 00000000 00000002",
    );
    let credential =
        q::AuthsysParms { stamp: 1, machinename: "".into(), uid: 2, gid: 3, gids: vec![] };
    known(
        q::ByInt::Default(9, credential),
        "00000009 00000001 00000000 00000002 00000003 00000000",
    );
    known(q::Expression::Minus1(Box::new(q::Expression::V0(4))), "ffffffff 00000000 00000004");
}

#[test]
fn the_types_of_c() {
    known(
        q::CTypes { a: 1, b: -1, c: 2, d: -2, e: 3, f: 4, g: 5, h: -3, i: 6, j: true },
        "00000001 ffffffff 00000002 fffffffe 00000003 00000004 00000005
         ffffffff fffffffd 00000000 00000006 00000001",
    );
    known(
        q::Characters { name: [-23, 233], data: vec![q::UnsignedChar(255)] },
        "ffffffe9 000000e9 00000001 000000ff",
    );
    let nested = q::TaggedNested { state: q::TaggedNestedState::On };
    known(
        q::Tagged { p: q::Point { x: 1, y: 2 }, c: q::Colour::Blue, nothing: [], nested },
        "00000001 00000002 00000007 00000001",
    );
    known::<q::ULong>(-1, "ffffffff ffffffff");
    known(q::Stamped { at: (1, 2) }, "00000001 00000002");
}

#[test]
fn bounds_hold_on_typedefs() {
    known(q::Label(b"\xffab".into()), "00000003 ff616200");
    cannot_encode(q::Label("abcd".into()), "Label: length 4 exceeds the maximum of 3 (at byte 0)");
    refuses::<q::Keys>("00000002", "Keys: length 2 exceeds the maximum of 1 (at byte 0)");
}

#[test]
fn every_spelling_of_a_list_is_a_vec() {
    let lists = q::Lists {
        a: vec![q::Node { value: 7 }],
        b: q::LinkPtr(vec![q::Link { value: 7 }]),
        c: q::Star(vec![q::StarItem { value: 7 }]),
        d: vec![q::Counted { value: 7 }],
        e: q::Chain(vec![q::ChainElement { value: 7 }]),
    };
    known(lists, &"00000001 00000007 00000000".repeat(5));
    known(
        q::Head { value: 1, next: vec![q::HeadItem { value: 2 }] },
        "00000001 00000001 00000002 00000000",
    );
    assert_eq!(
        q::Chain::from_xdr(&words([vec![1; 200_000], vec![0]].concat())).unwrap().0.len(),
        100_000
    );
}

#[test]
fn awkward_names() {
    let option = q::Option { r#type: 1, self_: 2, r#gen: 3, foo_bar: 4, foo_bar_2: 5 };
    let ok: q::Self_ = q::Vec(vec![]);
    known(
        q::Result { r#box: Some(option), string: "".into(), ok },
        "00000001 00000001 00000002 00000003 00000004 00000005 00000000 00000000",
    );
}

#[test]
fn serde_takes_long_arrays_and_any_string() {
    let wide = q::XdrEncode { q: 0.5.into(), n: q::Netobj(vec![1]) };
    let value =
        (q::Keys(vec![q::Key([7; 40])]), q::Label("é".into()), q::Label(b"\xe9".into()), wide);
    let json = serde_json::to_value(&value).unwrap();
    assert_eq!((json[1].to_string(), json[2].to_string()), ("\"é\"".into(), "[233]".into()));
    assert_eq!(serde_json::from_value(json).ok(), Some(value));
    assert!(serde_json::from_str::<q::Key>("[1, 2]").is_err());
}

/// `peers/interop.rs` shows that these bytes are C's.
#[test]
fn generated_types_agree_with_hand_annotated_ones() {
    for bytes in (0..300).map(|seed| Every::new(seed).to_xdr().unwrap()) {
        assert_eq!(every::Every::from_xdr(&bytes).unwrap().to_xdr().unwrap(), bytes);
    }
}

#[test]
fn options_choose_bytes_and_string() {
    known(other_types::Name(String::from("a")), "00000001 61000000");
    let _: fn(other_types::Every) -> Bytes = |every| every.blob;
}

#[test]
fn an_extern_u8_takes_a_word_in_an_array() {
    mod today {
        xdr_core::include_xdr!("specs/levels.x", include("specs"), extern(level = u8), format = 2);
    }
    mod earlier {
        xdr_core::include_xdr!("specs/levels.x", extern(level = u8), format = 1);
    }

    let level = today::UnsignedChar;
    known(
        today::Levels { all: vec![level(1), level(2)], pair: [level(3), level(4)] },
        "00000002 00000001 00000002 00000003 00000004",
    );
    known(earlier::Levels { all: vec![1, 2], pair: [3, 4] }, "00000002 01020000 03040000");
}
