//! A string that need not be UTF-8.

use alloc::borrow::Cow;
use alloc::string::{FromUtf8Error, String};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::convert::Infallible;
use core::fmt::{self, Write};
use core::ops::Deref;
use core::str::{self, FromStr, Utf8Error};

/// XDR's `string`, holding any bytes losslessly.
///
/// The standard says ASCII, but peers send what they have, such as file names in any encoding.
///
/// ```
/// use xdr_core::{XdrDecode, XdrString};
///
/// let name = XdrString::from_xdr(b"\0\0\0\x04caf\xe9")?;
/// assert_eq!(name.as_bytes(), b"caf\xe9");
/// assert_eq!(name.to_string_lossy(), "caf\u{fffd}");
/// assert!(name.to_str().is_err());
/// # Ok::<(), xdr_core::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct XdrString(Vec<u8>);

impl XdrString {
    /// An empty string.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// The string's bytes.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The string's bytes, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }

    /// The string as text.
    ///
    /// # Errors
    ///
    /// If it is not UTF-8.
    pub fn to_str(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(&self.0)
    }

    /// The string as text, with U+FFFD for whatever is not UTF-8.
    pub fn to_string_lossy(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.0)
    }
}

impl Deref for XdrString {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for XdrString {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// Lets a map whose keys are `XdrString` be asked with a slice.
impl Borrow<[u8]> for XdrString {
    #[inline]
    fn borrow(&self) -> &[u8] {
        &self.0
    }
}

macro_rules! conversions {
    ($($ty:ty),*) => {$(
        impl From<$ty> for XdrString {
            #[inline]
            fn from(bytes: $ty) -> Self {
                Self(bytes.into())
            }
        }
    )*};
}

conversions!(Vec<u8>, &[u8], String, &str);

impl<const N: usize> From<&[u8; N]> for XdrString {
    fn from(bytes: &[u8; N]) -> Self {
        Self(bytes.into())
    }
}

impl From<XdrString> for Vec<u8> {
    fn from(string: XdrString) -> Self {
        string.0
    }
}

/// Takes the bytes without a copy. If they are not UTF-8, the error gives them back.
impl TryFrom<XdrString> for String {
    type Error = FromUtf8Error;

    fn try_from(string: XdrString) -> Result<Self, FromUtf8Error> {
        Self::from_utf8(string.0)
    }
}

/// Takes the text as it is, and reads no escapes.
impl FromStr for XdrString {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.into())
    }
}

impl PartialEq<str> for XdrString {
    fn eq(&self, text: &str) -> bool {
        self.0 == text.as_bytes()
    }
}

impl PartialEq<&str> for XdrString {
    fn eq(&self, text: &&str) -> bool {
        self == *text
    }
}

/// Prints [`to_string_lossy`](XdrString::to_string_lossy).
impl fmt::Display for XdrString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_string_lossy())
    }
}

/// Prints a quoted string, with `\xNN` for each byte that is not UTF-8.
impl fmt::Debug for XdrString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for chunk in self.0.utf8_chunks() {
            write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
        }
        f.write_char('"')
    }
}
