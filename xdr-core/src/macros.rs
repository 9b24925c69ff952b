//! The pages of the macros. Their examples and tables are excerpts of the manual, whose tests run them.
//! Rustdoc ends each page with the macro's own comment.

/// Derives [`XdrEncode`](trait@crate::XdrEncode), which writes a struct or enum as XDR.
///
/// Needs the `derive` feature, which is on by default. [Types and attributes](crate::guide::types) is the guide.
///
#[cfg_attr(all(doc, not(doctest)), doc = include_str!(concat!(env!("OUT_DIR"), "/excerpt-derive.md")))]
/// # What it generates
///
pub use xdr_derive::XdrEncode;

/// Derives [`XdrDecode`](trait@crate::XdrDecode), which reads a struct or enum from XDR.
///
/// Needs the `derive` feature, which is on by default. [Types and attributes](crate::guide::types) is the guide.
///
#[cfg_attr(all(doc, not(doctest)), doc = include_str!(concat!(env!("OUT_DIR"), "/excerpt-derive.md")))]
/// # What it generates
///
pub use xdr_derive::XdrDecode;

/// Derives the conversions between an enum, its number and its name.
///
/// Needs the `derive` feature, which is on by default. It reads `name`, and the
/// [attributes](crate::guide::types#attributes) that give each variant its number: `switch`, `discriminant`, `default`
/// and `partial`.
///
#[cfg_attr(all(doc, not(doctest)), doc = include_str!(concat!(env!("OUT_DIR"), "/excerpt-enum.md")))]
/// # What it generates
///
pub use xdr_derive::XdrEnum;

/// Derives [`XdrView`](trait@crate::XdrView), which reads parts of an encoded value without building it.
///
/// Needs the `derive` feature, which is on by default, and `XdrDecode` on the same type. It follows the type's
/// [attributes](crate::guide::types#attributes), and `#[xdr(view = Name)]` names the view. [Views](crate::guide::views)
/// is the guide.
///
#[cfg_attr(all(doc, not(doctest)), doc = include_str!(concat!(env!("OUT_DIR"), "/excerpt-view.md")))]
/// # What it generates
///
pub use xdr_derive::XdrView;

/// Derives [`XdrSpec`](trait@crate::XdrSpec), which exports a type as a `.x` file.
///
/// Needs the `derive` feature, which is on by default. It follows the type's
/// [attributes](crate::guide::types#attributes). `#[xdr(name = "NAME")]` names a variant in the file, and
/// `#[xdr(wire = Type)]` says what a `with` field sends. [From Rust to a `.x` file](crate::guide::export) is the guide.
///
#[cfg_attr(all(doc, not(doctest)), doc = include_str!(concat!(env!("OUT_DIR"), "/excerpt-spec.md")))]
/// # What it generates
///
pub use xdr_derive::XdrSpec;

/// Compiles `.x` files into Rust types that encode and decode themselves.
///
/// Needs the `lang` feature. [From `.x` files to Rust](crate::guide::language) is the guide.
///
#[cfg_attr(all(doc, not(doctest)), doc = include_str!(concat!(env!("OUT_DIR"), "/excerpt-include.md")))]
/// # What it generates
///
#[cfg(feature = "lang")]
pub use xdr_derive::include_xdr;
