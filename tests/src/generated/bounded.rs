//! Which definitions of a family have a greatest size, and the checks of their constants.

use super::model::{HEAVY, SEQUENCES, STRINGS, is_inline};
use super::{Family, Field, Form, Kind, ROOT, Type};

impl Family {
    /// How many definitions derive `XdrMaxLen`.
    pub fn bounded(&self) -> usize {
        (0..self.definitions.len()).filter(|&id| self.is_bounded(id)).count()
    }

    /// A constant for each of them, which does not compile unless the longest value has that size.
    pub(super) fn max_len_checks(&self) -> String {
        let check = |id: usize| {
            let ty = self.spell(&Type::Named(id)).replace("'a", "'static");
            let len = self.longest(id).bytes.len();
            format!("const _: [(); {len}] = [(); <{ty} as xdr_core::XdrMaxLen>::MAX_LEN];\n")
        };
        (0..self.definitions.len()).filter(|&id| self.is_bounded(id)).map(check).collect()
    }

    pub(super) fn is_bounded(&self, id: usize) -> bool {
        let definition = &self.definitions[id];
        match &definition.kind {
            Kind::ByHand { .. } | Kind::Struct { is_chain: true, .. } => false,
            Kind::Alias(_) | Kind::Converted { .. } => self.are_bounded(&definition.parts()),
            _ => definition.fields().into_iter().all(|field| self.is_bounded_field(field)),
        }
    }

    /// With `opaque`, a `max` is too large to build a value of, so only the contents count.
    fn is_bounded_field(&self, field: &Field) -> bool {
        let is_opaque = field.opaque.is_some();
        match field.form {
            Form::Max if is_opaque => !field.is_parameter && self.is_bounded_type(&field.ty),
            Form::Max => self.has_bounded_items(&field.ty),
            Form::List | Form::Count | Form::Rest => {
                self.limits_every_sequence() && !is_opaque && self.has_bounded_items(&field.ty)
            }
            Form::Bare | Form::With | Form::Skip | Form::Driver => self.is_bounded_type(&field.ty),
        }
    }

    fn has_bounded_items(&self, ty: &Type) -> bool {
        match self.resolve(ty) {
            Type::Option(inner) | Type::Pointer(_, inner) => self.has_bounded_items(inner),
            Type::Sequence(_, element) => self.is_bounded_type(element),
            _ => true,
        }
    }

    fn are_bounded(&self, types: &[Type]) -> bool {
        types.iter().all(|ty| self.is_bounded_type(ty))
    }

    fn is_bounded_type(&self, ty: &Type) -> bool {
        match ty {
            Type::Named(ROOT) | Type::Scalar(HEAVY) => false,
            Type::Named(id) => self.is_bounded(*id),
            Type::String(row) => is_inline(STRINGS[*row].0),
            Type::Sequence(row, _) if !is_inline(SEQUENCES[*row].0) => false,
            _ => ty.parts().into_iter().all(|part| self.is_bounded_type(part)),
        }
    }
}
