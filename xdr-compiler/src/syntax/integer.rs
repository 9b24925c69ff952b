//! C's integer literals, and the types that its arithmetic gives them.

use std::num::IntErrorKind;

use crate::model::{Notation, Number};

#[derive(Clone, Copy)]
pub struct Literal {
    /// `None` if it does not fit 64 bits.
    pub value: Option<u64>,
    radix: u8,
    /// Whether it has the suffix `U`, and whether it has `L`.
    is_unsigned: bool,
    is_long: bool,
}

impl Literal {
    pub fn of(value: bool) -> Self {
        Self { value: Some(value.into()), radix: 10, is_unsigned: false, is_long: false }
    }

    pub fn parse(word: &str) -> Result<Self, &'static str> {
        let digits = word.trim_end_matches(['u', 'U', 'l', 'L']);
        let suffix = &word[digits.len()..];
        let (digits, radix) = match digits.as_bytes() {
            [b'0', b'x' | b'X', ..] => (&digits[2..], 16),
            [b'0', _, ..] => (digits, 8),
            _ => (digits, 10),
        };
        let is_number = digits.chars().all(|digit| digit.is_digit(radix.into()));
        let value = match u64::from_str_radix(digits, radix.into()) {
            Ok(value) => Some(value),
            Err(error) if is_number && *error.kind() == IntErrorKind::PosOverflow => None,
            Err(_) if radix == 8 => {
                return Err("a number that starts with 0 is octal, and has only the digits 0 to 7");
            }
            Err(_) => return Err("this is not a number, and a name cannot start with a digit"),
        };
        Ok(Self {
            value,
            radix,
            is_unsigned: suffix.contains(['u', 'U']),
            is_long: suffix.contains(['l', 'L']),
        })
    }

    pub fn number(self) -> Option<Number> {
        let notation = match self.radix {
            8 => Notation::Octal,
            16 => Notation::Hexadecimal,
            _ => Notation::Decimal,
        };
        Some(Number { value: self.value?.into(), notation })
    }
}

/// Whose rules an expression follows.
#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    /// Nothing wraps, and suffixes mean nothing.
    Exact,
    /// `#if`, where every type has 64 bits.
    Preprocessor,
    /// C on a 64-bit Unix.
    Compiler,
}

/// One of C's integer types. Of two operands, the greater type is that of the result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
    Unbounded,
}

impl Width {
    /// `value` converted to this type.
    pub fn wrap(self, value: i128) -> i128 {
        match self {
            Self::Int => (value as i32).into(),
            Self::UnsignedInt => (value as u32).into(),
            Self::Long => (value as i64).into(),
            Self::UnsignedLong => (value as u64).into(),
            Self::Unbounded => value,
        }
    }
}

impl Arithmetic {
    /// The first type that holds `value`, of those that `allowed` accepts.
    fn first(self, value: i128, allowed: impl Fn(Width) -> bool) -> Width {
        let widths: &[Width] = match self {
            Self::Exact => return Width::Unbounded,
            Self::Preprocessor => &[Width::Long],
            Self::Compiler => &[Width::Int, Width::UnsignedInt, Width::Long],
        };
        let found = widths.iter().find(|&&width| allowed(width) && width.wrap(value) == value);
        *found.unwrap_or(&Width::UnsignedLong)
    }

    pub fn of_value(self, value: i128) -> Width {
        self.first(value, |_| true)
    }

    pub fn of_literal(self, literal: Literal) -> Width {
        self.first(literal.value.unwrap_or(0).into(), |width| match width {
            Width::Int => !literal.is_unsigned && !literal.is_long,
            Width::UnsignedInt => (literal.is_unsigned || literal.radix != 10) && !literal.is_long,
            _ => !literal.is_unsigned,
        })
    }
}
