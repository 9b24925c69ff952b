//! Works out the discriminants of an enum or union at compile time, and checks them. A *case* is one
//! value of the discriminant that selects an arm.
//!
//! In `#[xdr(discriminant = NFS3_OK)]` a macro sees only a name. So the derive writes its cases as a
//! constant table, and the compiler evaluates [`Cases::new`], which is the place to start reading. That
//! never fails, but records each fault. One small constant for each case then reports its fault, so
//! that the error points at the user's own tokens. `report.rs` has the messages.

mod domain;
mod member;
mod report;
mod union;

pub use self::domain::Domain;
pub(super) use self::domain::Kind;
pub use self::member::Member;
use self::member::{NAME, VALUE};
pub use self::union::*;

/// How a case states its value.
#[derive(Clone, Copy)]
pub enum Label {
    /// `discriminant` with an integer expression.
    Integer(i128),
    /// `discriminant` with a value of some type.
    Typed(i128, Domain),
    /// No `discriminant`: the switch's member of the same name, or else Rust's number.
    Implicit,
}

#[derive(Clone, Copy)]
pub struct Case {
    /// The name of the variant.
    pub arm: &'static str,
    /// A hash of `arm`, made by the macro.
    pub key: u64,
    pub label: Label,
    /// The variant's discriminant in Rust.
    pub number: i128,
    /// Whether `number` is written out as `= N`.
    pub numbered: bool,
}

#[derive(Clone, Copy)]
enum Fault {
    None,
    /// Reported elsewhere.
    Silent,
    NotADiscriminant,
    Underived(&'static str),
    OtherType(&'static str),
    NoSuchName,
    NeedsAttribute,
    NotAMember,
    OutOfRange,
    Contradicts(i128),
    SameAs(usize),
}

pub struct Cases<const N: usize> {
    /// Each case's value on the wire.
    pub words: [u32; N],
    pub switch: Domain,
    members: [Member; N],
    faults: [Fault; N],
    sound: bool,
}

impl<const N: usize> Cases<N> {
    /// `labelled` says that some variant has a `discriminant` attribute.
    pub const fn new(switch: Domain, labelled: bool, cases: &[Case; N]) -> Self {
        let mut all = Self {
            words: [0; N],
            switch,
            members: [Member::EMPTY; N],
            faults: [Fault::None; N],
            sound: true,
        };
        let mut index = 0;
        while index < N {
            let case = &cases[index];
            let (value, mut fault) = resolve(&switch, labelled, case);
            all.words[index] = value as u32;
            all.members[index].name = case.arm;
            all.members[index].keys = [value, case.key as i128];
            if let Fault::None = fault {
                fault = match Member::find(&all.members, VALUE, value) {
                    None => Fault::None,
                    // The compiler itself refuses two variants with one number.
                    Some(other)
                        if cases[other].number == case.number && cases[other].key != case.key =>
                    {
                        Fault::Silent
                    }
                    Some(other) => Fault::SameAs(other),
                };
            }
            match fault {
                Fault::None => Member::index(&mut all.members, index),
                _ => all.sound = false,
            }
            all.faults[index] = fault;
            index += 1;
        }
        all
    }

    /// The values of an enum with these cases, for the unions that switch on it.
    pub const fn domain(&'static self, module: &str, name: &'static str, open: bool) -> Domain {
        match self.sound {
            true => Domain::of_enum(module, name, open, self.switch.signed, &self.members),
            false => Domain::REFUSED,
        }
    }
}

/// Finds the value of `case`, and any fault that it has on its own.
const fn resolve(switch: &Domain, labelled: bool, case: &Case) -> (i128, Fault) {
    let value = match (switch.kind, &case.label) {
        (Kind::OtherInteger | Kind::Forbidden | Kind::Underived | Kind::Refused, _) => {
            return (0, Fault::Silent);
        }
        (_, Label::Integer(value)) => *value,
        (_, Label::Typed(value, of)) => match (switch.kind, of.kind) {
            (_, Kind::Refused) => return (0, Fault::Silent),
            (_, Kind::Underived) => return (0, Fault::Underived(of.name)),
            (_, Kind::Forbidden) => return (0, Fault::NotADiscriminant),
            (Kind::Enum, Kind::Enum) if of.id == switch.id => *value,
            (Kind::Bool, Kind::Bool) => *value,
            (Kind::Enum | Kind::Bool, Kind::Enum) | (_, Kind::Bool) => {
                return (0, Fault::OtherType(of.name));
            }
            _ => *value,
        },
        (Kind::Enum, Label::Implicit) => match Member::find(switch.members, NAME, case.key as i128)
        {
            Some(index) => switch.members[index].keys[VALUE],
            None => return (0, Fault::NoSuchName),
        },
        (kind, Label::Implicit) => match (kind, case.arm.as_bytes()) {
            (Kind::Bool, b"False" | b"FALSE") => 0,
            (Kind::Bool, b"True" | b"TRUE") => 1,
            _ if labelled => return (0, Fault::NeedsAttribute),
            _ => case.number,
        },
    };
    let closed = matches!(switch.kind, Kind::Enum | Kind::Bool) && !switch.open;
    let fits = widen(value as u32, switch.signed) == value;
    let fault = if closed && Member::find(switch.members, VALUE, value).is_none() {
        Fault::NotAMember
    } else if !fits {
        Fault::OutOfRange
    } else if case.numbered && case.number != value {
        Fault::Contradicts(case.number)
    } else {
        Fault::None
    };
    (value, fault)
}
