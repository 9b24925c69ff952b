//! The constant that says how long a type is on the wire, and which of its fields can share one check of
//! the bounds. `xdr-core/src/layout.rs` explains both.

use proc_macro2::TokenStream;
use quote::quote;

use super::form::FormTokens;
use super::{Context, Derive};
use crate::attr::Generated;
use crate::model::{Data, Field, Variant};
use crate::tokens::argument_of;

/// Whether the field's layout could be fixed. Only its type can tell, but ruling out the usual
/// containers by their names saves the compiler work.
fn may_be_fixed(field: &Field) -> bool {
    let is = |container: &&str| argument_of(container, field.ty()).is_some();
    !field.holds_case
        && (!field.on_wire() || field.is_bare() && !["Vec", "Option", "Box"].iter().any(is))
}

/// Whether field number `index` could start a run.
pub fn may_start_run(fields: &[Field], index: usize) -> bool {
    let mut run = fields[index..].iter().filter(|field| field.on_wire());
    fields[index].on_wire()
        && run.next().is_some_and(may_be_fixed)
        && run.next().is_some_and(may_be_fixed)
}

impl Context<'_> {
    /// The name of a field's layout, for this derive.
    pub(super) fn layout_name(&self) -> TokenStream {
        if self.derive == Derive::Encode { quote!(WRITTEN) } else { quote!(READ) }
    }

    /// The type's `Layout`.
    pub(super) fn layout(&self) -> TokenStream {
        let name = self.layout_name();
        match (&self.container.data, self.wire) {
            _ if self.refused => quote!(__p::Layout::UNKNOWN),
            (_, Some(wire)) => quote!(__p::Direct::<#wire>::#name.converted()),
            // Both directions would come to the same, and one is cheaper to compile.
            _ if self.derive != Derive::Encode && self.is_known_to_vary() => {
                quote!(<Self as __xdr::XdrEncode>::__LAYOUT)
            }
            _ if self.is_bitmap() => quote!(__p::Layout::BITMAP),
            (Data::Struct(fields), _) => {
                let parts = self.parts(fields);
                let varying = self.container.attrs.validate.is_some().then(|| quote!(.varying()));
                quote!(__p::Layout::of(&#parts) #varying)
            }
            _ if self.is_fixed_enum() => quote!(__p::Layout::WORD),
            _ => quote!(__p::Layout::UNION),
        }
    }

    /// Whether the type is an enum with a fixed layout. Encoding a held discriminant can fail,
    /// which rules that out, as does `validate`.
    pub(super) fn is_fixed_enum(&self) -> bool {
        let holds = self.container.variants().iter().any(Variant::holds_discriminant);
        self.container.is_enum_without_data()
            && self.container.attrs.validate.is_none()
            && !(holds && self.derive == Derive::Encode)
    }

    fn is_known_to_vary(&self) -> bool {
        matches!(self.container.attrs.generated, Some(Generated::Varying))
    }

    /// Whether a struct with these `fields` could have a fixed layout.
    pub(super) fn may_be_fixed(&self, fields: &[Field]) -> bool {
        !self.is_known_to_vary()
            && self.container.attrs.validate.is_none()
            && fields.iter().all(may_be_fixed)
    }

    /// Binds `__layout`, if any of `fields` may start a run.
    pub(super) fn bind_layout(&self, fields: &[Field]) -> Option<TokenStream> {
        if !(0..fields.len()).any(|index| may_start_run(fields, index)) {
            return None;
        }
        let layout = match (&self.container.data, self.derive) {
            (Data::Struct(_), Derive::Encode) => quote!(<Self as __xdr::XdrEncode>::__LAYOUT),
            (Data::Struct(_), _) => quote!(<Self as __xdr::XdrDecode>::__LAYOUT),
            _ => {
                let parts = self.parts(fields);
                quote!(const { __p::Layout::of(const { &#parts }) })
            }
        };
        Some(quote!(let __layout = &#layout;))
    }

    fn parts(&self, fields: &[Field]) -> TokenStream {
        let parts = fields.iter().map(|field| {
            let path = &field.path;
            let ty = field.ty();
            let name = self.layout_name();
            let layout = match field.is_bare() {
                _ if !field.on_wire() => quote!(__p::Layout::VOID),
                true if may_be_fixed(field) => quote!(__p::Direct::<#ty>::#name),
                // The name may be the user's own, and then must not make the whole type fixed.
                true => quote!(__p::Direct::<#ty>::#name.varying()),
                false => FormTokens::of(self, field).layout(self),
            };
            quote!((#path, #layout))
        });
        quote!(__p::Part::all([#(#parts),*]))
    }

    /// The hint for the impl's methods. Inlining a large type gains little and slows the build.
    pub(super) fn inline(&self) -> Option<TokenStream> {
        const MAX_INLINED_FIELDS: usize = 6;

        let varying = self
            .container
            .fields()
            .filter(|field| !may_be_fixed(field) && !field.holds_case)
            .count();
        let arms = self.container.variants().iter().flat_map(Variant::payload).count();
        (varying.max(arms) <= MAX_INLINED_FIELDS).then(|| quote!(#[inline]))
    }
}
