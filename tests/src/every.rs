//! The types of `c/every.x`, and the values that `c/generate.c` makes of them.

use xdr_core::{XdrDecode, XdrEncode, XdrSpec, XdrString};

use crate::Random;

pub const SPEC: &str = include_str!("../c/every.x");

#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub enum Colour {
    Red = -7,
    Green = 0,
    Blue = 0x100,
    Black = 2147483647,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub struct Name(#[xdr(max = 9)] XdrString);

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub struct Numbers(i32, u32, i64, u64, i32, u32, i16, u16, i8, u8, bool, f32, f64);

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(switch = Colour)]
pub enum ByEnum {
    Red,
    #[xdr(discriminant = [Colour::Green, Colour::Blue])]
    Label(Colour, Name),
    #[xdr(default)]
    Weight(Colour, f64),
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub enum ByInt {
    #[xdr(discriminant = -1)]
    Sum([u8; 5]),
    #[xdr(discriminant = 5)]
    Values(#[xdr(max = 4)] Vec<i32>),
    #[xdr(default)]
    Other(i32),
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
#[repr(u32)]
pub enum ByUnsigned {
    Zero,
    Big(i64) = 0xffff_fffe,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(switch = bool)]
pub enum ByBool {
    #[xdr(discriminant = true)]
    Corner([i32; 3]),
    #[xdr(discriminant = false)]
    Absent,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub struct Tree {
    left: Option<Box<Tree>>,
    key: i32,
    right: Option<Box<Tree>>,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub struct Every {
    numbers: Numbers,
    colours: [Colour; 2],
    first: ByEnum,
    second: ByInt,
    third: ByUnsigned,
    fourth: ByBool,
    blob: Vec<u8>,
    text: XdrString,
    #[xdr(max = 3)]
    names: Vec<Name>,
    samples: Vec<f64>,
    shorts: [i16; 3],
    maybe: Option<i32>,
    #[xdr(list)]
    items: Vec<Name>,
    root: Option<Box<Tree>>,
}

impl Every {
    pub fn new(seed: u64) -> Self {
        let r = &mut Random::new(seed);
        Self {
            numbers: numbers(r),
            colours: [colour(r), colour(r)],
            first: match colour(r) {
                Colour::Red => ByEnum::Red,
                Colour::Black => ByEnum::Weight(Colour::Black, real(r)),
                other => ByEnum::Label(other, name(r)),
            },
            second: match [-1, 5, 6, -100][r.below(4)] {
                -1 => ByInt::Sum([(); 5].map(|()| r.bits() as u8)),
                5 => ByInt::Values(several(r, 4, int)),
                other => ByInt::Other(other),
            },
            third: if r.below(2) == 1 {
                ByUnsigned::Big(r.bits() as i64)
            } else {
                ByUnsigned::Zero
            },
            fourth: if r.below(2) == 1 {
                ByBool::Corner([(); 3].map(|()| int(r)))
            } else {
                ByBool::Absent
            },
            blob: several(r, 69, |r| r.bits() as u8),
            text: text(r, 40),
            names: several(r, 3, name),
            samples: several(r, 39, real),
            shorts: [(); 3].map(|()| r.bits() as i16),
            maybe: (r.below(2) == 1).then(|| int(r)),
            items: several(r, 4, name),
            root: tree(r, 4),
        }
    }
}

fn several<T>(r: &mut Random, max: usize, one: fn(&mut Random) -> T) -> Vec<T> {
    (0..r.below(max + 1)).map(|_| one(r)).collect()
}

fn int(r: &mut Random) -> i32 {
    r.bits() as i32
}

fn real(r: &mut Random) -> f64 {
    f64::from(int(r)) / 1024.0
}

fn text(r: &mut Random, max: usize) -> XdrString {
    several(r, max, |r| 1 + r.below(255) as u8).into()
}

fn name(r: &mut Random) -> Name {
    Name(text(r, 9))
}

fn colour(r: &mut Random) -> Colour {
    [Colour::Red, Colour::Green, Colour::Blue, Colour::Black][r.below(4)]
}

fn numbers(r: &mut Random) -> Numbers {
    Numbers(
        int(r),
        r.bits() as u32,
        r.bits() as i64,
        r.bits(),
        int(r),
        r.bits() as u32,
        r.bits() as i16,
        r.bits() as u16,
        r.below(128) as i8,
        r.bits() as u8,
        r.below(2) == 1,
        f32::from(r.bits() as i16) / 8.0,
        real(r),
    )
}

fn tree(r: &mut Random, depth: u32) -> Option<Box<Tree>> {
    (depth > 0 && r.below(4) > 0).then(|| {
        Box::new(Tree { left: tree(r, depth - 1), key: int(r), right: tree(r, depth - 1) })
    })
}
