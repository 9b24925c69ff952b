//! serde for this crate's value types, and for arrays longer than serde's own 32.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Quadruple, XdrString};

/// Whether the format that has errors of type `E` is that of csv or csv-async, whose fields have
/// no types and cannot hold a sequence. serde offers no other way to ask that.
fn is_csv<E>() -> bool {
    matches!(core::any::type_name::<E>().split("::").next(), Some("csv" | "csv_async"))
}

/// In a human-readable format this is text if it is UTF-8, and a sequence of numbers otherwise. csv and
/// binary formats get the bytes themselves, and csv reads what is not UTF-8 only from a `ByteRecord`.
///
/// This is tested with serde_json, serde_yaml, csv, ron 0.8 and postcard. Do not use csv through
/// erased-serde, which hides the format, so that csv would get a field for each number.
impl Serialize for XdrString {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() || is_csv::<S::Error>() {
            return serializer.serialize_bytes(self);
        }
        match self.to_str() {
            Ok(text) => serializer.serialize_str(text),
            // YAML refuses bytes, and ron writes them as base64, which would be read back as text.
            Err(_) => serializer.collect_seq(self.as_bytes()),
        }
    }
}

impl<'de> Deserialize<'de> for XdrString {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Left to guess, csv takes `007` for the number 7.
        if deserializer.is_human_readable() && !is_csv::<D::Error>() {
            deserializer.deserialize_any(StringVisitor)
        } else {
            deserializer.deserialize_byte_buf(StringVisitor)
        }
    }
}

struct StringVisitor;

impl<'de> Visitor<'de> for StringVisitor {
    type Value = XdrString;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or bytes")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<XdrString, E> {
        Ok(text.into())
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<XdrString, E> {
        Ok(bytes.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<XdrString, A::Error> {
        let bytes = core::iter::from_fn(|| bytes.next_element::<u8>().transpose());
        bytes.collect::<Result<Vec<u8>, _>>().map(XdrString::from)
    }
}

/// The 16 bytes of the wire, since few formats have numbers this wide.
impl Serialize for Quadruple {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_bits().to_be_bytes().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Quadruple {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Deserialize::deserialize(deserializer).map(u128::from_be_bytes).map(Self::from_bits)
    }
}

/// For `#[serde(with = "xdr_core::serde_array")]` on an array of any length.
///
/// Generated types use it where serde's own impls stop, at 32 elements. The format is the same.
pub mod serde_array {
    use super::{
        ArrayVisitor, Deserialize, Deserializer, PhantomData, Serialize, SerializeTuple, Serializer,
    };

    /// Serializes `array` as a tuple.
    ///
    /// # Errors
    ///
    /// If the serializer fails.
    pub fn serialize<S: Serializer, T: Serialize, const N: usize>(
        array: &[T; N],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(N)?;
        array.iter().try_for_each(|element| tuple.serialize_element(element))?;
        tuple.end()
    }

    /// Deserializes an array from a tuple.
    ///
    /// # Errors
    ///
    /// If the deserializer fails, or has another number of elements.
    pub fn deserialize<'de, D: Deserializer<'de>, T: Deserialize<'de>, const N: usize>(
        deserializer: D,
    ) -> Result<[T; N], D::Error> {
        deserializer.deserialize_tuple(N, ArrayVisitor(PhantomData))
    }
}

struct ArrayVisitor<T, const N: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const N: usize> Visitor<'de> for ArrayVisitor<T, N> {
    type Value = [T; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an array of length {N}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<[T; N], A::Error> {
        let elements = core::iter::from_fn(|| elements.next_element().transpose());
        let elements = elements.take(N).collect::<Result<Vec<T>, _>>()?;
        elements.try_into().map_err(|short: Vec<T>| Error::invalid_length(short.len(), &self))
    }
}
