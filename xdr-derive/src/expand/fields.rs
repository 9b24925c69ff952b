//! What encoding and decoding share: patterns, layouts and runs.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, Type};

use super::{Context, Derive};
use crate::model::{Data, Field, Form, Variant};
use crate::tokens::{argument_of, call_at, ours};

/// The local that holds field number `index`.
pub fn binding(index: usize) -> Ident {
    format_ident!("__field{index}")
}

/// A pattern for `variant` of `ty` that binds the fields on the wire.
pub fn pattern(ty: &TokenStream, variant: &Variant) -> TokenStream {
    let name = ours(&variant.input.ident);
    let bound = variant.fields.iter().enumerate().filter(|(_, field)| field.on_wire());
    let fields = bound.map(|(index, Field { member, .. })| {
        let binding = binding(index);
        quote!(#member: #binding)
    });
    quote!(#ty::#name { #(#fields,)* .. })
}

/// `result?`, without the conversions that would be instantiated for every field's type.
pub fn tried(result: &TokenStream) -> TokenStream {
    quote! {
        match #result {
            __p::Ok(__value) => __value,
            __p::Err(__error) => return __p::Err(__error),
        }
    }
}

/// Asks the user's `function` about `value`, which lies at `offset`.
pub fn verdict(
    function: &Path,
    value: &TokenStream,
    offset: &TokenStream,
    path: &str,
) -> TokenStream {
    // The closure lets the reference coerce. Its `()` keeps clippy from calling it redundant.
    let call = quote_spanned! {function.span()=>
        |__checked, ()| __p::probe::<(), _, _>(__checked).moved().validator(#function, __checked).function()(__checked)
    };
    call_at(function, quote!(__p::validate), quote!(#value, #call, #offset, #path))
}

/// Reads, or passes over, a field that may be absent. `read` does so where it is there.
pub fn read_if(field: &Field, read: &TokenStream) -> TokenStream {
    let path = &field.path;
    let is_present = match field.trailing {
        Some(_) => quote!(__p::has_trailing(__decoder, #path)),
        None => quote!(__p::Ok(__is_present)),
    };
    quote!(__p::read_if(#is_present, __decoder, |__decoder| #read))
}

/// Whether the field's layout could be fixed. Only its type can tell, but ruling out the usual
/// containers by their names saves the compiler work.
pub fn may_be_fixed(field: &Field) -> bool {
    let is = |container: &&str| argument_of(container, field.ty()).is_some();
    match field.form {
        _ if field.is_holder || field.is_wrapped() => false,
        Form::Bare => !["Vec", "Option", "Box"].iter().any(is),
        Form::Skip => true,
        _ => false,
    }
}

/// Whether field number `index` could start a run.
pub fn may_start_run(fields: &[Field], index: usize) -> bool {
    let mut run = fields[index..].iter().filter(|field| field.on_wire());
    fields[index].on_wire()
        && run.next().is_some_and(may_be_fixed)
        && run.next().is_some_and(may_be_fixed)
}

impl Context<'_> {
    /// `__p::Encode::<T>` or `__p::Decode::<T>`.
    pub(super) fn codec(&self, field: &Field) -> TokenStream {
        self.codec_of(field.ty())
    }

    pub(super) fn codec_of(&self, ty: &Type) -> TokenStream {
        match self.derive {
            Derive::Encode => quote!(__p::Encode::<#ty>),
            Derive::Decode | Derive::Enum | Derive::View => quote!(__p::Decode::<#ty>),
            Derive::Spec => quote!(__p::Describe::<#ty>),
        }
    }

    /// The value of a field that is skipped, or that holds the discriminant `__word`.
    pub(super) fn unread(&self, field: &Field) -> TokenStream {
        let (codec, path, ty) = (self.codec(field), &field.path, field.ty());
        if field.is_holder {
            tried(&quote!(#codec::hold(__word, __offset, #path)))
        } else {
            quote!(<#ty as __p::Default>::default())
        }
    }

    /// The type's `Layout`.
    pub(super) fn layout(&self) -> TokenStream {
        match (&self.container.data, self.wire) {
            _ if self.refused => quote!(__p::Layout::UNKNOWN),
            (_, Some(wire)) => {
                let codec = self.codec_of(wire);
                quote!(#codec::LAYOUT.converted())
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

    /// Whether the type is an enum with nothing after its discriminant.
    pub(super) fn is_enum_without_data(&self) -> bool {
        matches!(&self.container.data, Data::Enum(variants)
            if variants.iter().all(|variant| variant.payload().next().is_none()))
    }

    /// Whether the type is an enum with a fixed layout. Encoding a held discriminant can fail,
    /// which rules that out, as does `validate`.
    pub(super) fn is_fixed_enum(&self) -> bool {
        let holds = self.container.variants().iter().any(Variant::holds_discriminant);
        self.is_enum_without_data()
            && self.container.attrs.validate.is_none()
            && !(holds && self.derive == Derive::Encode)
    }

    /// Binds `__layout`, if any of `fields` may start a run.
    pub(super) fn bind_layout(&self, fields: &[Field]) -> Option<TokenStream> {
        (0..fields.len()).any(|index| may_start_run(fields, index)).then(|| {
            let layout = match (&self.container.data, self.derive) {
                (Data::Struct(_), Derive::Encode) => quote!(<Self as __xdr::XdrEncode>::__LAYOUT),
                (Data::Struct(_), Derive::Decode | Derive::View) => {
                    quote!(<Self as __xdr::XdrDecode>::__LAYOUT)
                }
                _ => {
                    let parts = self.parts(fields);
                    quote!(__p::Layout::of(const { &#parts }))
                }
            };
            quote!(let __layout = const { &#layout };)
        })
    }

    fn parts(&self, fields: &[Field]) -> TokenStream {
        let parts = fields.iter().map(|field| {
            let (path, codec) = (&field.path, self.codec(field));
            match field.form {
                _ if field.trailing.is_some() => quote!((#path, __p::Layout::UNKNOWN)),
                _ if field.opaque.is_some() => quote!((#path, __p::Layout::PREFIXED)),
                Form::Bare if may_be_fixed(field) => quote!((#path, #codec::LAYOUT)),
                // The name may be the user's own, and then must not make the whole type fixed.
                Form::Bare | Form::Max(_) => quote!((#path, #codec::LAYOUT.varying())),
                Form::List(_) => quote!((#path, __p::Layout::PREFIXED)),
                Form::Skip => quote!((#path, __p::Layout::VOID)),
                Form::With(..) | Form::Unknown => quote!((#path, __p::Layout::UNKNOWN)),
            }
        });
        quote!(__p::Part::all([#(#parts),*]))
    }

    /// The hint for the impl's methods. Inlining a large type gains little and slows the build.
    pub(super) fn inline(&self) -> Option<TokenStream> {
        const MAX_INLINED_FIELDS: usize = 6;

        let varying = self
            .container
            .fields()
            .filter(|field| !may_be_fixed(field) && !field.is_holder)
            .count();
        let arms = self.container.variants().iter().flat_map(Variant::payload).count();
        (varying.max(arms) <= MAX_INLINED_FIELDS).then(|| quote!(#[inline]))
    }
}
