//! Parameters, bounds and recursion.

use std::borrow::Cow;
use std::marker::PhantomData;

use xdr_core::{XdrDecode, XdrDecodeOwned, XdrEncode, XdrSpec, XdrView};

pub type All =
    (Block<u64, 2>, Message<Version1>, Typed<usize>, Written<u32>, Even<bool>, Node<'static>);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Block<T = u32, const N: usize = 4>
where
    T: Copy,
{
    head: [T; N],
    #[xdr(max = N * 2)]
    tail: Vec<T>,
}

pub trait Protocol {
    type Header;
    type Body;
}

/// Has no XDR form, and needs none.
pub struct Version1;

impl Protocol for Version1 {
    type Header = u32;
    type Body = String;
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Message<P: Protocol>(P::Header, Option<<P as Protocol>::Body>);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Typed<T: ?Sized>(u32, PhantomData<T>);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[xdr(bound(encode = "T: XdrEncode", decode = "T: XdrDecode<'de>"))]
pub struct Written<T>(Both<T>);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[xdr(bound = "")]
pub struct Both<T>(#[xdr(skip)] PhantomData<T>, Owned<u32>);

#[derive(XdrEncode, XdrDecode, XdrSpec)]
#[xdr(bound(decode = ""))]
pub struct Owned<T: XdrDecodeOwned>(T);

xdr_core::view_by_decoding!(Owned<u32>);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub enum Even<T> {
    Leaf(T),
    Next(Box<Odd<T>>),
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Odd<T>(Vec<Even<T>>, [Option<Box<Self>>; 2]);

/// Its lifetime does not borrow, so it can be decoded from any buffer.
#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Node<'a> {
    next: Option<Box<Self>>,
    #[xdr(skip)]
    cache: PhantomData<&'a str>,
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Borrowed<'de, 'a: 'de, T>(&'de str, Cow<'a, [u8]>, T);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[xdr(bound(decode = "T: XdrDecode<'de>"))]
pub struct Nested<'a, 'b, T>(Borrowed<'b, 'b, T>, Vec<&'a str>);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Constant(&'static str);

#[derive(XdrEncode)]
pub struct Unsized<T: ?Sized>(u32, T);

pub fn borrowed() -> bool {
    <(Nested<'_, '_, u32>, Constant)>::from_xdr(&[])
        .and_then(|value| Unsized(0, value).to_xdr())
        .is_ok()
}
