//! The attributes with which `derive(Arbitrary)` makes values that can be encoded.

use super::Printer;
use super::shapes::last_segment;
use crate::model::Shape;

fn with(value: &str) -> String {
    format!("#[arbitrary(with = |u: &mut arbitrary::Unstructured<'_>| u.arbitrary().map({value}))]")
}

impl Printer<'_> {
    pub(super) fn is_fuzzed(&self, owner: &str) -> bool {
        self.chosen.has_derive(self.options, owner, &["Arbitrary"])
    }

    /// The attribute that cuts a field of `owner` to its bound.
    pub(super) fn within_bound(&self, owner: &str, shape: Shape) -> Option<String> {
        self.is_fuzzed(owner).then(|| self.cut(shape))?.map(|cut| with(&cut))
    }

    /// The text of a closure that cuts a value to the bound of `shape`. `Bytes` lacks `Arbitrary`,
    /// so it gets a closure even without a bound, which makes it from a `Vec`.
    fn cut(&self, shape: Shape) -> Option<String> {
        let (function, max) = match shape {
            Shape::Optional(ty) => {
                let inner = self.cut(self.model.spelled_out(ty)?.1)?;
                return Some(format!("|all: {}<_>| all.map({inner})", self.prelude("Option")));
            }
            Shape::Single(ty) if last_segment(&self.ty(ty)) == "Bytes" => {
                match self.model.declared(shape) {
                    Shape::Opaque(max) | Shape::String(max) => {
                        ("cut_bytes", max.map_or(u32::MAX.into(), |max| max.value))
                    }
                    _ => return None,
                }
            }
            Shape::Opaque(max) if self.options.bytes => {
                ("cut_bytes", max.map_or(u32::MAX.into(), |max| max.value))
            }
            Shape::String(max) if self.options.utf8 => ("cut_text", max?.value),
            Shape::String(max) => ("cut_string", max?.value),
            Shape::Opaque(max) | Shape::Vector(_, max) => ("cut", max?.value),
            _ => return None,
        };
        Some(format!("|all| {}(all, {max})", self.helper(function)))
    }

    /// The attribute for the discriminant that a default arm holds. A `listed` value has an arm of
    /// its own and could not be encoded here, so it is replaced with `spare`.
    pub(super) fn unlisted(&self, listed: impl Iterator<Item = i128>, spare: &str) -> String {
        let words: Vec<String> = listed.map(|value| (value as u32).to_string()).collect();
        with(&format!("|any| {}(any, &[{}], {spare})", self.helper("unlisted"), words.join(", ")))
    }
}
