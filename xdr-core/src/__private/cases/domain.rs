//! The *domain* of a type that a union switches on, which is the set of its values.

use super::member::{Member, hash};

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Int,
    Unsigned,
    Bool,
    Enum,
    /// An integer type that can state a case but cannot be a switch.
    OtherInteger,
    Forbidden,
    /// A type that derives `XdrEncode`, but not the trait that the union is deriving now.
    Underived,
    /// A type whose own definition has an error. A second error about it would only be noise.
    Refused,
}

/// The values of a switch type.
#[derive(Clone, Copy)]
pub struct Domain {
    pub(crate) kind: Kind,
    pub signed: bool,
    /// Whether an enum has a catch-all for values that are not members.
    pub(crate) open: bool,
    pub(crate) name: &'static str,
    /// Tells enums apart.
    pub(crate) id: u64,
    pub(crate) members: &'static [Member],
}

impl Domain {
    pub const REFUSED: Self = Self::new(Kind::Refused, true, "");
    pub(crate) const FORBIDDEN: Self = Self::new(Kind::Forbidden, true, "");

    pub(crate) const fn new(kind: Kind, signed: bool, name: &'static str) -> Self {
        Self { kind, signed, open: false, name, id: 0, members: &[] }
    }

    /// The values of the enum `name` in this `module`.
    pub const fn of_enum(
        module: &str,
        name: &'static str,
        open: bool,
        signed: bool,
        members: &'static [Member],
    ) -> Self {
        Self { kind: Kind::Enum, signed, open, name, id: hash(hash(0, module), name), members }
    }
}
