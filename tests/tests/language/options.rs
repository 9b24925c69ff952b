//! The options of `include_xdr!` that change what the types can do, and not their bytes.

use std::fmt::Debug;

use arbitrary::{Arbitrary, Unstructured};
use xdr_core::bytes::Buf;
use xdr_core::rpc::{Call, Procedure};
use xdr_core::{XdrDecode, XdrDecodeOwned, XdrEncode};
use xdr_tests::suite::{cannot_encode, encodes, known, refuses};
use xdr_tests::{Random, hex, words};

mod plain {
    xdr_core::include_xdr!("specs/idiomatic.x", derive(Default, arbitrary::Arbitrary));
}

mod idiomatic {
    xdr_core::include_xdr!(
        "specs/idiomatic.x",
        idiomatic,
        procedures,
        open(code),
        opaque = Bytes,
        string = String,
        derive(arbitrary::Arbitrary, serde::Serialize),
        attribute(
            key.0 = #[serde(serialize_with = "super::first_byte")],
            all = #[serde(rename_all = "UPPERCASE")],
            all.names = #[serde(skip)] #[doc = "Left out."],
            reply.k = #[doc = "The key."],
            kind.REGULAR = #[serde(rename = "file")],
        ),
    );
}

mod hygienic {
    #![no_implicit_prelude]

    ::xdr_core::include_xdr!("specs/idiomatic.x", idiomatic, procedures, open(status, kind));
}

mod base {
    xdr_core::include_xdr!("specs/base.x", idiomatic, open(colour));
}

mod importer {
    xdr_core::include_xdr!("specs/importer.x", idiomatic, import("specs/base.x" = super::base));
}

use idiomatic as i;

fn first_byte<S: serde::Serializer>(key: &[u8; 40], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&format!("{:02x}", key[0]))
}

#[test]
fn enums_have_the_specifications_names() {
    assert_eq!(i::Status::try_from(2).unwrap().to_string(), "NFS3ERR_NOENT");
    assert_eq!(i::ByKind::Regular.discriminant(), i::Kind::Regular);
}

#[test]
fn a_bool_union_is_an_option_and_a_newtype_converts() {
    let (owner, label): (i::SetUid, i::SetName) = (Some(7), Some(String::from("abc").into()));
    known((owner, label, i::SetUid::None), "00000001 00000007 00000001 00000003 61626300 00000000");
    let label: i::SetName = Some(String::from("four").into());
    cannot_encode(label, "SetNameValue: length 4 exceeds the maximum of 3 (at byte 4)");
    known(i::Forest::True(vec![i::Forest::False]), "00000001 00000001 00000000");

    let mut name = i::Name::from(String::from("a"));
    name.push('b');
    assert_eq!((name.len(), String::from(name)), (2, "ab".into()));
}

#[test]
fn the_default_is_zeros_or_else_the_first_that_ends() {
    macro_rules! check {
        ($module:ident) => {
            encodes(&$module::All::default(), &[0; 208]);
            encodes(&$module::ByKind::default(), &words([2, 1]));
            encodes(&$module::Pong::default(), &words([0, 1, 0, 0]));
            encodes(&$module::Waits::default(), &words([5, 1, 0, 0]));
        };
    }

    check!(plain);
    check!(idiomatic);
    encodes(&(plain::ByCode::default(), i::ByCode::default()), &words([1, 0, 0]));
    assert_eq!(hygienic::Kind::default(), hygienic::Kind::Other(0));
}

#[test]
fn an_open_enum_keeps_its_number() {
    known([i::Code::Top, i::Code::Other(9)], "ffffffff 00000009");
    known(i::ByCode::Default(i::Code::Other(9)), "00000009");
    refuses::<i::EveryCode>("00000009", "EveryCode: unknown discriminant 9 (at byte 0)");
    known([hygienic::Status::Other, hygienic::Status::Other2(-1)], "00000003 ffffffff");
}

#[test]
fn attributes_reach_types_fields_and_members() {
    let json = serde_json::to_string(&(i::All::default(), i::Kind::Regular)).unwrap();
    assert!(
        json.contains(r#""ANSWER":{"Default":["Nfs3Ok","00"]},"DATA""#)
            && json.ends_with(r#""file"]"#),
        "{json}"
    );
}

#[test]
fn arbitrary_values_can_be_encoded() {
    fn check<T: for<'a> Arbitrary<'a> + XdrEncode + XdrDecodeOwned + PartialEq + Debug>() {
        let mut random = Random::new(1);
        for _ in 0..300 {
            let data: Vec<u8> =
                (0..random.below(600)).map(|_| [0, 1, 0xff, 0xfd][random.below(4)]).collect();
            let value = T::arbitrary(&mut Unstructured::new(&data)).unwrap();
            assert_eq!(T::from_xdr(&value.to_xdr().unwrap()).unwrap(), value);
        }
    }

    check::<(plain::All, plain::ByCode)>();
    check::<(i::ByCode, i::Code, i::DemoV1Call, i::All)>();
}

#[test]
fn a_procedure_knows_its_numbers_and_types() {
    fn request<P: Procedure>(arguments: &P::Arguments, output: &P::Output) -> Vec<u8> {
        (P::PROGRAM, P::VERSION, P::NUMBER, arguments, output).to_xdr().unwrap()
    }

    assert_eq!(request::<i::Nothing>(&(), &()), words([99, 1, 0]));
    assert_eq!(
        request::<i::StatusProcedure>(&(i::Name::default(), 7), &i::Status::Other),
        words([99, 1, 1, 0, 7, 3])
    );
    assert_eq!(request::<i::EchoV2>(&String::new(), &Some(5).into()), words([99, 2, 7, 0, 1, 5]));
    assert_eq!(request::<i::Many>(&Default::default(), &()).len(), 4 * 16);
    assert_eq!(i::Echo::NAME, "ECHO");
}

#[test]
fn an_unknown_procedure_differs_from_garbage() {
    let bytes = hex("00000001 61000000 00000007");
    let call = |procedure| i::DemoV1Call::decode_call(procedure, &mut &bytes[..]);
    assert_eq!(call(0).unwrap(), Some(i::DemoV1Call::Nothing));
    assert_eq!(call(1).unwrap(), Some(i::DemoV1Call::Status(String::from("a").into(), 7)));
    assert_eq!(call(7).unwrap(), None);

    let mut long = &hex("00000004 61626364")[..];
    assert_eq!(
        i::DemoV1Call::decode_call(9, &mut long).unwrap().map_or(long.remaining(), |_| 0),
        8
    );
    let error = i::DemoV1Call::decode_call(2, &mut long).unwrap_err();
    assert_eq!(error.to_string(), "DemoV1Call.Echo: length 4 exceeds the maximum of 3 (at byte 0)");
}

#[test]
fn imported_types_are_the_other_modules() {
    fn is_plain<T: Copy + Ord + std::hash::Hash>(_: T) {}

    let point = base::Point { x: 1, y: 2 };
    is_plain(importer::Figure { corners: [point; 3], outline: importer::Shape::Red(point) });
    known(importer::Numbered::Green(base::FooBar2 { b: 3 }), "00000002 0000000000000003");
    refuses::<importer::Shape>("00000009", "Shape: unknown discriminant 9 (at byte 0)");
    known(importer::Point { unrelated: true }, "00000001");

    let message = importer::Message {
        auth: base::OpaqueAuth::default(),
        text: "abc".into(),
        head: importer::EntryNode { at: point, next: Vec::new() },
        rest: vec![base::Entry { at: point }],
        own: importer::Netobj::default(),
    };
    encodes(&message, &words([0, 0, 3, 0x6162_6300, 1, 2, 0, 1, 1, 2, 0, 0]));
    assert!(
        importer::Message::from_xdr(&words([0, 0, 4]))
            .unwrap_err()
            .to_string()
            .contains("maximum of 3")
    );
}

#[test]
fn a_second_name_gives_way_to_the_list_of_variants() {
    use idiomatic::Listed;

    assert_eq!(Listed::VARIANTS, [Listed::Only]);
    assert_eq!(Listed::VARIANTS_2, Listed::Only);
    assert_eq!(plain::Listed::VARIANTS, plain::Listed::Only);
}

#[test]
fn an_extern_type_in_one_field_keeps_its_bound() {
    use xdr_core::bytes::Bytes;

    mod own {
        xdr_core::include_xdr!(
            "specs/fields.x",
            idiomatic,
            views,
            bitmap(attrs),
            extern(request.data = Bytes, request.note = Option<String>, reply.data = Box<[u8]>),
            extern(label.0 = String, attrs.owner = String),
        );
    }

    let record =
        Bytes::from(hex("00000001 68000000 00000002 61620000 00000001 00000001 6e000000 00000000"));
    let request = own::Request::decode(&mut record.clone()).unwrap();
    let (file, data): (&Vec<u8>, &Bytes) = (&request.file, &request.data);
    assert_eq!(
        (&file[..], data.as_ptr(), request.note.as_deref()),
        (&b"h"[..], record[12..].as_ptr(), Some("n"))
    );

    refuses::<own::Request>(
        "00000000 00000009",
        "Request.data: length 9 exceeds the maximum of 8 (at byte 4)",
    );
    refuses::<own::Request>(
        "00000000 00000000 00000001 00000003",
        "Request.note: length 3 exceeds the maximum of 2 (at byte 12)",
    );
    refuses::<own::Reply>(
        "00000001 00000005",
        "ReplyData: length 5 exceeds the maximum of 4 (at byte 4)",
    );
    cannot_encode(
        own::Label("abc".to_owned()),
        "Label: length 3 exceeds the maximum of 2 (at byte 0)",
    );
    cannot_encode(
        own::Attrs { owner: Some("abc".to_owned()) },
        "Attrs.owner: length 3 exceeds the maximum of 2 (at byte 12)",
    );
}

#[test]
fn a_static_cow_is_owned_only_where_it_cannot_borrow() {
    use std::borrow::Cow;

    mod cows {
        use std::borrow::Cow;

        xdr_core::include_xdr!(
            "specs/cows.x",
            idiomatic,
            procedures,
            extern(alone.data = Cow<'static, [u8]>, unused.data = Cow<'static, [u8]>),
            extern(held.data = Cow<'static, [u8]>, held_option.data = Cow<'static, [u8]>),
            extern(inner.data = Cow<'static, [u8]>, argument.data = Cow<'static, [u8]>),
        );
    }

    let alone = cows::Alone::from_xdr(b"\0\0\0\x01a\0\0\0").unwrap();
    assert!(matches!(alone.data, Cow::Borrowed(b"a")));
    let unused: cows::Unused = None;
    assert_eq!(unused.to_xdr().unwrap(), hex("00000000"));

    let holder = cows::Holder::from_xdr(&hex("00000001 61000000 00000001 00000001 62000000"));
    assert_eq!(&*holder.unwrap().first.data, b"a");
    let argument = cows::Argument::from_xdr(&hex("00000001 61000000 00000001 62000000")).unwrap();
    assert_eq!((&*argument.data, &*argument.rest.data), (&b"a"[..], &b"b"[..]));
}
