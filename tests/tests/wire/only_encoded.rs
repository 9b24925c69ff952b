//! Fields that can be written but not read.

use std::borrow::Cow;

use xdr_core::{Encoder, Error, XdrDecode, XdrEncode};
use xdr_tests::words;

#[test]
fn a_generic_type_that_borrows_may_derive_both() {
    #[derive(XdrEncode, XdrDecode)]
    struct Borrows<'a, T: Clone> {
        slice: &'a [T],
        one: &'a T,
        cow: Cow<'a, T>,
        #[xdr(max = 2)]
        nested: Option<Vec<(&'a T, u32)>>,
        #[xdr(opaque)]
        next: Option<Box<Self>>,
    }

    #[derive(XdrEncode, XdrDecode)]
    #[xdr(owned)]
    enum Either<'a, T: Clone> {
        One(Cow<'a, T>),
    }

    let nested = Some(vec![(&5, 6)]);
    let value = Borrows { slice: &[1, 2], one: &3, cow: Cow::Owned(4), nested, next: None };
    assert_eq!(value.to_xdr().unwrap(), words([2, 1, 2, 3, 4, 1, 1, 5, 6, 4, 0]));
    assert_eq!(Either::One(Cow::Borrowed(&7)).to_xdr().unwrap(), words([0, 7]));
}

#[test]
fn such_a_type_may_have_two_lifetimes_and_lie_within_another() {
    type Slice<'a, T> = &'a [T];

    #[derive(XdrEncode, XdrDecode)]
    struct Two<'a, 'b, T>(&'a [T], &'b [T]);

    #[derive(XdrEncode, XdrDecode)]
    struct Outer<'a, T>(Two<'a, 'a, T>, Slice<'a, T>);

    assert_eq!(Outer(Two(&[7], &[]), &[8]).to_xdr().unwrap(), words([1, 7, 0, 1, 8]));
    assert_eq!(Two::<u8>::from_xdr(&words([0, 1, 7 << 24])).unwrap().1, [7]);
}

#[test]
fn a_generic_slice_decodes_if_it_is_bytes() {
    #[derive(XdrEncode, XdrDecode)]
    struct Slice<'a, T>(&'a [T]);

    assert_eq!(Slice::<u8>::from_xdr(b"\0\0\0\x02hi\0\0").unwrap().0, b"hi");
}

#[test]
fn a_module_can_write_a_trait_object() {
    #[derive(XdrEncode)]
    struct Plain(#[xdr(with = self, validate = is_short)] dyn ToString);

    #[derive(XdrEncode)]
    struct Bounded<'a>(u32, #[xdr(opaque, with = self)] dyn ToString + Send + 'a);

    #[derive(XdrEncode)]
    struct Any<T: ToString + ?Sized>(u32, #[xdr(with = any)] T);

    // Safe Rust can make only the generic one.
    let _ = (<Plain as XdrEncode>::to_xdr, <Bounded as XdrEncode>::to_xdr);
    let value: &Any<dyn ToString> = &Any(1, 7);
    assert_eq!(value.to_xdr().unwrap(), b"\0\0\0\x01\0\0\0\x017\0\0\0");
}

fn encode(value: &dyn ToString, encoder: &mut Encoder<'_>) -> Result<(), Error> {
    any::encode(value, encoder)
}

fn is_short(value: &dyn ToString) -> Result<(), &'static str> {
    if value.to_string().len() < 9 { Ok(()) } else { Err("too long") }
}

mod any {
    use super::*;

    pub fn encode<T: ToString + ?Sized>(value: &T, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        value.to_string().encode_to(encoder)
    }
}
