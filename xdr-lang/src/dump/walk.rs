//! Reads bytes by the model. Every word goes through `xdr-core`, which holds the wire rules.

use std::collections::HashSet;
use std::fmt::Write;
use std::io;

use xdr_compiler::model::{Field, Kind, Model, Number, Primitive, Shape, Type, TypeId, Union};
use xdr_core::__dynamic as dynamic;
use xdr_core::{Decoder, Error, Options};

use super::view::{Leaf, Mark, View};

/// How many types may enclose each other, recursive or not.
pub const MAX_FRAMES: usize = 20_000;
/// How much of a path a message keeps at each end.
const KEPT_PATH: usize = 150;

pub enum Stop {
    Input { path: String, error: Error },
    Output(io::Error),
}

pub struct Walker<'a> {
    model: &'a Model,
    options: Options,
    /// Where generated types have a `Box`, and so count a level.
    boxed: HashSet<(TypeId, usize)>,
}

impl<'a> Walker<'a> {
    pub fn new(model: &'a Model, options: Options) -> Self {
        Self { model, options, boxed: xdr_compiler::rust::boxes(model) }
    }

    /// Reads `roots` one after the other. They must fill `bytes`, unless a `prefix` will do.
    pub fn walk(
        &self,
        roots: &[(&str, Shape)],
        bytes: &[u8],
        prefix: bool,
        view: &mut dyn View,
    ) -> Result<(), Stop> {
        let mut walk =
            Walk { walker: self, view, path: String::new(), frames: 0, output_error: None };
        let decoder = &mut dynamic::decoder(bytes, &self.options);
        let read = roots.iter().try_for_each(|&(name, shape)| {
            name.clone_into(&mut walk.path);
            walk.shape(decoder, shape, false)
        });
        let result = read.and_then(|()| match bytes.len() - decoder.offset() {
            count @ 1.. if !prefix => Err(dynamic::trailing_bytes(count, decoder.offset())),
            _ => Ok(()),
        });
        let Walk { mut path, output_error, .. } = walk;
        if path.len() > 3 * KEPT_PATH && path.is_ascii() {
            path.replace_range(KEPT_PATH..path.len() - KEPT_PATH, " ... ");
        }
        result.map_err(|error| output_error.map_or(Stop::Input { path, error }, Stop::Output))
    }
}

struct Walk<'a> {
    walker: &'a Walker<'a>,
    view: &'a mut dyn View,
    /// After an error, this is left at the place of it.
    path: String,
    frames: usize,
    output_error: Option<io::Error>,
}

type Step = Result<(), Error>;

impl Walk<'_> {
    fn shown(&mut self, result: io::Result<()>) -> Step {
        result.map_err(|error| Error::from(io::Error::from(self.output_error.insert(error).kind())))
    }

    fn mark(&mut self, mark: Mark) -> Step {
        let result = self.view.mark(mark);
        self.shown(result)
    }

    /// Reads something, and shows it as the leaf that `leaf` makes of it.
    fn leaf<'de, 'l, T: Copy>(
        &mut self,
        decoder: &mut Decoder<'de>,
        read: impl FnOnce(&mut Decoder<'de>) -> Result<T, Error>,
        leaf: impl FnOnce(T) -> Leaf<'l>,
    ) -> Result<T, Error> {
        let start = decoder.offset();
        let value = read(decoder)?;
        let result = self.view.leaf(&self.path, start..decoder.offset(), leaf(value));
        self.shown(result).map(|()| value)
    }

    /// Runs `read` with `segment` added to the path.
    fn within(
        &mut self,
        segment: std::fmt::Arguments,
        read: impl FnOnce(&mut Self) -> Step,
    ) -> Step {
        let len = self.path.len();
        let _ = self.path.write_fmt(segment);
        read(self).map(|()| self.path.truncate(len))
    }

    fn between(&mut self, open: Mark, read: impl FnOnce(&mut Self) -> Step) -> Step {
        self.mark(open)?;
        read(self)?;
        self.mark(Mark::End)
    }

    fn shape(&mut self, decoder: &mut Decoder, shape: Shape, boxed: bool) -> Step {
        let bound = |max: Option<Number>| max.map_or(u32::MAX, |max| max.value as u32);
        let length = |walk: &mut Self, decoder: &mut Decoder, max| {
            walk.leaf(decoder, |decoder| dynamic::length(decoder, bound(max)), Leaf::Length)
        };
        match shape {
            Shape::Void => self.mark(Mark::Void),
            Shape::Single(ty) => self.held(decoder, ty, boxed),
            Shape::Optional(ty) => match self.leaf(decoder, Decoder::read, Leaf::Present)? {
                false => self.mark(Mark::Void),
                // Otherwise present but empty would look like absent.
                true if self.is_optional(ty) => {
                    self.between(Mark::Array, |walk| walk.held(decoder, ty, boxed))
                }
                true => self.held(decoder, ty, boxed),
            },
            Shape::Array(ty, len) => {
                self.between(Mark::Array, |walk| walk.elements(decoder, ty, len.value as usize))
            }
            Shape::Vector(ty, max) => {
                let count = length(self, decoder, max)?;
                self.between(Mark::Array, |walk| match count {
                    0 => Ok(()),
                    _ => dynamic::nested(decoder, |decoder| walk.elements(decoder, ty, count)),
                })
            }
            Shape::List(item) => {
                self.between(Mark::Array, |walk| walk.list(decoder, Type::Named(item)))
            }
            Shape::FixedOpaque(len) => self
                .leaf(decoder, |decoder| dynamic::opaque(decoder, len.value as usize), Leaf::Opaque)
                .map(drop),
            Shape::Opaque(max) | Shape::String(max) => {
                let len = length(self, decoder, max)?;
                let leaf = if let Shape::Opaque(_) = shape { Leaf::Opaque } else { Leaf::String };
                self.leaf(decoder, |decoder| dynamic::opaque(decoder, len), leaf).map(drop)
            }
        }
    }

    fn is_optional(&self, ty: Type) -> bool {
        let model = self.walker.model;
        matches!(model.resolve(ty), Type::Named(id) if matches!(model.types[id].kind, Kind::Typedef(Shape::Optional(_))))
    }

    fn held(&mut self, decoder: &mut Decoder, ty: Type, boxed: bool) -> Step {
        if boxed {
            dynamic::nested(decoder, |decoder| self.ty(decoder, ty))
        } else {
            self.ty(decoder, ty)
        }
    }

    fn elements(&mut self, decoder: &mut Decoder, ty: Type, count: usize) -> Step {
        (0..count).try_for_each(|index| {
            self.within(format_args!("[{index}]"), |walk| walk.ty(decoder, ty))
        })
    }

    fn list(&mut self, decoder: &mut Decoder, item: Type) -> Step {
        let (mut index, mut more) = (0_usize, true);
        while more {
            self.within(format_args!("[{index}]"), |walk| {
                more = walk.leaf(decoder, Decoder::read, Leaf::More)?;
                if more { walk.held(decoder, item, true) } else { Ok(()) }
            })?;
            index += 1;
        }
        Ok(())
    }

    fn ty(&mut self, decoder: &mut Decoder, ty: Type) -> Step {
        let id = match ty {
            Type::Primitive(primitive) => {
                return self
                    .leaf(decoder, |decoder| self::primitive(decoder, primitive), |leaf| leaf)
                    .map(drop);
            }
            Type::Named(id) => id,
        };
        let start = decoder.offset();
        if self.frames >= MAX_FRAMES {
            return Err(Error::custom(
                start,
                format_args!("types nest deeper than the limit of {MAX_FRAMES}"),
            ));
        }
        self.frames += 1;
        let Walker { model, boxed, .. } = self.walker;
        match &model.types[id].kind {
            Kind::Enum(_) | Kind::Extern(_) => self
                .leaf(decoder, |decoder| discriminant(decoder, model, ty), |(leaf, _)| leaf)
                .map(drop),
            Kind::Typedef(shape) => self.shape(decoder, *shape, boxed.contains(&(id, 0))),
            Kind::Struct(_) => self.between(Mark::Object, |walk| walk.fields(decoder, id)),
            Kind::Linked { item, link } => self.between(Mark::Object, |walk| {
                walk.fields(decoder, *item)?;
                walk.field(decoder, &link.name, link, false)
            }),
            Kind::Union(union) => self.between(Mark::Object, |walk| walk.union(decoder, id, union)),
        }?;
        self.frames -= 1;
        // Without this, a count of values that take no bytes could go on for ever.
        if decoder.offset() == start { dynamic::charge_empty_element(decoder) } else { Ok(()) }
    }

    fn fields(&mut self, decoder: &mut Decoder, id: TypeId) -> Step {
        let Walker { model, boxed, .. } = self.walker;
        let Kind::Struct(fields) = &model.types[id].kind else { return Ok(()) };
        fields.iter().enumerate().try_for_each(|(index, field)| {
            self.field(decoder, &field.name, field, boxed.contains(&(id, index)))
        })
    }

    fn field(&mut self, decoder: &mut Decoder, key: &str, field: &Field, boxed: bool) -> Step {
        self.mark(Mark::Key(key))?;
        self.within(format_args!(".{}", field.name), |walk| walk.shape(decoder, field.shape, boxed))
    }

    fn union(&mut self, decoder: &mut Decoder, id: TypeId, union: &Union) -> Step {
        let Walker { model, boxed, .. } = self.walker;
        let (start, mut value) = (decoder.offset(), 0);
        self.mark(Mark::Key(&union.tag))?;
        self.within(format_args!(".{}", union.tag), |walk| {
            walk.leaf(
                decoder,
                |decoder| discriminant(decoder, model, union.switch),
                |(leaf, _)| leaf,
            )
            .map(|(_, read)| value = read)
        })?;
        let index = union
            .arm_for(value.into())
            .ok_or_else(|| dynamic::unknown_discriminant(value, start))?;
        let (field, boxed) = (&union.arms[index].field, boxed.contains(&(id, index)));
        match field.shape {
            Shape::Void => Ok(()),
            _ if field.name == union.tag => {
                self.field(decoder, &format!("{}_", field.name), field, boxed)
            }
            _ => self.field(decoder, &field.name, field, boxed),
        }
    }
}

fn primitive(decoder: &mut Decoder, primitive: Primitive) -> Result<Leaf<'static>, Error> {
    Ok(match primitive {
        Primitive::Bool => Leaf::Bool(decoder.read()?),
        Primitive::I8 => Leaf::Int(decoder.read::<i8>()?.into()),
        Primitive::U8 => Leaf::Int(decoder.read::<u8>()?.into()),
        Primitive::I16 => Leaf::Int(decoder.read::<i16>()?.into()),
        Primitive::U16 => Leaf::Int(decoder.read::<u16>()?.into()),
        Primitive::I32 => Leaf::Int(decoder.read::<i32>()?.into()),
        Primitive::U32 => Leaf::Int(decoder.read::<u32>()?.into()),
        Primitive::I64 => Leaf::Hyper(decoder.read::<i64>()?.into()),
        Primitive::U64 => Leaf::Hyper(decoder.read::<u64>()?.into()),
        Primitive::F32 => Leaf::Float(decoder.read()?),
        Primitive::F64 => Leaf::Double(decoder.read()?),
        Primitive::Quadruple => Leaf::Quadruple(decoder.read()?),
    })
}

/// Reads a value of an enum, or of any other type that a union can switch on.
fn discriminant<'m>(
    decoder: &mut Decoder,
    model: &'m Model,
    ty: Type,
) -> Result<(Leaf<'m>, i64), Error> {
    let start = decoder.offset();
    let Some(members) = model.members(ty) else {
        let own = if let Type::Primitive(own) = ty { own } else { Primitive::I32 };
        return primitive(decoder, own).map(|leaf| match leaf {
            Leaf::Bool(flag) => (leaf, flag.into()),
            Leaf::Int(value) => (leaf, value),
            _ => (leaf, 0),
        });
    };
    let word: i32 = decoder.read()?;
    let member = members.iter().find(|member| member.number.value as i32 == word);
    let member = member.ok_or_else(|| dynamic::unknown_discriminant(word.into(), start))?;
    Ok((Leaf::Member(&member.name, member.number.value), member.number.value as i64))
}
