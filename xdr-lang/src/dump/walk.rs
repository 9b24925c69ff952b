//! Reads bytes by the model. Every word goes through `xdr-core`, which holds the wire rules.

use std::fmt::Write;
use std::io::{self, BufRead};

use xdr_compiler::model::{Field, Kind, Model, Number, Primitive, Shape, Type, TypeId, Union};
use xdr_core::__for_command as codec;
use xdr_core::rpc::Auth;
use xdr_core::{Decoder, Error, Options, XdrDecode, XdrEncode};

use super::view::{Leaf, Mark, Unseen, View};
use crate::rpc::credential_arms;
use crate::schema::{MAX_FRAMES, Schema, arm_key};
use crate::text::abridged;

pub enum Stop {
    Input { path: String, error: Error },
    Output(io::Error),
}

impl Stop {
    /// Moves an error's offset by `len`, for a walk that started that many bytes into its message.
    pub fn after(self, len: usize) -> Self {
        match self {
            Self::Input { path, error } => Self::Input { path, error: codec::shifted(error, len) },
            output => output,
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// The values that make up a message, each with the name that its paths start with.
type Roots = [(String, Shape)];

pub struct Walker<'a> {
    pub schema: Schema<'a>,
    pub options: Options,
}

impl Walker<'_> {
    /// Reads `roots` one after the other from `offset` on, and returns their end. They must fill `bytes`,
    /// unless a `prefix` will do.
    pub fn walk(
        &self,
        roots: &Roots,
        bytes: &[u8],
        offset: usize,
        prefix: bool,
        view: &mut dyn View,
    ) -> Result<usize, Stop> {
        let mut walk = Walk { bytes, ..Walk::new(&self.schema, view) };
        let decoder = &mut codec::decoder(bytes, offset, &self.options);
        let result =
            walk.roots(decoder, roots).and_then(|()| match bytes.len() - decoder.offset() {
                count @ 1.. if !prefix => Err(codec::trailing_bytes(count, decoder.offset())),
                _ => Ok(decoder.offset()),
            });
        result.map_err(|error| walk.stop(error))
    }

    /// Whether `bytes` are exactly one value of `shape`.
    pub fn accepts(&self, shape: Shape, bytes: &[u8]) -> bool {
        self.walk(&[(String::new(), shape)], bytes, 0, false, &mut Unseen).is_ok()
    }

    /// Consumes `roots` from `reader`, and no more.
    pub fn pass_over(&self, roots: &Roots, reader: &mut dyn BufRead) -> Result<(), Stop> {
        let mut view = Unseen;
        let mut walk = Walk::new(&self.schema, &mut view);
        codec::read_buffered(reader, &self.options, |decoder| walk.roots(decoder, roots))
            .map_err(|error| walk.stop(error))
    }
}

struct Walk<'a> {
    schema: &'a Schema<'a>,
    view: &'a mut dyn View,
    /// The whole message, unless it is only being passed over.
    bytes: &'a [u8],
    /// The path of the present value. An error leaves it as it is, so that it then names the place
    /// of the error.
    path: String,
    frames: usize,
    output_error: Option<io::Error>,
}

type Step = Result<(), Error>;

impl<'a> Walk<'a> {
    fn new(schema: &'a Schema<'a>, view: &'a mut dyn View) -> Self {
        Self { schema, view, bytes: &[], path: String::new(), frames: 0, output_error: None }
    }

    fn roots(&mut self, decoder: &mut Decoder, roots: &Roots) -> Step {
        roots.iter().try_for_each(|(name, shape)| {
            name.clone_into(&mut self.path);
            self.shape(decoder, *shape, false)
        })
    }

    fn stop(self, error: Error) -> Stop {
        self.output_error
            .map_or_else(|| Stop::Input { path: abridged(self.path), error }, Stop::Output)
    }

    /// Stops the walk if the output has failed. The decoder can pass on only its own kind of error,
    /// so the real one is kept for `stop`.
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
            walk.leaf(decoder, |decoder| codec::length(decoder, bound(max)), Leaf::Length)
        };
        match shape {
            Shape::Void => self.mark(Mark::Void),
            Shape::Single(ty) => self.held(decoder, ty, boxed),
            Shape::Optional(ty) => match self.leaf(decoder, Decoder::read, Leaf::Present)? {
                false => self.mark(Mark::Void),
                true if self.schema.is_optional(ty) => {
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
                    _ => codec::nested(decoder, |decoder| walk.elements(decoder, ty, count)),
                })
            }
            Shape::List(item) => {
                self.between(Mark::Array, |walk| walk.list(decoder, Type::Named(item)))
            }
            Shape::FixedOpaque(len) => self
                .leaf(decoder, |decoder| codec::opaque(decoder, len.value as usize), Leaf::Opaque)
                .map(drop),
            Shape::Opaque(max) | Shape::String(max) => {
                let len = length(self, decoder, max)?;
                let leaf = if let Shape::Opaque(_) = shape { Leaf::Opaque } else { Leaf::String };
                self.leaf(decoder, |decoder| codec::opaque(decoder, len), leaf).map(drop)
            }
        }
    }

    fn held(&mut self, decoder: &mut Decoder, ty: Type, boxed: bool) -> Step {
        if boxed {
            codec::nested(decoder, |decoder| self.ty(decoder, ty))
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
        let mut index = 0_usize;
        let mut more = true;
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
        let Schema { model, boxed, .. } = self.schema;
        match &model.types[id].kind {
            Kind::Enum(_) | Kind::Extern(_) => self
                .leaf(decoder, |decoder| discriminant(decoder, model, ty), |(leaf, _)| leaf)
                .map(drop),
            Kind::Typedef(shape) => self.shape(decoder, *shape, boxed.contains(&(id, 0))),
            Kind::Struct(_) if model.bitmaps.contains_key(&id) => {
                self.between(Mark::Object, |walk| walk.bitmap(decoder, id))
            }
            Kind::Struct(_) | Kind::Linked { .. } => {
                self.between(Mark::Object, |walk| walk.fields(decoder, id))
            }
            Kind::Union(union) => self.between(Mark::Object, |walk| walk.union(decoder, id, union)),
        }?;
        self.frames -= 1;
        // A value that takes no bytes is charged to the budget. Otherwise a short input could make
        // an array of such values go on for ever.
        if decoder.offset() == start { codec::charge_empty_element(decoder) } else { Ok(()) }
    }

    fn fields(&mut self, decoder: &mut Decoder, id: TypeId) -> Step {
        let mut fields = self.schema.fields(id);
        fields.try_for_each(|(field, boxed)| self.field(decoder, &field.name, field.shape, boxed))
    }

    fn field(&mut self, decoder: &mut Decoder, name: &str, shape: Shape, boxed: bool) -> Step {
        self.keyed(name, name, |walk| walk.shape(decoder, shape, boxed))
    }

    /// Runs `read` for the part that is `key` in JSON and `name` in a path.
    fn keyed(&mut self, key: &str, name: &str, read: impl FnOnce(&mut Self) -> Step) -> Step {
        self.mark(Mark::Key(key))?;
        self.within(format_args!(".{name}"), read)
    }

    /// Shows the mask, and then each field that it chooses.
    fn bitmap(&mut self, decoder: &mut Decoder, id: TypeId) -> Step {
        let bits = self.schema.model.bitmaps[&id].iter().map(|bit| bit.value as u32);
        let order: Vec<(u32, usize)> = bits.zip(0..).collect();
        let mut chosen: Vec<usize> = Vec::new();
        let count =
            self.leaf(decoder, |decoder| codec::length(decoder, u32::MAX), Leaf::MaskLength)?;
        for at in 0..count {
            let word: u32 = self.leaf(decoder, Decoder::read, |word| Leaf::Mask(at, word))?;
            codec::choose(decoder, &order, at, word, |index| chosen.push(index))?;
        }
        let fields: Vec<(&Field, bool)> = self.schema.fields(id).collect();
        self.enclosed(decoder, |walk, decoder| {
            chosen.iter().map(|&index| fields[index]).try_for_each(|(field, boxed)| {
                let shape = field.shape.element().map_or(Shape::Void, Shape::Single);
                walk.field(decoder, &field.name, shape, boxed)
            })
        })
    }

    /// Shows the length of opaque data that holds XDR, which `read` then reads.
    fn enclosed(
        &mut self,
        decoder: &mut Decoder,
        read: impl FnOnce(&mut Self, &mut Decoder) -> Step,
    ) -> Step {
        let start = decoder.offset();
        codec::enclosed(decoder, |decoder, len| {
            let result = self.view.leaf(&self.path, start..decoder.offset(), Leaf::Length(len));
            self.shown(result).and_then(|()| read(self, decoder))
        })
    }

    fn union(&mut self, decoder: &mut Decoder, id: TypeId, union: &Union) -> Step {
        let Schema { model, boxed, .. } = self.schema;
        let start = decoder.offset();
        let mut value = 0;
        self.mark(Mark::Key(&union.tag))?;
        self.within(format_args!(".{}", union.tag), |walk| {
            walk.leaf(
                decoder,
                |decoder| discriminant(decoder, model, union.switch),
                |(leaf, _)| leaf,
            )
            .map(|(_, read)| value = read)
        })?;
        if self.schema.credential == Some(id) {
            return self.credential(decoder, union, start);
        }
        let index =
            union.arm_for(value.into()).ok_or_else(|| codec::unknown_discriminant(value, start))?;
        let field = &union.arms[index].field;
        let boxed = boxed.contains(&(id, index));
        match field.shape {
            Shape::Void => Ok(()),
            shape => self.keyed(&arm_key(union, field), &field.name, |walk| {
                walk.shape(decoder, shape, boxed)
            }),
        }
    }

    /// Shows the body of the credential at `start` as the library reads it: as fields, or else as bytes. JSON
    /// gets both if the fields alone would lose something.
    fn credential(&mut self, decoder: &mut Decoder, union: &Union, start: usize) -> Step {
        let [fields, bytes] = credential_arms(union);
        let wire = &self.bytes[start..];
        let Ok((Auth::Sys(caller), _)) = Auth::from_xdr_prefix(wire) else {
            return self.field(decoder, &bytes.name, bytes.shape, false);
        };
        self.keyed(&fields.name, &fields.name, |walk| {
            walk.enclosed(decoder, |walk, decoder| {
                walk.shape(decoder, fields.shape, false)?;
                walk.leaf(decoder, Decoder::skip_to_end, |()| Leaf::Spare)
            })
        })?;
        let ((_, body), _) =
            Options::new().lenient_padding(true).from_xdr_prefix::<(u32, &[u8])>(wire)?;
        if caller.to_xdr()? != body {
            self.mark(Mark::Key(&bytes.name))?;
            self.mark(Mark::Bytes(body))?;
        }
        Ok(())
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
        let number = if let Type::Primitive(number) = ty { number } else { Primitive::I32 };
        return primitive(decoder, number).map(|leaf| match leaf {
            Leaf::Bool(flag) => (leaf, flag.into()),
            Leaf::Int(value) => (leaf, value),
            _ => (leaf, 0),
        });
    };
    let word: i32 = decoder.read()?;
    let member = members.iter().find(|member| member.number.value as i32 == word);
    if member.is_none() && matches!(ty, Type::Named(id) if model.open.contains(&id)) {
        return Ok((Leaf::Int(word.into()), word.into()));
    }
    let member = member.ok_or_else(|| codec::unknown_discriminant(word.into(), start))?;
    Ok((Leaf::Member(&member.name, member.number.value), member.number.value as i64))
}
