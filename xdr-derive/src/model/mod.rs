//! The one description of a type that every derive works from.
//!
//! It joins the syntax of the type with its parsed attributes, and answers the questions that several
//! derives ask, so that they cannot disagree. Start at [`Container`]. `field.rs` has its fields.

mod field;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, DeriveInput, Type, parse_quote};

pub use self::field::Field;
use crate::attr::{self, ContainerAttrs, Discriminant, Target, VariantAttrs};
use crate::constant::Constant;
use crate::errors::Errors;
use crate::tokens::{argument_of, ours, ungroup, unraw};

pub struct Container<'a> {
    pub input: &'a DeriveInput,
    pub attrs: ContainerAttrs,
    pub data: Data<'a>,
    /// Whether the type's own attributes are free of mistakes. If not, nothing that depends on them is
    /// checked.
    pub sound: bool,
}

pub enum Data<'a> {
    Struct(Vec<Field<'a>>),
    Enum(Vec<Variant<'a>>),
    /// A Rust `union`, which is refused.
    Union,
}

pub struct Variant<'a> {
    pub input: &'a syn::Variant,
    pub attrs: VariantAttrs,
    pub fields: Vec<Field<'a>>,
    /// The variant's discriminant in Rust: the last `= N` so far, and the distance from it.
    pub number: (Option<Constant>, usize),
    /// Whether the variant is free of mistakes so far. If not, its cases are not checked.
    pub sound: bool,
}

impl<'a> Container<'a> {
    pub fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let name = unraw(&input.ident);
        let target =
            if let syn::Data::Enum(_) = input.data { Target::Enum } else { Target::Struct };
        let (attrs, sound) =
            errors.watch(|errors| ContainerAttrs::parse(&input.attrs, target, errors));
        let data = match &input.data {
            syn::Data::Struct(data) => Data::Struct(Field::all(&data.fields, &name, errors)),
            syn::Data::Enum(data) => Data::Enum(Variant::all(data, &name, errors)),
            syn::Data::Union(_) => Data::Union,
        };
        Self { input, attrs, data, sound }
    }

    pub fn name(&self) -> String {
        unraw(&self.input.ident)
    }

    /// The path of `xdr-core`.
    pub fn krate(&self) -> TokenStream {
        self.attrs.krate.as_ref().map_or(quote!(::xdr_core), ToTokens::to_token_stream)
    }

    pub fn is_generic(&self) -> bool {
        !self.input.generics.params.is_empty()
    }

    pub fn is_generated(&self) -> bool {
        self.attrs.generated.is_some()
    }

    /// The fields of the struct or variant that has `field`.
    pub fn fields_beside(&self, field: &Field) -> &[Field<'a>] {
        let mut all = self.constructors().into_iter().map(|(_, fields)| fields);
        all.find(|fields| fields.iter().any(|other| std::ptr::eq(other.input, field.input)))
            .unwrap_or_default()
    }

    /// The struct or each variant: its path from `Self`, and its fields.
    pub fn constructors(&self) -> Vec<(TokenStream, &[Field<'a>])> {
        match &self.data {
            Data::Struct(fields) => vec![(quote!(Self), fields)],
            _ => self
                .variants()
                .iter()
                .map(|variant| (variant.path(), &variant.fields[..]))
                .collect(),
        }
    }

    pub fn variants(&self) -> &[Variant<'a>] {
        match &self.data {
            Data::Enum(variants) => variants,
            Data::Struct(_) | Data::Union => &[],
        }
    }

    /// Every field, of the struct or of all variants.
    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        let of_struct = if let Data::Struct(fields) = &self.data { fields.as_slice() } else { &[] };
        of_struct.iter().chain(self.variants().iter().flat_map(|variant| &variant.fields))
    }

    /// Whether the type's values pass through a function of the user's on their way.
    pub fn is_wrapped(&self) -> bool {
        self.attrs.validate.is_some() || self.attrs.try_from.is_some() || self.attrs.into.is_some()
    }

    /// Whether the type is an enum with nothing after its discriminant.
    pub fn is_enum_without_data(&self) -> bool {
        matches!(&self.data, Data::Enum(variants) if !variants.iter().any(Variant::has_data))
    }

    /// The integer type in `#[repr(...)]`.
    pub fn repr(&self) -> Option<Ident> {
        attr::repr(&self.input.attrs, |word| word.starts_with(['i', 'u']))
    }

    pub fn is_packed(&self) -> bool {
        attr::repr(&self.input.attrs, |word| word == "packed").is_some()
    }

    /// The type of the discriminant.
    pub fn switch(&self) -> Type {
        self.attrs.switch.clone().unwrap_or_else(|| match self.repr() {
            Some(repr) if repr == "u32" => parse_quote!(__p::u32),
            _ => parse_quote!(__p::i32),
        })
    }

    /// The last field of a struct, if it is `Option<Box<Self>>`. Such a linked list is read and written
    /// in a loop.
    pub fn link(&self) -> Option<&Field<'a>> {
        let Data::Struct(fields) = &self.data else { return None };
        let link = fields.iter().rfind(|field| field.on_wire())?;
        let target = argument_of("Box", argument_of("Option", link.ty())?)?;
        // `validate` on the type must see each node with all that follows it, and a loop builds the
        // list from the front.
        (self.is_self(target) && link.is_bare() && self.attrs.validate.is_none()).then_some(link)
    }

    pub fn is_link(&self, field: &Field) -> bool {
        self.link().is_some_and(|link| link.member == field.member)
    }

    /// Whether `ty` is spelled as this very type.
    pub fn is_self(&self, ty: &Type) -> bool {
        let name = &self.input.ident;
        let (_, arguments, _) = self.input.generics.split_for_impl();
        let spelled = |tokens: TokenStream| tokens.to_string().replace(' ', "");
        let ty = spelled(ungroup(ty).to_token_stream());
        ty == "Self" || ty == spelled(quote!(#name #arguments))
    }

    pub fn allows_deprecated(&self) -> bool {
        let variants = self.variants().iter().map(|variant| &variant.input.attrs);
        let fields = self.fields().map(|field| &field.input.attrs);
        let mut places = [&self.input.attrs].into_iter().chain(variants).chain(fields);
        places.any(|attrs: &Vec<Attribute>| attr::allows_deprecated(attrs))
    }
}

impl<'a> Variant<'a> {
    fn all(data: &'a syn::DataEnum, container: &str, errors: &mut Errors) -> Vec<Self> {
        let mut next = (None, 0);
        let variant = |input: &'a syn::Variant| {
            if let Some((_, expr)) = &input.discriminant {
                next = (Some(Constant(expr.clone())), 0);
            }
            let number = next.clone();
            next.1 += 1;
            let (attrs, sound) = errors.watch(|errors| VariantAttrs::parse(&input.attrs, errors));
            let path = format!("{container}.{}", unraw(&input.ident));
            let fields = Field::all(&input.fields, &path, errors);
            let mut variant = Self { input, attrs, fields, number, sound };
            if variant.holds_discriminant() {
                variant.fields.iter_mut().take(1).for_each(|first| first.holds_case = true);
            }
            variant
        };
        data.variants.iter().map(variant).collect()
    }

    pub fn name(&self) -> String {
        unraw(&self.input.ident)
    }

    /// `Self::Name`.
    pub fn path(&self) -> TokenStream {
        let name: Ident = ours(&self.input.ident);
        quote!(Self::#name)
    }

    /// Its names in the specification, of which there is at least one.
    pub fn spec_names(&self) -> Vec<String> {
        match &self.attrs.names[..] {
            [] => vec![self.name()],
            names => names.iter().map(syn::LitStr::value).collect(),
        }
    }

    pub fn is_default(&self) -> bool {
        self.attrs.default.is_some()
    }

    /// Whether more than one value selects this arm, so that its first field says which did.
    pub fn holds_discriminant(&self) -> bool {
        self.is_default() || matches!(self.attrs.discriminant, Some(Discriminant::Several(..)))
    }

    /// The field that holds the discriminant.
    pub fn case_field(&self) -> Option<&Field<'a>> {
        self.fields.first().filter(|first| first.holds_case)
    }

    /// The fields that follow the discriminant on the wire.
    pub fn payload(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.on_wire() && !field.holds_case)
    }

    pub fn has_data(&self) -> bool {
        self.payload().next().is_some()
    }

    /// Each case's `discriminant`, or `None` for the one case that is implied.
    pub fn cases(&self) -> Vec<Option<&Constant>> {
        match &self.attrs.discriminant {
            None if self.is_default() => Vec::new(),
            None => vec![None],
            Some(Discriminant::One(case)) => vec![Some(case)],
            Some(Discriminant::Several(cases, _)) => cases.iter().map(Some).collect(),
        }
    }
}
