//! Rust's types for XDR's declarations, and its numbers.

use super::Printer;
use crate::model::{Kind, Notation, Number, Primitive, Shape, Type};

/// A field's type, and the attributes that go before it.
pub struct Typed {
    pub attributes: Vec<String>,
    pub ty: String,
}

impl Typed {
    /// As a field of a tuple, after `visibility`.
    pub fn in_tuple(&self, visibility: &str) -> String {
        let attributes: String =
            self.attributes.iter().map(|attribute| format!("{attribute} ")).collect();
        format!("{attributes}{visibility}{}", self.ty)
    }
}

/// Whether `shape` is an array that is too long for serde's own impls, and for `Default`.
pub fn is_long_array(shape: Shape) -> bool {
    matches!(shape, Shape::Array(_, len) | Shape::FixedOpaque(len) if len.value > 32)
}

impl Printer<'_> {
    pub(super) fn shape(&self, shape: Shape, boxed: bool) -> Typed {
        let held = |ty: String| if boxed { format!("{}<{ty}>", self.prelude("Box")) } else { ty };
        let vec = |element: &str| format!("{}<{element}>", self.prelude("Vec"));
        let ty = match shape {
            Shape::Void => "()".to_owned(),
            Shape::Single(ty) => held(self.ty(ty)),
            Shape::Optional(ty) => {
                format!("{}<{}>", self.prelude("Option"), held(self.ty(ty)))
            }
            Shape::Array(ty, len) => format!("[{}; {}]", held(self.element(ty)), self.length(len)),
            Shape::Vector(ty, _) => vec(&self.element(ty)),
            Shape::List(item) => vec(&self.names.types[item]),
            Shape::FixedOpaque(len) => format!("[u8; {}]", self.length(len)),
            Shape::Opaque(_) if self.options.bytes => self.core("bytes::Bytes"),
            Shape::Opaque(_) => vec("u8"),
            Shape::String(_) if self.options.utf8 => self.prelude("String"),
            Shape::String(_) => self.core("XdrString"),
        };
        let attribute = match self.model.declared(shape) {
            Shape::Vector(_, Some(max)) | Shape::Opaque(Some(max)) | Shape::String(Some(max)) => {
                Some(format!("#[xdr(max = {})]", self.number(max)))
            }
            Shape::List(_) => Some("#[xdr(list)]".to_owned()),
            _ => None,
        };
        Typed { attributes: attribute.into_iter().collect(), ty }
    }

    pub(super) fn ty(&self, ty: Type) -> String {
        if let Some((id, shape)) = self.model.spelled_out(ty) {
            return self.shape(shape, self.plan.boxed.contains(&(id, 0))).ty;
        }
        let primitive = match ty {
            Type::Named(id) => return self.names.types[id].clone(),
            Type::Primitive(primitive) => primitive,
        };
        let name = match primitive {
            Primitive::Bool => "bool",
            Primitive::I8 => "i8",
            Primitive::U8 => "u8",
            Primitive::I16 => "i16",
            Primitive::U16 => "u16",
            Primitive::I32 => "i32",
            Primitive::U32 => "u32",
            Primitive::I64 => "i64",
            Primitive::U64 => "u64",
            Primitive::F32 => "f32",
            Primitive::F64 => "f64",
            Primitive::Quadruple => return self.core("Quadruple"),
        };
        name.to_owned()
    }

    /// The Rust type of an array's element. An array of `u8` would be opaque data, so an
    /// `unsigned char` gets a newtype that takes four bytes.
    fn element(&self, ty: Type) -> String {
        let is_byte = match self.model.resolve(ty) {
            Type::Named(id) => match &self.model.types[id].kind {
                kind @ Kind::Extern(_) if !self.model.format_1 => {
                    let is_byte = kind.is_extern_byte();
                    self.extern_elements.borrow_mut().extend((!is_byte).then_some(id));
                    is_byte
                }
                _ => false,
            },
            primitive => primitive == Type::Primitive(Primitive::U8),
        };
        if !is_byte {
            return self.ty(ty);
        }
        self.uses_narrow_byte.set(true);
        self.names.narrow_byte.clone()
    }

    pub(super) fn length(&self, len: Number) -> String {
        self.constant_name(len).map_or_else(|| literal(len), |name| format!("{name} as usize"))
    }

    pub(super) fn constant_name(&self, number: Number) -> Option<&str> {
        let Notation::Constant(id) = number.notation else { return None };
        Some(&*self.names.constants[id]).filter(|name| !name.is_empty())
    }

    /// The name of a constant, or else a literal.
    pub(super) fn number(&self, number: Number) -> String {
        self.constant_name(number).map_or_else(|| literal(number), str::to_owned)
    }
}

pub fn literal(Number { value, notation }: Number) -> String {
    match notation {
        Notation::Hexadecimal => format!("{value:#x}"),
        Notation::Octal => format!("{value:#o}"),
        _ => value.to_string(),
    }
}

pub fn last_segment(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path).trim()
}
