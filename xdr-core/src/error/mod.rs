//! The one error type, for encoding and decoding alike.
//!
//! Success must cost nothing, so an error is one box and its path is added while it propagates. This
//! file has the type, `kind.rs` has the causes and their messages, and `path.rs` has the path.

mod kind;
mod path;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;

pub use self::kind::ErrorKind;
use self::path::{Step, Trail};

pub(crate) type Done = Result<(), Error>;
/// `Type`, `Type.field` or `Type.Variant.field`.
pub(crate) type Path = &'static str;

type Cause = Box<dyn core::error::Error + Send + Sync>;

/// Why a value could not be encoded or decoded, and where.
///
/// It prints as `File.owner: length 40 exceeds the maximum of 32 (at byte 28)`.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    /// `None` if no bytes were involved.
    offset: Option<usize>,
    path: Trail,
    cause: Option<Cause>,
}

impl Error {
    /// Reports a fault that a hand-written impl found in the value that starts at `offset`.
    ///
    /// Take the offset from [`Decoder::offset`](crate::Decoder::offset) or
    /// [`Encoder::offset`](crate::Encoder::offset).
    #[cold]
    pub fn custom(offset: usize, message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self::new(ErrorKind::Custom { message }, offset)
    }

    /// Adds the field that was being read or written, given as `"Type.field"`, to the path.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn within(mut self, field: &'static str) -> Self {
        self.0.path.push(Step::Field(field), 1);
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Where the offending bytes start, counted from the start of the outermost value.
    ///
    /// It is 0 for an error that has no place, such as one converted from an I/O error.
    pub fn offset(&self) -> usize {
        self.0.offset.unwrap_or(0)
    }

    /// The way from the outermost value to the offending one, such as `Reply.entries[17].name`.
    ///
    /// It is empty when the outermost value is itself at fault and is not a derived type.
    pub fn path(&self) -> String {
        self.0.path.to_string()
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, offset: usize) -> Self {
        Self(Box::new(Details { kind, offset: Some(offset), path: Trail::default(), cause: None }))
    }

    /// For a stream that has given no byte: being short is then its clean end.
    #[cold]
    pub(crate) fn end_stream(&mut self) {
        if let ErrorKind::ShortInput { .. } = self.kind() {
            *self = Self::new(ErrorKind::EndOfStream, 0);
        }
    }

    /// For an error that is not about bytes.
    #[cold]
    pub(crate) fn without_offset(mut self) -> Self {
        self.0.offset = None;
        self
    }

    /// Makes `ShortInput` an `Overrun`, if the bytes that it needs go past `fence`.
    pub(crate) fn into_overrun(mut self, fence: usize) -> Self {
        if let ErrorKind::ShortInput { needed, available } = self.0.kind {
            if needed > fence.saturating_sub(self.offset()) as u64 {
                self.0.kind = ErrorKind::Overrun { needed, available };
            }
        }
        self
    }

    #[cold]
    pub(crate) fn no_arms(offset: usize) -> Self {
        Self::custom(offset, "only a derived union can be read or written without its discriminant")
    }

    #[cold]
    pub(crate) fn short(needed: u64, available: usize, offset: usize) -> Self {
        Self::new(ErrorKind::ShortInput { needed, available }, offset)
    }

    #[cold]
    pub(crate) fn trailing(count: usize, offset: usize) -> Self {
        Self::new(ErrorKind::TrailingBytes { count }, offset)
    }

    /// For a string whose bytes lie at `start`.
    #[cold]
    pub(crate) fn invalid_utf8(start: usize, error: core::str::Utf8Error) -> Self {
        Self::new(ErrorKind::InvalidUtf8, start.wrapping_add(error.valid_up_to()))
    }

    #[cold]
    pub(crate) fn too_long(length: usize, max: u32, offset: usize) -> Self {
        Self::new(ErrorKind::TooLong { length, max }, offset)
    }

    #[cfg(feature = "std")]
    #[cold]
    pub(crate) fn io(cause: std::io::Error, offset: usize) -> Self {
        let mut error = Self::new(ErrorKind::Io, offset);
        error.0.cause = Some(Box::new(cause));
        error
    }

    #[cfg(feature = "std")]
    pub(crate) fn at_offset(mut self, offset: usize) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// For an error that is not about the field at which it is found.
    pub(crate) fn outside_field(mut self) -> Self {
        self.0.path.push(Step::Gap, 1);
        self
    }

    /// Adds `name` to a path that has nothing yet.
    #[cold]
    pub(crate) fn or_within(self, name: Path) -> Self {
        if self.0.path.is_empty() { self.within(name) } else { self }
    }

    /// Adds the steps that the path of `whole` has outside the path of `part`.
    pub(crate) fn around(mut self, whole: Self, part: &Self) -> Self {
        self.0.path.extend_beyond(whole.0.path, &part.0.path);
        self
    }

    /// Adds the `links` of a chain that were followed through `field`.
    #[cold]
    pub(crate) fn after_links(mut self, field: &'static str, links: usize) -> Self {
        self.0.path.push(Step::Field(field), links);
        self
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn at_index(mut self, index: usize) -> Self {
        self.0.path.push(Step::Index(index), 1);
        self
    }
}

/// Adds `path` to an error.
#[allow(clippy::missing_errors_doc)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn within<T>(result: Result<T, Error>, path: Path) -> Result<T, Error> {
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err(error.within(path)),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, offset, path, cause } = &*self.0;
        if !path.is_empty() {
            write!(f, "{}: ", path.abridged())?;
        }
        write!(f, "{kind}")?;
        if let Some(cause) = cause {
            write!(f, ": {cause}")?;
        }
        offset.map_or(Ok(()), |offset| write!(f, " (at byte {offset})"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", self.kind());
        fields.field("path", &self.0.path.abridged());
        if let Some(offset) = &self.0.offset {
            fields.field("offset", offset);
        }
        if let Some(cause) = &self.0.cause {
            fields.field("source", cause);
        }
        fields.finish()
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.cause.as_deref()?)
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        Self::io(cause, 0).without_offset()
    }
}

/// Keeps the whole error inside, under the nearest [`std::io::ErrorKind`].
#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind::{InvalidData, UnexpectedEof};

        let cause = error.0.cause.as_ref().and_then(|cause| cause.downcast_ref::<Self>());
        let kind = match error.kind() {
            ErrorKind::ShortInput { .. } | ErrorKind::EndOfStream => UnexpectedEof,
            _ => cause.map_or(InvalidData, Self::kind),
        };
        Self::new(kind, error)
    }
}
