//! The causes of errors, and their wording.

use alloc::string::String;
use core::fmt;

use crate::decode::stack::PROMISED;

/// The cause of an [`Error`](crate::Error), with the offending values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside the value.
    #[non_exhaustive]
    ShortInput {
        /// The fewest bytes that must follow the error's offset.
        needed: u64,
        /// The bytes that do follow it.
        available: usize,
    },
    /// A stream ended cleanly, before the first byte of a value.
    EndOfStream,
    /// A value goes on past the end of the opaque data that holds it. More input would not help.
    #[non_exhaustive]
    Overrun {
        /// The fewest bytes that must follow the error's offset.
        needed: u64,
        /// The bytes of the opaque data that do follow it.
        available: usize,
    },
    /// Input, or the opaque data that holds the value, is left after the value.
    #[non_exhaustive]
    TrailingBytes {
        /// The bytes left.
        count: usize,
    },
    /// The output buffer cannot take the value.
    #[non_exhaustive]
    BufferFull {
        /// The bytes to write.
        needed: usize,
        /// The room in the buffer.
        available: usize,
    },
    /// A string, opaque data, an array or a list is longer than its bound.
    #[non_exhaustive]
    TooLong {
        /// The length in bytes or elements. Decoding a list stops at `max + 1`.
        length: usize,
        /// The bound.
        max: u32,
    },
    /// A `bool`, or the flag of optional data, is neither 0 nor 1.
    #[non_exhaustive]
    InvalidBool {
        /// The word found.
        value: u32,
    },
    /// A number does not fit an 8-bit, 16-bit or `NonZero` type.
    #[non_exhaustive]
    OutOfRange {
        /// The number found.
        value: i64,
        /// The name of the Rust type.
        target: &'static str,
    },
    /// An enum has no such member, or a union no such arm.
    #[non_exhaustive]
    UnknownDiscriminant {
        /// The discriminant found.
        value: i64,
    },
    /// A bitmap has a bit set for which its struct has no field. The offset is that of the bit's word.
    #[non_exhaustive]
    UnknownBit {
        /// The lowest such bit.
        bit: u64,
    },
    /// An arm to be encoded holds a discriminant that does not select it.
    #[non_exhaustive]
    WrongArm {
        /// The discriminant held.
        value: i64,
    },
    /// A `trailing` field to be encoded is `Some`, but the one before it is `None`.
    SomeAfterNone,
    /// A `trailing` field to be encoded is `None`, or a `rest` field has ended, but bytes follow that would
    /// be read as a part of it.
    #[non_exhaustive]
    BytesAfterNone {
        /// The field, as `Type.field`, or the type of a view that ends in it.
        field: &'static str,
        /// Whether it is a `rest` field.
        is_rest: bool,
    },
    /// A `trailing` field to be encoded is `Some`, but has no bytes and so would be read as `None`.
    #[non_exhaustive]
    EmptySome {
        /// The field, as `Type.field`.
        field: &'static str,
    },
    /// A `count` field to be encoded has another length than its expression gives.
    #[non_exhaustive]
    WrongCount {
        /// The length in bytes or elements.
        length: usize,
        /// The value of the expression.
        count: usize,
    },
    /// A `when` field to be encoded is `Some` although its expression is false, or the reverse.
    #[non_exhaustive]
    WrongPresence {
        /// Whether the field is `Some`.
        is_some: bool,
    },
    /// The expression of a `count` field is negative.
    #[non_exhaustive]
    NegativeCount {
        /// Its value.
        count: i64,
    },
    /// The expression of a `count` or `when` field overflows, divides by zero or has an index out of range.
    #[non_exhaustive]
    Arithmetic {
        /// Which of those, in words.
        reason: &'static str,
    },
    /// An element of a `rest` field has no bytes, so nothing could tell how many there are.
    EmptyElement,
    /// An enum has no member of this name. This error has no offset.
    #[non_exhaustive]
    UnknownName {
        /// The name given.
        name: String,
    },
    /// A string for a `CString` holds a zero byte. The offset is that byte's.
    InteriorNul,
    /// A string is not UTF-8. The offset is that of the first bad byte.
    InvalidUtf8,
    /// A padding byte is not zero.
    #[non_exhaustive]
    NonZeroPadding {
        /// The byte found.
        byte: u8,
    },
    /// Decoding would allocate more than [`Options::max_alloc`](crate::Options::max_alloc) allows.
    #[non_exhaustive]
    AllocLimit {
        /// The budget for this input, in bytes.
        limit: usize,
    },
    /// Values nest deeper than [`Options::max_depth`](crate::Options::max_depth).
    #[non_exhaustive]
    DepthLimit {
        /// The limit, in levels.
        limit: u32,
    },
    /// Nesting takes more stack than [`Options::max_stack`](crate::Options::max_stack).
    #[non_exhaustive]
    StackLimit {
        /// The limit, in bytes.
        limit: usize,
        /// The size in memory of the large value that found no room, or 0 if a level found none.
        size: usize,
    },
    /// A chain has more links than [`Options::max_links`](crate::Options::max_links).
    #[non_exhaustive]
    LinkLimit {
        /// The limit, in links.
        limit: u32,
    },
    /// A record is larger than [`Codec::max_size`](crate::record::Codec::max_size).
    #[non_exhaustive]
    RecordLimit {
        /// The bytes in its fragments so far.
        size: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A record has more empty fragments than
    /// [`Codec::max_empty_fragments`](crate::record::Codec::max_empty_fragments).
    #[non_exhaustive]
    FragmentLimit {
        /// The limit, in fragments.
        limit: u32,
    },
    /// Reading or writing failed. The error's `source()` is the `std::io::Error`.
    Io,
    /// A specification cannot say what a `with` field writes. This error has no offset.
    UnknownForm,
    /// A specification cannot say what `count`, `when` or `rest` does. This error has no offset.
    #[non_exhaustive]
    Inexpressible {
        /// The attribute.
        attribute: &'static str,
    },
    /// A hand-written impl, a `validate` function or a `try_from` conversion refused the value.
    #[non_exhaustive]
    Custom {
        /// Its reason.
        message: String,
    },
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ShortInput { needed, available } => {
                write!(f, "input is too short: {available} of {needed} needed bytes are there")
            }
            Self::Overrun { needed, available } => write!(
                f,
                "the value runs past its opaque data: {available} of {needed} needed bytes are in it"
            ),
            Self::SomeAfterNone => {
                f.write_str("a trailing field cannot be sent when the one before it is `None`")
            }
            Self::WrongCount { length, count } => {
                write!(f, "length {length} differs from the {count} that `count` gives")
            }
            Self::WrongPresence { is_some: true } => {
                f.write_str("the field is `Some`, but `when` is false")
            }
            Self::WrongPresence { .. } => f.write_str("the field is `None`, but `when` is true"),
            Self::NegativeCount { count } => write!(f, "the count {count} is negative"),
            Self::Arithmetic { reason } => f.write_str(reason),
            Self::EmptyElement => {
                f.write_str("an element of a `rest` field must have at least one byte")
            }
            Self::Inexpressible { attribute } => {
                write!(f, "the XDR language cannot say what `{attribute}` does")
            }
            Self::BytesAfterNone { field, is_rest: true } => write!(
                f,
                "bytes follow `{field}`, and would be read as more of it; \
                 send that value last, or inside `#[xdr(opaque)]`"
            ),
            Self::BytesAfterNone { field, .. } => write!(
                f,
                "bytes follow where `{field}` leaves out a trailing field, and would be read as it; \
                 send that value last, or inside `#[xdr(opaque)]`"
            ),
            Self::EmptySome { field } => {
                write!(
                    f,
                    "the trailing field `{field}` has no bytes, so it would be read as `None`"
                )
            }
            Self::UnknownName { name } => write!(f, "no member is named {name:?}"),
            Self::InteriorNul => {
                f.write_str("string holds a zero byte; `XdrString` holds any bytes")
            }
            Self::EndOfStream => f.write_str("the stream has ended"),
            Self::TrailingBytes { count: 1 } => f.write_str("1 byte is left after the value"),
            Self::TrailingBytes { count } => write!(f, "{count} bytes are left after the value"),
            Self::BufferFull { needed, available } => {
                write!(f, "the buffer has room for {available} of {needed} bytes")
            }
            Self::TooLong { length, max } => {
                write!(f, "length {length} exceeds the maximum of {max}")
            }
            Self::InvalidBool { value } => write!(f, "a bool must be 0 or 1, not {value}"),
            Self::OutOfRange { value, target } => write!(f, "{value} is out of range for {target}"),
            Self::UnknownDiscriminant { value } => write!(f, "unknown discriminant {value}"),
            Self::UnknownBit { bit } => {
                write!(f, "bit {bit} of the mask is set, but no field has it")
            }
            Self::WrongArm { value } => {
                write!(f, "discriminant {value} does not belong to this arm")
            }
            Self::InvalidUtf8 => f.write_str("string is not UTF-8; `XdrString` holds any bytes"),
            Self::NonZeroPadding { byte } => write!(
                f,
                "padding byte is {byte:#04x}, not zero; `Options::lenient_padding` accepts it"
            ),
            Self::AllocLimit { limit } => write!(
                f,
                "the value needs more than {limit} bytes of memory; \
                 `Options::max_alloc` raises the limit"
            ),
            Self::DepthLimit { limit } => write!(
                f,
                "nesting is deeper than {limit} levels; `Options::max_depth` raises the limit"
            ),
            Self::StackLimit { limit, size } if *size > PROMISED => write!(
                f,
                "a value of {size} bytes is too large for {limit} bytes of stack; put a fixed \
                 array in a `Box`, use a `Vec` or `String` with `max` in place of a container with a \
                 capacity, or raise `Options::max_stack` on a larger stack"
            ),
            Self::StackLimit { limit, .. } => write!(
                f,
                "nesting is too deep for {limit} bytes of stack; \
                 `Options::max_stack` raises the limit"
            ),
            Self::LinkLimit { limit } => write!(
                f,
                "chain has more than {limit} links; `Options::max_links` raises the limit, \
                 and a `Vec` with `#[xdr(list)]` reads the same bytes without one"
            ),
            Self::RecordLimit { size, limit } => write!(
                f,
                "a record of at least {size} bytes exceeds the maximum of {limit}; \
                 `record::Codec::max_size` raises the limit"
            ),
            Self::FragmentLimit { limit } => write!(
                f,
                "a record has more than {limit} empty fragments; \
                 `record::Codec::max_empty_fragments` raises the limit"
            ),
            Self::Io => f.write_str("I/O failed"),
            Self::UnknownForm => f.write_str(
                "the specification cannot tell what this field writes; \
                 beside `with`, name a type of the same form with `wire = Type`",
            ),
            Self::Custom { message } => f.write_str(message),
        }
    }
}
