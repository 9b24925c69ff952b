//! From Rust types to a specification in the XDR language, or to a snapshot for `xdr diff`.
//!
//! Most users need only `#[derive(XdrSpec)]`, and [`XdrSpec::xdr_spec`] or [`snapshot`]. The types here are public
//! because a hand-written impl has to name them.

// Rust nests types freely, while the XDR language needs a name for each and C needs them in order.
// Read `builder.rs` first. Types describe themselves to it, and it collects the definitions of
// `model.rs`. `order.rs` and `names.rs` make those acceptable to rpcgen and C, and `print.rs`
// writes them out. For a snapshot the builder also keeps what that language cannot say, which
// `layer.rs` has, and `snapshot.rs` is the printer.
mod builder;
pub(crate) mod derived;
mod impls;
pub(crate) mod layer;
pub(crate) mod model;
mod names;
mod order;
mod print;
mod snapshot;

use alloc::string::String;
use alloc::vec::Vec;

pub use self::builder::Builder;
use self::model::{Body, Shape};
use crate::Error;

/// A type whose XDR form can be written in the XDR language.
///
/// Derive it beside `XdrEncode` and `XdrDecode`. For a hand-written codec, name a type with the
/// same wire form:
///
/// ```
/// use xdr_core::spec::{Builder, Form};
/// use xdr_core::{Error, XdrSpec};
///
/// struct Timestamp(std::time::Duration);
///
/// impl XdrSpec for Timestamp {
///     fn describe(builder: &mut Builder) -> Result<Form, Error> {
///         <(u64, u32)>::describe(builder)
///     }
/// }
///
/// assert!(Timestamp::xdr_spec()?.contains("unsigned hyper field0;"));
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no XDR specification",
    label = "does not implement `XdrSpec`",
    note = "a type of your own needs `#[derive(XdrSpec)]`"
)]
pub trait XdrSpec {
    /// Adds the definitions that the type needs to `builder`, and returns its form.
    ///
    /// # Errors
    ///
    /// As for [`xdr_spec`](Self::xdr_spec).
    fn describe(builder: &mut Builder) -> Result<Form, Error>;

    /// The `.x` text of this type and of all that it uses, in an order and dialect that rpcgen and
    /// a C compiler accept.
    ///
    /// # Errors
    ///
    /// If a field has `#[xdr(with = ...)]` but no `wire` type to say what it writes, or has `count`, `when`
    /// or `rest`.
    fn xdr_spec() -> Result<String, Error> {
        let mut builder = Builder::new(false);
        let Form(root) = Self::describe(&mut builder)?;
        builder.name_root(root, core::any::type_name::<Self>());
        Ok(print::print(builder.definitions()))
    }

    /// Whether a sequence of this type is opaque data.
    #[doc(hidden)]
    const __BYTE: bool = false;

    /// Whether it is a tuple. Its form cannot tell, because an impl by hand may have named one.
    #[doc(hidden)]
    const __TUPLE: bool = false;

    /// Describes the type when its field has a `max`. Types with a length override this.
    #[doc(hidden)]
    fn __describe_max(builder: &mut Builder, _max: Option<u32>) -> Result<Form, Error> {
        Self::describe(builder)
    }
}

/// Describes which bytes a `T` writes and accepts, as text to commit. A tuple describes several messages.
///
/// `xdr diff` compares two snapshots, or one with a `.x` file. [Changing a protocol](crate::guide::changing) is the
/// guide.
///
/// ```
/// #[derive(xdr_core::XdrSpec)]
/// struct Load {
///     user: u32,
///     #[xdr(trailing)]
///     guest: Option<u32>,
/// }
///
/// let text = xdr_core::spec::snapshot::<Load>()?;
/// assert!(text.contains("guest: trailing u32"));
/// # Ok::<(), xdr_core::Error>(())
/// ```
///
/// # Errors
///
/// If a field has `#[xdr(with = ...)]` but no `wire` type to say what it writes.
pub fn snapshot<T: XdrSpec + ?Sized>() -> Result<String, Error> {
    let mut builder = Builder::new(true);
    let Form(root) = T::describe(&mut builder)?;
    let definitions = builder.definitions();
    let messages: Vec<Shape> = match root.uses().map(|(id, _)| &definitions[id].body) {
        Some(Body::Struct(parts)) if T::__TUPLE => parts.iter().map(|part| part.shape).collect(),
        _ => [root].into(),
    };
    Ok(snapshot::print(definitions, &messages))
}

/// How a type is declared in a specification.
#[derive(Clone, Copy, Debug)]
pub struct Form(pub(crate) Shape);
