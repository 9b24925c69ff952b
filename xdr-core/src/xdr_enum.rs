//! The trait behind `#[derive(XdrEnum)]`.

/// An enum or union that knows its discriminant. Only the derive implements this.
///
/// [`Decoder::read_arm`](crate::Decoder::read_arm) and
/// [`Encoder::write_arm`](crate::Encoder::write_arm) need it. What else the derive gives needs no
/// import: see [types and attributes](crate::guide::types).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be an XDR enum or union",
    label = "does not implement `XdrEnum`",
    note = "add `#[derive(XdrEnum)]` to the enum"
)]
pub trait XdrEnum {
    /// The type of the discriminant.
    type Switch;

    #[doc(hidden)]
    fn __word(discriminant: &Self::Switch) -> u32;
}
