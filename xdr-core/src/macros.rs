//! The pages of the macros. Rustdoc ends each page with the macro's own comment.
//!
//! Each derive repeats the `cfg` of this module, because docs.rs marks a re-export only by its own.

/// Derives [`XdrEncode`](trait@crate::XdrEncode), which writes a struct or enum as XDR.
///
/// A struct sends its fields in order. An enum sends the number of its variant, and then that variant's fields.
/// [Types and attributes](crate::guide::types) is the guide, and lists every
/// [`#[xdr(...)]` attribute](crate::guide::types#attributes).
///
/// # Example
///
/// ```
/// use xdr_core::XdrEncode;
///
/// #[derive(XdrEncode)]
/// struct User {
///     id: u32,
///     #[xdr(max = 8)]
///     name: String,
/// }
///
/// let user = User { id: 7, name: "ann".into() };
/// assert_eq!(user.to_xdr()?, b"\0\0\0\x07\0\0\0\x03ann\0");
///
/// let too_long = User { id: 7, name: "bartholomew".into() };
/// assert!(too_long.to_xdr().is_err());
/// # Ok::<(), xdr_core::Error>(())
/// ```
///
/// # What it generates
///
#[cfg(feature = "derive")]
pub use xdr_derive::XdrEncode;

/// Derives [`XdrDecode`](trait@crate::XdrDecode), which reads a struct or enum from XDR.
///
/// It reads what `XdrEncode` writes, and follows the same [attributes](crate::guide::types#attributes). Fields such as
/// `&str` borrow from the input. [Types and attributes](crate::guide::types) is the guide.
///
/// # Example
///
/// ```
/// use xdr_core::XdrDecode;
///
/// #[derive(Debug, PartialEq, XdrDecode)]
/// enum Lookup<'a> {
///     Missing,
///     Found { name: &'a str },
/// }
///
/// let bytes = b"\0\0\0\x01\0\0\0\x03ann\0";
/// assert_eq!(Lookup::from_xdr(bytes)?, Lookup::Found { name: "ann" });
///
/// // No variant has the number 2.
/// assert!(Lookup::from_xdr(&[0, 0, 0, 2]).is_err());
/// # Ok::<(), xdr_core::Error>(())
/// ```
///
/// # What it generates
///
#[cfg(feature = "derive")]
pub use xdr_derive::XdrDecode;

/// Derives the conversions between an enum, its number and its name.
///
/// It reads `name`, and the [attributes](crate::guide::types#attributes) that give each variant its number: `switch`,
/// `discriminant`, `default` and `partial`. [Numbers and names](crate::guide::types#numbers-and-names) is the guide.
///
/// # Example
///
/// ```
/// use xdr_core::XdrEnum;
///
/// #[derive(Debug, PartialEq, XdrEnum)]
/// enum Protocol {
///     #[xdr(name = "IPPROTO_TCP")]
///     Tcp = 6,
///     #[xdr(name = "IPPROTO_UDP")]
///     Udp = 17,
/// }
///
/// assert_eq!(Protocol::try_from(17)?, Protocol::Udp);
/// assert_eq!(i32::from(Protocol::Tcp), 6);
/// assert_eq!(Protocol::Tcp.to_string(), "IPPROTO_TCP");
/// # Ok::<(), xdr_core::Error>(())
/// ```
///
/// # What it generates
///
#[cfg(feature = "derive")]
pub use xdr_derive::XdrEnum;

/// Derives [`XdrView`](trait@crate::XdrView), which reads parts of an encoded value without building it.
///
/// The type must also derive `XdrDecode`. The view follows the type's [attributes](crate::guide::types#attributes), and
/// `#[xdr(view = Name)]` names it. [Views](crate::guide::views) is the guide.
///
/// # Example
///
/// ```
/// use xdr_core::{XdrDecode, XdrView};
///
/// #[derive(XdrDecode, XdrView)]
/// struct User {
///     name: String,
///     id: u32,
/// }
///
/// let user: UserView<'_> = User::view(b"\0\0\0\x03ann\0\0\0\0\x07")?;
/// assert_eq!(user.id()?, 7); // steps over the name, and builds no `String`
/// # Ok::<(), xdr_core::Error>(())
/// ```
///
/// # What it generates
///
#[cfg(feature = "derive")]
pub use xdr_derive::XdrView;

/// Derives [`XdrSpec`](trait@crate::XdrSpec), which exports a type as a `.x` file.
///
/// It follows the type's [attributes](crate::guide::types#attributes). `#[xdr(name = "NAME")]` names a variant in the
/// file, and `#[xdr(wire = Type)]` says what a `with` field sends. [From Rust to a `.x` file](crate::guide::export) is
/// the guide.
///
/// # Example
///
/// ```
/// use xdr_core::XdrSpec;
///
/// #[derive(XdrSpec)]
/// struct Group {
///     #[xdr(max = 16)]
///     members: Vec<u32>,
/// }
///
/// assert_eq!(Group::xdr_spec()?, "struct Group {\n    unsigned int members<16>;\n};\n");
/// # Ok::<(), xdr_core::Error>(())
/// ```
///
/// # What it generates
///
#[cfg(feature = "derive")]
pub use xdr_derive::XdrSpec;

/// Derives [`XdrMaxLen`](trait@crate::XdrMaxLen), the greatest number of bytes that a value can take.
///
/// It follows the type's [attributes](crate::guide::types#attributes). [Bounded messages](crate::guide::bounded) is the
/// guide.
///
/// # Example
///
/// ```
/// use xdr_core::XdrMaxLen;
///
/// #[derive(XdrMaxLen)]
/// struct Group {
///     #[xdr(max = 16)]
///     members: Vec<u32>,
/// }
///
/// assert_eq!(Group::MAX_LEN, 4 + 16 * 4);
/// ```
///
/// # What it generates
///
#[cfg(feature = "derive")]
pub use xdr_derive::XdrMaxLen;

/// Compiles `.x` files into Rust types that encode and decode themselves.
///
/// A path starts at the folder of your `Cargo.toml`, and the [options](crate::guide::language#options) follow the paths.
/// [From `.x` files to Rust](crate::guide::language) is the guide.
///
/// # Example
///
/// The file `examples/point.x` has the line `struct point { int x; int y; };`.
///
/// ```
/// use xdr_core::XdrEncode;
///
/// mod geometry {
///     xdr_core::include_xdr!("examples/point.x", idiomatic, short_names);
/// }
///
/// let point = geometry::Point { x: 1, y: 2 };
/// assert_eq!(point.to_xdr()?, [0, 0, 0, 1, 0, 0, 0, 2]);
/// # Ok::<(), xdr_core::Error>(())
/// ```
///
/// # What it generates
///
#[cfg(feature = "lang")]
pub use xdr_derive::include_xdr;
