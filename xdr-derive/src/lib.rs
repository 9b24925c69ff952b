//! The macros of `xdr-core`. Depend on that crate, which re-exports and documents them.
//!
//! A type travels one way: `attr` reads the attributes, `model` describes the type, `valid` finds
//! the mistakes that tokens can show, and `expand` writes the impls. Mistakes that only types or
//! constants can show are left to checks in the output.

mod attr;
mod bound;
mod constant;
mod errors;
mod expand;
mod expression;
#[cfg(feature = "lang")]
mod include;
mod model;
mod spelling;
mod tokens;
mod valid;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::errors::Errors;
use crate::expand::Derive;
use crate::model::Container;

/// An impl of `XdrEncode` that writes the fields in order, after the discriminant if the type is an enum.
#[proc_macro_derive(XdrEncode, attributes(xdr))]
pub fn derive_encode(input: TokenStream) -> TokenStream {
    derive(Derive::Encode, input)
}

/// An impl of `XdrDecode` that reads the fields in order, after the discriminant if the type is an enum.
#[proc_macro_derive(XdrDecode, attributes(xdr))]
pub fn derive_decode(input: TokenStream) -> TokenStream {
    derive(Derive::Decode, input)
}

/// An impl of `XdrSpec` that describes the type, with its doc comments, in the XDR language.
#[proc_macro_derive(XdrSpec, attributes(xdr))]
pub fn derive_spec(input: TokenStream) -> TokenStream {
    derive(Derive::Spec, input)
}

/// An impl of `XdrEnum`, which `Decoder::read_arm` and `Encoder::write_arm` need, and an enum's conversions.
#[proc_macro_derive(XdrEnum, attributes(xdr))]
pub fn derive_enum(input: TokenStream) -> TokenStream {
    derive(Derive::Enum, input)
}

/// An impl of `XdrView`, and beside a struct or union `Name` the type `NameView` with its methods.
#[proc_macro_derive(XdrView, attributes(xdr))]
pub fn derive_view(input: TokenStream) -> TokenStream {
    derive(Derive::View, input)
}

/// An impl of `XdrMaxLen` that adds up the greatest lengths of the fields.
#[proc_macro_derive(XdrMaxLen, attributes(xdr))]
pub fn derive_max_len(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let mut errors = Errors::default();
    let container = checked(&input, &mut errors);
    expand::max_len::expand(&container, &mut errors).into()
}

/// A public constant or type for each definition of the `.x` files, so give the call a module of its own.
#[cfg(feature = "lang")]
#[proc_macro]
pub fn include_xdr(input: TokenStream) -> TokenStream {
    parse_macro_input!(input as include::Include).expand().into()
}

fn derive(derive: Derive, input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let mut errors = Errors::default();
    let container = checked(&input, &mut errors);
    if let (Derive::Enum, syn::Data::Struct(data)) = (derive, &input.data) {
        errors.at(
            data.struct_token,
            "`XdrEnum` is for enums and unions, and this is a struct; remove the derive",
        );
    }
    expand::derive(derive, &container, &errors).into()
}

fn checked<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Container<'a> {
    let mut container = Container::new(input, errors);
    valid::check(&mut container, errors);
    container
}
