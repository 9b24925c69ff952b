//! `XdrSpec`: the exported text, read by C and by our own compiler.

use std::marker::PhantomData;
use std::path::Path;
use std::process::Command;
use std::rc::Rc;

use xdr_core::bytes::Bytes;
use xdr_core::{ErrorKind, Quadruple, XdrDecode, XdrEncode, XdrSpec};
use xdr_tests::c;
use xdr_tests::every::Every;

mod compiled {
    xdr_core::include_xdr!("specs/exported.x");
}

mod other {
    #[derive(xdr_core::XdrEncode, xdr_core::XdrSpec)]
    #[repr(u32)]
    pub enum Auth {
        None = 7,
        Sys = 0x8000_0000,
    }
}

/// Shares its name and its variants' with another, and with macros of C's. */
#[derive(XdrEncode, XdrSpec)]
enum Auth {
    /// Nobody.
    None,
    Sys,
}

#[derive(XdrEncode, XdrSpec)]
enum Status {
    Ok,
    #[xdr(default)]
    Other(i32),
}

#[derive(XdrEncode, XdrSpec)]
#[xdr(switch = Status)]
enum Response<T> {
    Ok(T),
    #[xdr(discriminant = [1, 2])]
    Retry(Status, u32, String),
    #[xdr(default)]
    Default(Status),
}

#[derive(XdrEncode, XdrSpec)]
#[xdr(switch = other::Auth, partial)]
enum Credential {
    Sys { uid: u16 },
}

#[derive(XdrEncode, XdrSpec)]
#[xdr(switch = bool)]
enum Flag {
    True(()),
    False,
}

#[derive(XdrEncode, XdrSpec)]
enum Tagged {
    #[xdr(default)]
    Any(i32, u64),
}

/// Holds itself by value,
/// which C cannot.
#[derive(XdrEncode, XdrSpec)]
enum Expression {
    Number(i8),
    Add(Box<Expression>, Rc<Expression>),
    Pair(Box<[Expression; 2]>),
    Block(Block),
}

#[derive(XdrEncode, XdrSpec)]
struct Block(Vec<Statement>);

#[derive(XdrEncode, XdrSpec)]
struct Statement {
    value: Option<Expression>,
    #[xdr(list, max = 3)]
    blocks: Vec<Block>,
    next: Option<Box<Self>>,
}

#[derive(XdrEncode, XdrSpec)]
struct Forest(Vec<Forest>);

#[derive(XdrEncode, XdrSpec)]
struct Unit;

#[derive(XdrEncode, XdrSpec)]
struct Byte(u8);

mod wide {
    pub fn encode(
        size: &usize,
        encoder: &mut xdr_core::Encoder<'_>,
    ) -> Result<(), xdr_core::Error> {
        encoder.write(&(*size as u64))
    }
}

#[derive(XdrEncode, XdrSpec)]
struct Awkward<'a> {
    r#struct: (Auth, other::Auth, Credential),
    opaque: Vec<Response<Option<Vec<[u8; 3]>>>>,
    unix: [Response<()>; 2],
    #[xdr(max = 4)]
    größe: Option<Option<&'a str>>,
    _hidden: (Flag, Tagged, Bytes, Quadruple),
    nothing: (Unit, Vec<Unit>, Option<()>, [u32; 0], PhantomData<usize>),
    long: (Vec<Byte>, Vec<Rc<u8>>, Vec<u8>),
    #[xdr(with = wide, wire = u64)]
    errno: usize,
    #[xdr(skip)]
    _cache: usize,
    program: Expression,
    forest: Forest,
    every: Every,
}

fn awkward(seed: u64) -> Awkward<'static> {
    let number = |n| Expression::Number(n);
    let last = Statement { value: None, blocks: vec![Block(vec![])], next: None };
    let block = Block(vec![Statement {
        value: Some(number(-1)),
        blocks: vec![],
        next: Some(Box::new(last)),
    }]);
    let pair = Expression::Pair(Box::new([number(2), Expression::Block(block)]));
    let even = seed % 2 == 0;
    Awkward {
        r#struct: (
            if even { Auth::None } else { Auth::Sys },
            if even { other::Auth::None } else { other::Auth::Sys },
            Credential::Sys { uid: 9 },
        ),
        opaque: vec![
            Response::Ok(Some(vec![*b"abc"])),
            Response::Retry(Status::Other(2), 1, "x".into()),
        ],
        unix: [Response::Ok(()), Response::Default(Status::Other(-4))],
        größe: [None, Some(None), Some(Some("four"))][seed as usize % 3],
        _hidden: (
            if even { Flag::True(()) } else { Flag::False },
            Tagged::Any(-1, seed),
            "b".into(),
            0.1.into(),
        ),
        nothing: (Unit, vec![Unit, Unit], even.then_some(()), [], PhantomData),
        long: (vec![Byte(200)], vec![Rc::new(201)], vec![202]),
        errno: 5,
        _cache: 6,
        program: Expression::Add(Box::new(number(1)), Rc::new(pair)),
        forest: Forest(vec![Forest(vec![]), Forest(vec![Forest(vec![])])]),
        every: Every::new(seed),
    }
}

/// To refresh the file, copy the one that a failure leaves.
#[test]
fn the_checked_in_text_is_what_is_exported() {
    let (text, fresh) =
        (Awkward::xdr_spec().unwrap(), concat!(env!("CARGO_TARGET_TMPDIR"), "/exported.x"));
    std::fs::write(fresh, &text).unwrap();
    assert!(text.lines().eq(include_str!("../../specs/exported.x").lines()), "see {fresh}");
}

#[test]
fn our_compiler_reads_and_writes_the_same_bytes() {
    for bytes in (0..200).map(|seed| awkward(seed).to_xdr().unwrap()) {
        assert_eq!(compiled::Awkward::from_xdr(&bytes).unwrap().to_xdr().unwrap(), bytes);
    }
    let read = compiled::Awkward::from_xdr(&awkward(5).to_xdr().unwrap()).unwrap();
    let tagged = read.x_hidden.field1;
    assert_eq!((read.errno, tagged.kind, tagged.any), (5, -1, 5));
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn c_reads_and_writes_the_same_bytes() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("export");
    let peer = c::build(&folder, &Awkward::xdr_spec().unwrap(), "Awkward", "echo.c");
    let bytes: Vec<u8> = (0..500).flat_map(|seed| awkward(seed).to_xdr().unwrap()).collect();
    assert!(c::run(&mut Command::new(peer), &bytes) == bytes);
}

#[test]
fn a_type_that_is_not_derived_gets_a_typedef() {
    assert_eq!(Vec::<u32>::xdr_spec().unwrap(), "typedef unsigned int Vec_u32<>;\n");
    assert_eq!(Unit::xdr_spec().unwrap(), "typedef opaque Unit[0];\n");
}

#[test]
fn two_types_of_one_name_stay_apart() {
    #[derive(XdrSpec)]
    #[allow(dead_code)]
    struct Holder<T>(T);
    fn both<A: XdrSpec, B: XdrSpec>(_: A, _: B) -> String {
        <(Holder<A>, Holder<B>)>::xdr_spec().unwrap()
    }
    macro_rules! id {
        ($ty:ty) => {{
            #[derive(XdrSpec)]
            #[allow(dead_code)]
            struct Id($ty);
            Id(0)
        }};
    }

    let text = both(id!(i32), id!(i64));
    for part in [
        "typedef int Id;",
        "typedef hyper Id_2;",
        "typedef Id Holder_Id;",
        "typedef Id_2 Holder_Id_2;",
    ] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn a_with_field_needs_its_wire_type() {
    #[derive(XdrEncode, XdrSpec)]
    struct Sized {
        #[xdr(with = wide)]
        size: usize,
    }

    let error = Vec::<Sized>::xdr_spec().unwrap_err();
    assert_eq!((error.kind(), &*error.path()), (&ErrorKind::UnknownForm, "Sized.size"));
    assert!(error.to_string().ends_with("`wire = Type`"));
}
