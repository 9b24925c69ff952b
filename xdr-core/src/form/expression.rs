//! The operators of the expressions in `count` and `when`. The derive puts these functions in the place
//! of those that could panic or wrap.

use core::any::Any;

use crate::{Error, ErrorKind};

/// A value, or the reason why there is none.
pub type Evaluated<T> = Result<T, &'static str>;

pub(super) const OVERFLOW: &str = "the expression overflows";
const BY_ZERO: &str = "the expression divides by zero";

/// The error for the field at `offset`.
#[cold]
pub(super) fn failed(reason: &'static str, offset: usize) -> Error {
    Error::new(ErrorKind::Arithmetic { reason }, offset)
}

#[diagnostic::on_unimplemented(
    message = "this arithmetic is checked, which it cannot be for `{Self}`",
    label = "not a number",
    note = "name the number within it, or move the arithmetic to a function"
)]
pub trait Number: Copy {
    fn add(self, other: Self) -> Evaluated<Self>;
    fn sub(self, other: Self) -> Evaluated<Self>;
    fn mul(self, other: Self) -> Evaluated<Self>;
    fn div(self, other: Self) -> Evaluated<Self>;
    fn rem(self, other: Self) -> Evaluated<Self>;
    fn neg(self) -> Evaluated<Self>;

    // These are what `as` does, except that an integer must keep its value.
    fn from_signed(number: i128) -> Evaluated<Self>;
    fn from_unsigned(number: u128) -> Evaluated<Self>;
    fn from_float(number: f64) -> Evaluated<Self>;
}

#[diagnostic::on_unimplemented(
    message = "an integer is needed here, and `{Self}` is not one",
    label = "not an integer",
    note = "name the integer within it, or convert it with `as`"
)]
pub trait Integer: Copy + PartialEq + TryInto<i128> {
    fn shl(self, bits: u32) -> Option<Self>;
    fn shr(self, bits: u32) -> Option<Self>;
}

/// Defines methods of two operands.
macro_rules! operators {
    (|$left:ident, $right:ident| $($name:ident => $result:expr),*) => {$(
        #[inline]
        fn $name(self, $right: Self) -> Evaluated<Self> {
            let $left = self;
            $result
        }
    )*};
}

/// Defines functions that convert a number.
macro_rules! conversions {
    (|$number:ident| $($name:ident($from:ty) => $result:expr),*) => {$(
        #[inline]
        fn $name($number: $from) -> Evaluated<Self> {
            $result
        }
    )*};
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $ty {
            operators! {
                |left, right|
                add => left.checked_add(right).ok_or(OVERFLOW),
                sub => left.checked_sub(right).ok_or(OVERFLOW),
                mul => left.checked_mul(right).ok_or(OVERFLOW),
                div => left.checked_div(right).ok_or(if right == 0 { BY_ZERO } else { OVERFLOW }),
                rem => left.checked_rem(right).ok_or(if right == 0 { BY_ZERO } else { OVERFLOW })
            }

            #[inline]
            fn neg(self) -> Evaluated<Self> {
                self.checked_neg().ok_or(OVERFLOW)
            }

            conversions! {
                |number|
                from_signed(i128) => Self::try_from(number).map_err(|_| OVERFLOW),
                from_unsigned(u128) => Self::try_from(number).map_err(|_| OVERFLOW),
                // `as` gives the greatest value for all that lie beyond it, and no float equals that value.
                from_float(f64) => match (number as i128, number as u128) {
                    (_, u128::MAX) => Err(OVERFLOW),
                    (i128::MIN, _) if number < i128::MIN as f64 => Err(OVERFLOW),
                    (negative, 0) => Self::from_signed(negative),
                    (_, positive) => Self::from_unsigned(positive),
                }
            }
        }

        #[diagnostic::do_not_recommend]
        impl Integer for $ty {
            #[inline]
            fn shl(self, bits: u32) -> Option<Self> {
                self.checked_shl(bits)
            }

            #[inline]
            fn shr(self, bits: u32) -> Option<Self> {
                self.checked_shr(bits)
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! floats {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $ty {
            operators! {
                |left, right|
                add => Ok(left + right),
                sub => Ok(left - right),
                mul => Ok(left * right),
                div => if right == 0.0 { Err(BY_ZERO) } else { Ok(left / right) },
                rem => if right == 0.0 { Err(BY_ZERO) } else { Ok(left % right) }
            }

            #[inline]
            fn neg(self) -> Evaluated<Self> {
                Ok(-self)
            }

            conversions! {
                |number|
                from_signed(i128) => Ok(number as Self),
                from_unsigned(u128) => Ok(number as Self),
                from_float(f64) => Ok(number as Self)
            }
        }
    )*};
}

floats!(f32 f64);

/// An integer of any type, as the widest.
#[inline]
pub fn wide<T: Integer>(number: T) -> Evaluated<i128> {
    number.try_into().map_err(|_| OVERFLOW)
}

/// `value as T`, unless `T` is an integer type that cannot hold it.
///
/// No trait covers all that `as` takes, such as a user's enum, so the derive passes `widen`, which is
/// `value as i128`. That is exact for all but the three types that are told apart here.
#[inline]
pub fn cast<T: Number, V: Any>(value: V, widen: impl FnOnce(V) -> i128) -> Evaluated<T> {
    let any: &dyn Any = &value;
    if let Some(&number) = any.downcast_ref::<u128>() {
        T::from_unsigned(number)
    } else if let Some(&number) = any.downcast_ref::<f32>() {
        T::from_float(number.into())
    } else if let Some(&number) = any.downcast_ref::<f64>() {
        T::from_float(number)
    } else {
        T::from_signed(widen(value))
    }
}

/// A shift that loses a bit overflows.
#[inline]
pub fn shl<T: Integer>(number: T, bits: impl Integer) -> Evaluated<T> {
    let bits = u32::from_signed(wide(bits)?)?;
    number.shl(bits).filter(|shifted| shifted.shr(bits) == Some(number)).ok_or(OVERFLOW)
}

#[inline]
pub fn shr<T: Integer>(number: T, bits: impl Integer) -> Evaluated<T> {
    number.shr(u32::from_signed(wide(bits)?)?).ok_or(OVERFLOW)
}

/// What `get` has found in the place of an index.
#[inline]
pub fn element<T>(found: Option<T>) -> Evaluated<T> {
    found.ok_or("the expression has an index out of range")
}

#[inline]
pub fn condition(is_true: bool) -> Evaluated<bool> {
    Ok(is_true)
}
