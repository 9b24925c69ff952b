//! What `#[derive(XdrEnum)]` calls.

use crate::{Error, ErrorKind};

/// The value of a switch type for one of its union's own cases.
#[inline]
pub fn own_case<T>(held: Result<T, Error>) -> T {
    held.expect("every case was found to be a value of the switch at compile time")
}

/// For a conversion, which reads no bytes.
#[inline]
pub fn converting<T>(result: Result<T, Error>) -> Result<T, Error> {
    result.map_err(Error::without_offset)
}

#[cold]
pub fn unknown_name(name: &str, path: &'static str) -> Error {
    Error::new(ErrorKind::UnknownName { name: name.into() }, 0).without_offset().within(path)
}
