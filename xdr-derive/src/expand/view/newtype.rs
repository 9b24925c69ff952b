//! The view of a newtype, which is that of its field.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Member, parse_quote};

use super::Names;
use super::field::{view_field, view_type};
use crate::attr::Key;
use crate::expand::Context;
use crate::model::{Container, Data, Field};
use crate::tokens::{mentions, ours};

/// The field of a newtype that is viewed as that field. A newtype that is written with a pointer may
/// hold itself, so it gets a view type of its own instead.
pub fn field<'a>(container: &'a Container) -> Option<&'a Field<'a>> {
    let Data::Struct(fields) = &container.data else { return None };
    let [field @ Field { member: Member::Unnamed(_), .. }] = &fields[..] else { return None };
    let has_pointer =
        mentions(field.ty(), &|ident| ident == "Box" || ident == "Rc" || ident == "Arc");
    (field.on_wire() && !has_pointer && container.attrs.bitmap.is_none()).then_some(field)
}

/// The newtype, cast to the trait that gives its view. A constant chooses that trait, unless the type
/// is generic, because a constant cannot depend on a type parameter.
pub fn viewed(container: &Container, Names { de, .. }: &Names) -> TokenStream {
    let name = ours(&container.input.ident);
    let generics = &container.input.generics;
    let lifetimes = generics.lifetimes().map(|_| quote!('static));
    match generics.params.len() == generics.lifetimes().count() {
        true => quote!(<Self as __p::Viewed<#de, { __p::is_endless::<#name<#(#lifetimes),*>>() }>>),
        false => quote!(<Self as __p::Viewed<#de, false>>),
    }
}

/// The impls that say what the field's view is. They name its type only in bounds, since it may be private.
pub fn impls(cx: &Context, field: &Field, Names { generics, de, .. }: &Names) -> TokenStream {
    let implement = |name: TokenStream, ty: &TokenStream, items: TokenStream| {
        let mut generics = generics.clone();
        generics.params.push(parse_quote!(__Named));
        generics.make_where_clause().predicates.push(parse_quote!(#ty: __p::Same<As = __Named>));
        cx.implement(quote!(__p::#name<#de>), &generics, items)
    };
    let ty = cx.viewed(field.ty());
    let is_in_place = field.uses_traits() && !field.has(Key::List);
    let tree = if is_in_place { quote!(<#ty as __xdr::XdrView<#de>>::__Holds) } else { quote!(()) };
    let ty = view_type(cx, field);
    let view = view_field(cx, field);
    let items = quote! {
        type Inner = __Named;

        #[inline]
        fn field(__place: __p::Place<#de>) -> __p::Result<__Named, __xdr::Error> {
            __p::Result::<#ty, _>::map(#view, __p::Same::same)
        }
    };
    let holds = implement(
        quote!(Holds),
        &tree,
        quote!(
            type Tree = __Named;
        ),
    );
    holds.into_iter().chain(implement(quote!(Newtype), &ty, items)).collect()
}
