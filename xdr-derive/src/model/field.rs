//! Fields, and the layers of their form: from the outside in `validate`, `trailing` or `bit`, `opaque`, and
//! then the [`Form`] itself.

use proc_macro2::Ident;
use syn::{Member, Path, Type};

use crate::attr::FieldAttrs;
use crate::constant::Constant;
use crate::errors::Errors;
use crate::tokens::{argument_of, ours, unraw};

pub struct Field<'a> {
    pub input: &'a syn::Field,
    pub member: Member,
    /// `Type.field` or `Type.Variant.field`, for errors at run time.
    pub path: String,
    pub form: Form,
    pub opaque: Option<Opaque>,
    pub trailing: Option<Ident>,
    pub bit: Option<Constant>,
    pub validate: Option<Path>,
    /// Whether the field holds its arm's discriminant.
    pub is_holder: bool,
}

pub struct Opaque {
    pub max: Option<Constant>,
    pub extensible: bool,
}

/// How a field travels.
pub enum Form {
    Bare,
    Max(Constant),
    List(Option<Constant>),
    /// The module, and a type with the same wire form.
    With(Path, Option<Box<Type>>),
    Skip,
    /// Its attributes have mistakes, so nothing more is said about it.
    Unknown,
}

impl<'a> Field<'a> {
    pub(super) fn all(fields: &'a syn::Fields, owner: &str, errors: &mut Errors) -> Vec<Self> {
        let field = |(input, member): (&'a syn::Field, Member)| {
            let (member, path) = match member {
                Member::Named(name) => (ours(&name).into(), format!("{owner}.{}", unraw(&name))),
                // The one field of a newtype needs no name.
                Member::Unnamed(_) if fields.len() == 1 => (0.into(), owner.to_owned()),
                Member::Unnamed(at) => {
                    ((at.index as usize).into(), format!("{owner}.{}", at.index))
                }
            };
            let (attrs, sound) = errors.watch(|errors| FieldAttrs::parse(&input.attrs, errors));
            let FieldAttrs {
                mut max,
                list,
                with,
                wire,
                skip,
                opaque,
                extensible,
                trailing,
                bit,
                validate,
            } = attrs;
            let opaque = opaque.then(|| Opaque { max: max.take(), extensible });
            let form = match (with, max) {
                _ if !sound => Form::Unknown,
                _ if skip => Form::Skip,
                (Some(module), _) => Form::With(module, wire.map(Box::new)),
                (None, max) if list => Form::List(max),
                (None, Some(max)) => Form::Max(max),
                (None, None) => Form::Bare,
            };
            Self { input, member, path, form, opaque, trailing, bit, validate, is_holder: false }
        };
        fields.iter().zip(fields.members()).map(field).collect()
    }

    /// The type that travels in the field's [`Form`]: its own, or what an `Option` without a flag holds.
    pub fn ty(&self) -> &'a Type {
        let declared = &self.input.ty;
        argument_of("Option", declared).filter(|_| self.may_be_absent()).unwrap_or(declared)
    }

    /// Its name or number, as messages show it.
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => unraw(name),
            Member::Unnamed(at) => at.index.to_string(),
        }
    }

    /// Whether it is an `Option` with no flag of its own.
    pub fn may_be_absent(&self) -> bool {
        self.trailing.is_some() || self.bit.is_some()
    }

    /// Whether the field has a layer around its form.
    pub fn is_wrapped(&self) -> bool {
        self.opaque.is_some() || self.may_be_absent() || self.validate.is_some()
    }

    /// Whether the field has no attribute.
    pub fn is_bare(&self) -> bool {
        matches!(self.form, Form::Bare) && !self.is_wrapped()
    }

    pub fn on_wire(&self) -> bool {
        !matches!(self.form, Form::Skip)
    }

    /// Whether the field travels through its type's own impls.
    pub fn uses_traits(&self) -> bool {
        matches!(self.form, Form::Bare | Form::Max(_) | Form::List(_))
    }

    /// The type that stands for the field in a specification.
    pub fn described_as(&self) -> Option<&Type> {
        match &self.form {
            Form::With(_, wire) => wire.as_deref(),
            _ => self.uses_traits().then(|| self.ty()),
        }
    }

    /// Its `max`, whichever layer that bounds.
    pub fn max(&self) -> Option<&Constant> {
        self.form.max().or(self.opaque.as_ref().and_then(|opaque| opaque.max.as_ref()))
    }
}

impl Form {
    pub fn max(&self) -> Option<&Constant> {
        match self {
            Form::Max(max) | Form::List(Some(max)) => Some(max),
            _ => None,
        }
    }
}
