//! The types that a union can switch on, as seen during constant evaluation.

use core::marker::PhantomData;

use super::cases::{Domain, Kind, Member};
use super::probe::{Encoding, First, Probe, Second, Third};

/// A type whose values are discriminants.
///
/// Trait methods cannot be `const`, so the conversion is an inherent method of `Reader`:
/// `const fn value(self, &Self) -> i128`. Each derive implements this for its own `Direction`.
pub trait Switch<Direction> {
    type Reader;
    const READER: Self::Reader;
    const DOMAIN: Domain;
}

impl<Direction, T: Switch<Direction>> Probe<Direction, T, First> {
    pub const fn domain(self) -> Domain {
        T::DOMAIN
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn reader(self) -> T::Reader {
        T::READER
    }
}

impl<Direction, T: Switch<Encoding>> Probe<Direction, T, Second> {
    pub const fn domain(&self) -> Domain {
        match T::DOMAIN.kind {
            Kind::Forbidden | Kind::OtherInteger | Kind::Refused => T::DOMAIN,
            _ => Domain { kind: Kind::Underived, ..T::DOMAIN },
        }
    }
}

impl<Direction, T: ?Sized> Probe<Direction, T, Third> {
    pub const fn domain(&mut self) -> Domain {
        Domain::FORBIDDEN
    }

    pub const fn reader(&mut self) -> NoValue {
        NoValue
    }
}

/// The `Reader` of a type that a union cannot switch on. It lets the code compile, so that one clear
/// error can be given.
pub struct NoValue;

impl NoValue {
    pub const fn value<T: ?Sized>(self, _: &T) -> i128 {
        0
    }
}

pub struct Primitive<T>(PhantomData<T>);

macro_rules! primitives {
    ($($($ty:ident)* => $domain:expr;)*) => {$($(
        impl<Direction> Switch<Direction> for $ty {
            type Reader = Primitive<Self>;
            const READER: Self::Reader = Primitive(PhantomData);
            const DOMAIN: Domain = $domain;
        }

        impl Primitive<$ty> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub const fn value(self, value: &$ty) -> i128 {
                *value as i128
            }
        }
    )*)*};
}

primitives! {
    i32 => Domain::new(Kind::Int, true, "i32");
    u32 => Domain::new(Kind::Unsigned, false, "u32");
    bool => Domain { members: &Member::all(["false", "true"], [0, 1], true), ..Domain::new(Kind::Bool, true, "bool") };
    i8 i16 i64 i128 isize u8 u16 u64 u128 usize => Domain::new(Kind::OtherInteger, true, "");
}
