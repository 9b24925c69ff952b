//! Newtypes, and the unions that are written as `Option`.

use std::collections::BTreeSet;

use super::attributes::Derives;
use super::items::{assignment, tuple};
use super::max_len::Size;
use super::shapes::is_long_array;
use super::{INDENT, Printer};
use crate::model::{Field, INNER, Primitive, Shape, Type, TypeId};

impl Printer<'_> {
    /// A struct `name` of one `shape`, which the specification calls `owner`.
    pub(super) fn newtype(
        &self,
        owner: &str,
        name: &str,
        derives: Derives,
        shape: Shape,
        boxed: bool,
    ) -> String {
        let field = self.field(owner, INNER, shape, boxed);
        let conversions =
            if self.options.idiomatic { self.conversions(name, &field.ty) } else { String::new() };
        let derives_default = !is_long_array(shape);
        let default = if derives_default {
            String::new()
        } else {
            self.impl_default(name, || format!("Self({})", self.default_of(shape)))
        };
        self.header(owner, name, Derives { derives_default, ..derives })
            + &tuple("", &format!("pub struct {name}"), "pub ", &[field], ";")
            + &default
            + &conversions
    }

    fn conversions(&self, name: &str, inner: &str) -> String {
        let from = self.prelude("From");
        let text = format!(
            "
impl {from}<{inner}> for {name} {{
\tfn from(inner: {inner}) -> Self {{
\t\tSelf(inner)
\t}}
}}

impl {from}<{name}> for {inner} {{
\tfn from(outer: {name}) -> Self {{
\t\touter.0
\t}}
}}

impl ::core::ops::Deref for {name} {{
\ttype Target = {inner};

\tfn deref(&self) -> &Self::Target {{
\t\t&self.0
\t}}
}}

impl ::core::ops::DerefMut for {name} {{
\tfn deref_mut(&mut self) -> &mut Self::Target {{
\t\t&mut self.0
\t}}
}}
"
        );
        text.replace('\t', INDENT)
    }

    pub(super) fn narrow_byte(&self) -> String {
        let size = self.options.max_len.then(|| Size::Bounded { needed: BTreeSet::new(), len: 4 });
        let derives = Derives { is_copy: true, is_ordered: true, size, ..Derives::default() };
        let byte = Shape::Single(Type::Primitive(Primitive::U8));
        "/// An `unsigned char` in an array, where it takes four bytes.\n".to_owned()
            + &self.newtype("", &self.names.narrow_byte, derives, byte, false)
    }

    /// The union `id` as an `Option` of its arm number `index`. An alias can carry no attribute, so an
    /// arm that may need one gets a newtype.
    pub(super) fn optional(
        &self,
        id: TypeId,
        index: usize,
        Field { name, shape, .. }: &Field,
    ) -> String {
        let rust_name = &self.names.types[id];
        let boxed = self.plan.boxed.contains(&(id, index));
        let alias = |held: &str| {
            assignment(
                &format!("pub type {rust_name}"),
                &format!("{}<{held}>", self.prelude("Option")),
            )
        };
        let bare = self.shape(*shape, boxed);
        if bare.attributes.is_empty()
            && !is_long_array(*shape)
            && self.within_bound("", *shape).is_none()
        {
            return alias(&bare.ty);
        }
        let held = self.names.fresh(&format!("{}_{name}", self.model.types[id].name));
        format!(
            "{}\n/// What [`{rust_name}`] holds.\n{}{}",
            alias(&held),
            self.docs(&[], self.bound_note(*shape), ""),
            self.newtype("", &held, self.derives(id), *shape, boxed)
        )
    }
}
