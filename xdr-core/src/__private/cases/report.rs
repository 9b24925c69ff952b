//! The wording of faults in enums and unions.

use super::super::message::Message;
use super::{Cases, Fault, Kind, Member, NAME, VALUE};

/// How many missing values one message names.
const MAX_NAMED: usize = 8;

const fn underived(name: &str) -> Message {
    Message::new("")
        .code(name)
        .text(" derives `XdrEncode`, but needs the union's other XDR derives too; add them")
}

impl<const N: usize> Cases<N> {
    /// Reports the fault of one case, if it has one.
    #[track_caller]
    pub const fn check_case(&self, index: usize) {
        match self.faults[index] {
            Fault::None | Fault::Silent => {}
            _ => self.describe(index).fail(),
        }
    }

    const fn describe(&self, index: usize) -> Message {
        let Member { name: arm, keys: [value, key], .. } = self.members[index];
        let switch = self.switch.name;
        let about = Message::new("").code(arm);
        match self.faults[index] {
            Fault::None | Fault::Silent => about,
            Fault::Underived(name) => underived(name),
            Fault::NotADiscriminant => about.text(
                " has a discriminant that is not an integer, a `bool` or a variant of an enum \
                 with the same derives; a plain Rust enum needs `as i32`",
            ),
            Fault::OtherType(other) => about
                .text(" has a discriminant of type ")
                .code(other)
                .text(", but the union switches on ")
                .code(switch)
                .text("; use a value of that type, or change `#[xdr(switch = ...)]`"),
            Fault::NoSuchName => about
                .text(" is not a variant of ")
                .code(switch)
                .text("; rename the arm, or name its case with `#[xdr(discriminant = ")
                .text(switch)
                .text("::...)]`"),
            Fault::NeedsAttribute => about.text(
                " needs `#[xdr(discriminant = ...)]`: once one variant has it, all must, \
                 so that none is numbered by accident",
            ),
            Fault::NotAMember => {
                let about = about.text(" has the discriminant ").number(value);
                match self.switch.kind {
                    Kind::Bool => about.text(", which is not a `bool`; use `true` or `false`"),
                    _ => about
                        .text(", which is not a member of ")
                        .code(switch)
                        .text("; use one of its variants"),
                }
            }
            Fault::OutOfRange => about.text(" has the discriminant ").number(value).text(
                if value < i32::MIN as i128 || value > u32::MAX as i128 {
                    ", which does not fit the 32 bits of an XDR discriminant; use a value that does"
                } else if value < 0 {
                    ", but an unsigned switch has no negative values; use `#[xdr(switch = i32)]`"
                } else {
                    ", which is past `i32::MAX`; for unsigned values use `#[xdr(switch = u32)]`"
                },
            ),
            Fault::Contradicts(number) => about
                .text(" is ")
                .number(value)
                .text(" on the wire but `= ")
                .number(number)
                .text("` in Rust; make them agree, or remove one"),
            Fault::SameAs(other) if self.members[other].keys[NAME] == key => {
                about.text(" lists the discriminant ").number(value).text(" twice; remove one")
            }
            Fault::SameAs(other) => Message::new("")
                .code(self.members[other].name)
                .text(" and ")
                .code(arm)
                .text(" both have the discriminant ")
                .number(value)
                .text("; a value can select only one arm, so change one of them"),
        }
    }

    /// Reports a forbidden switch type, written as `written`, and, if the union must be
    /// `exhaustive`, values without an arm.
    #[track_caller]
    pub const fn check_switch(&self, written: &str, exhaustive: bool) {
        match self.switch.kind {
            Kind::Underived => underived(written).fail(),
            Kind::OtherInteger | Kind::Forbidden => Message::new("a union cannot switch on ")
                .code(written)
                .text(
                    "; XDR allows `i32`, `u32`, `bool`, an enum without data, or a newtype of \
                     one of these, with the same derives as the union",
                )
                .fail(),
            // A faulty case was probably meant to be the missing one.
            Kind::Enum | Kind::Bool if exhaustive && self.sound => self.check_exhaustive(),
            _ => {}
        }
    }

    #[track_caller]
    const fn check_exhaustive(&self) {
        let mut message = Message::new("no arm for ");
        let mut missing = 0;
        let mut index = 0;
        while index < self.switch.members.len() {
            let member = &self.switch.members[index];
            if Member::find(&self.members, VALUE, member.keys[VALUE]).is_none() {
                if missing < MAX_NAMED {
                    message = message.text(if missing == 0 { "`" } else { ", `" });
                    if let Kind::Enum = self.switch.kind {
                        message = message.text(self.switch.name).text("::");
                    }
                    message = message.text(member.name).text("`");
                }
                missing += 1;
            }
            index += 1;
        }
        if missing > MAX_NAMED {
            message = message.text(" and ").number((missing - MAX_NAMED) as i128).text(" more");
        } else if missing == 0 && self.switch.open {
            message = message.text("the unnamed values of the open enum ").code(self.switch.name);
        } else if missing == 0 {
            return;
        }
        message
            .text(
                "; add one, add a `#[xdr(default)]` arm, or mark the union `#[xdr(partial)]` \
                 to refuse such values when decoding",
            )
            .fail();
    }
}
