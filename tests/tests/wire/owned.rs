//! `owned`: types with lifetimes that never borrow from their input.

use std::borrow::Cow;
use std::rc::Rc;

use xdr_core::{Error, XdrDecode, XdrEncode, XdrView};
use xdr_tests::suite::{known, refuses};
use xdr_tests::{hex, words};

#[derive(Clone, Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
#[xdr(owned)]
struct Opaque<'a>(#[xdr(max = 4)] Cow<'a, [u8]>);

#[derive(Clone, Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
#[xdr(owned)]
struct Handle {
    data: Opaque<'static>,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
struct List<T>(#[xdr(list)] Vec<T>);

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
#[xdr(owned)]
enum Request<'a, 'b> {
    Write(Handle, Opaque<'a>),
    Names(#[xdr(list)] Vec<Cow<'b, str>>, List<Opaque<'a>>),
    Pairs(Vec<(Handle, Option<Rc<Cow<'a, str>>>)>),
}

fn handle() -> Handle {
    Handle { data: Opaque(Cow::Borrowed(b"h")) }
}

#[test]
fn borrowed_data_is_sent_and_any_input_is_read() {
    known(
        Request::Write(handle(), Opaque(b"ab"[..].into())),
        "00000000 00000001 68000000 00000002 61620000",
    );
    known(
        Request::Names(vec!["a".into()], List(vec![handle().data])),
        "00000001 00000001 00000001 61000000 00000000 00000001 00000001 68000000 00000000",
    );
    known(
        Request::Pairs(vec![(handle(), Some(Rc::new("a".into())))]),
        "00000002 00000001 00000001 68000000 00000001 00000001 61000000",
    );
    refuses::<Handle>("00000005", "Handle.data: length 5 exceeds the maximum of 4 (at byte 0)");
}

#[test]
fn the_value_outlives_its_input_and_the_view_does_not_copy() -> Result<(), Error> {
    #[derive(XdrDecode)]
    struct User(Handle);

    let bytes = hex("00000001 68000000");
    assert_eq!(Handle::view(&bytes)?.data()?.as_ptr(), bytes[4..].as_ptr());
    let (User(user), opaque): (User, Opaque<'static>) =
        (User::from_xdr(&bytes)?, Opaque::from_xdr(&bytes)?);
    drop(bytes);
    assert!(user == handle() && matches!(opaque.0, Cow::Owned(_)));
    Ok(())
}

#[test]
fn aliases_parameters_and_conversions_are_owned_too() {
    type Text = Option<Cow<'static, str>>;
    type Data<'a> = Cow<'a, [u32]>;

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(owned)]
    struct Aliased<'a, T: Clone>(Text, Data<'a>, Cow<'a, [T]>);

    #[derive(Debug, PartialEq, XdrDecode)]
    #[xdr(owned, try_from = Cow<'a, str>)]
    struct Name<'a>(Cow<'a, str>);

    impl<'a> From<Cow<'a, str>> for Name<'a> {
        fn from(text: Cow<'a, str>) -> Self {
            Self(text)
        }
    }

    known(
        Aliased(Some("a".into()), vec![7].into(), vec![true].into()),
        "00000001 00000001 61000000 00000001 00000007 00000001 00000001",
    );
    assert_eq!(Name::read_from(&mut &words([1, 0x6100_0000])[..]).unwrap().0, "a");
}

#[test]
fn an_alias_is_owned_as_a_part_of_a_tuple() {
    type Name<'a> = Cow<'a, str>;
    type Names = Vec<Cow<'static, str>>;

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(owned)]
    struct Table<'a>(Vec<(u32, Name<'a>)>, (Opaque<'a>, (Names, List<Opaque<'a>>)));

    known(
        Table(vec![(7, "a".into())], (handle().data, (vec!["b".into()], List(vec![])))),
        "00000001 00000007 00000001 61000000 00000001 68000000 00000001 00000001 62000000 00000000",
    );
}

#[test]
fn a_written_bound_may_be_on_a_whole_tuple() {
    use xdr_core::XdrDecodeOwned;

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(owned, bound(decode = "(T, u8): XdrDecodeOwned, Vec<(u8, T)>: XdrDecodeOwned"))]
    struct Pairs<T>((T, u8), Vec<(u8, T)>);

    known(Pairs((7_u32, 8), vec![(9, 10)]), "00000007 00000008 00000001 00000009 0000000a");
}
