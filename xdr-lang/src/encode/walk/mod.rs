//! Reads JSON by the model, in one pass, and appends the bytes of each part as it comes.
//!
//! serde_json parses the objects and arrays. Keys and leaves are taken as their raw text, which keeps
//! every digit of a number and shows where in the input it lies.

mod credential;

use std::cell::OnceCell;
use std::fmt::{self, Write};
use std::ops::Range;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use xdr_compiler::model::{Kind, Primitive, Shape, Type, TypeId, Union};
use xdr_core::XdrEncode;

use super::ahead::Ends;
use super::leaf;
use crate::schema::{MAX_FRAMES, Schema, arm_key};
use crate::text::abridged;

pub struct Fault {
    pub path: String,
    pub message: String,
    /// Where in the JSON it lies.
    pub offset: usize,
}

/// Appends the value of `shape`, called `name`, that `json` stands for.
pub fn encode(
    schema: &Schema,
    name: &str,
    shape: Shape,
    json: &[u8],
    max_depth: u32,
    out: &mut Vec<u8>,
) -> Result<(), Fault> {
    let mut walk = Walk {
        schema,
        json,
        out,
        path: name.to_owned(),
        levels_left: max_depth,
        max_depth,
        frames: 0,
        ends: OnceCell::new(),
        fault: None,
    };
    let mut deserializer = serde_json::Deserializer::from_slice(json);
    deserializer.disable_recursion_limit();
    let result = Value { walk: &mut walk, shape, is_deeper: false }.deserialize(&mut deserializer);
    result.map_err(|error| {
        let (message, offset) = walk.fault.unwrap_or_else(|| explain(&error, json));
        Fault { path: abridged(walk.path), message, offset }
    })
}

/// What serde_json has found wrong with `json`, and its offset.
pub fn explain(error: &serde_json::Error, json: &[u8]) -> (String, usize) {
    let text = error.to_string();
    let lines = json.split_inclusive(|&byte| byte == b'\n');
    let offset = lines.take(error.line().saturating_sub(1)).map(<[u8]>::len).sum::<usize>()
        + error.column().saturating_sub(1);
    let message = text.rsplit_once(" at line ").map_or(&*text, |(message, _)| message);
    let help: &str = match json.get(offset) {
        Some(b'N' | b'I') if error.is_syntax() => {
            r#"; JSON has no bare `NaN` or `Infinity`, so write "NaN", "Infinity" or "-Infinity" in quotes"#
        }
        _ => "",
    };
    (abridged(message.to_owned()) + help, offset.min(json.len()))
}

struct Walk<'a> {
    schema: &'a Schema<'a>,
    json: &'a [u8],
    out: &'a mut Vec<u8>,
    /// The path of the present value. A fault leaves it as it is, so that it then names the place
    /// of the fault.
    path: String,
    levels_left: u32,
    max_depth: u32,
    frames: usize,
    /// The index for looking ahead. It is built only if some union has its arm before its
    /// discriminant.
    ends: OnceCell<Ends>,
    /// The message and offset of the first fault.
    fault: Option<(String, usize)>,
}

impl<'a> Walk<'a> {
    fn offset_of(&self, part: &[u8]) -> usize {
        part.as_ptr().addr() - self.json.as_ptr().addr()
    }

    /// Passes `result` on, and notes an error in it as a fault at `raw`. serde's error could not
    /// carry that offset, so the one that is returned is empty.
    fn at<T, E: de::Error>(&mut self, raw: &RawValue, result: Result<T, String>) -> Result<T, E> {
        result.map_err(|message| {
            self.fault = Some((message, self.offset_of(raw.get().as_bytes())));
            E::custom("")
        })
    }

    /// Runs `read` with `segment` added to the path.
    fn within<T, E>(
        &mut self,
        segment: fmt::Arguments,
        read: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let len = self.path.len();
        let _ = self.path.write_fmt(segment);
        read(self).inspect(|_| self.path.truncate(len))
    }

    fn put<E: de::Error>(&mut self, value: impl XdrEncode) -> Result<(), E> {
        leaf::put(value, self.out).map_err(E::custom)
    }

    /// Writes a number, a `bool` or a member, and returns its value.
    fn scalar<E: de::Error>(&mut self, ty: Type, raw: &RawValue) -> Result<i128, E> {
        let model = self.schema.model;
        let result = match (ty, model.members(ty)) {
            (Type::Named(id), Some(_))
                if model.open.contains(&id) && leaf::string(raw.get()).is_none() =>
            {
                leaf::primitive(Primitive::I32, raw.get(), self.out)
            }
            (Type::Named(id), Some(members)) => {
                leaf::member(members, &model.types[id].name, raw.get(), self.out)
            }
            (Type::Primitive(primitive), _) => leaf::primitive(primitive, raw.get(), self.out),
            (Type::Named(_), None) => leaf::primitive(Primitive::I32, raw.get(), self.out),
        };
        self.at(raw, result)
    }

    fn structure<M: MapAccess<'a>>(&mut self, id: TypeId, mut map: M) -> Result<(), M::Error> {
        let fields = self.schema.fields(id).collect::<Vec<_>>();
        let start = self.out.len();
        let mut written: Vec<Option<Range<usize>>> = vec![None; fields.len()];
        let bits = self.schema.model.bitmaps.get(&id);
        while let Some(raw) = map.next_key::<&RawValue>()? {
            let index = index_of(raw, fields.iter().map(|(field, _)| &*field.name), &written);
            let index = self.at(raw, index)?;
            let from = self.out.len();
            let (field, is_deeper) = fields[index];
            let shape =
                field.shape.element().filter(|_| bits.is_some()).map_or(field.shape, Shape::Single);
            self.within(format_args!(".{}", field.name), |walk| {
                map.next_value_seed(Value { walk, shape, is_deeper })
            })?;
            written[index] = Some(from..self.out.len());
        }
        let set = bits.into_iter().flatten().zip(&written).filter(|(_, range)| range.is_some());
        let set: Vec<u32> = set.map(|(bit, _)| bit.value as u32).collect();
        let ranges = written
            .into_iter()
            .zip(fields)
            .filter(|(range, _)| range.is_some() || bits.is_none())
            .map(|(range, (field, _))| range.ok_or_else(|| missing(&field.name)));
        let ranges: Vec<Range<usize>> = ranges.collect::<Result<_, M::Error>>()?;
        if !ranges.is_sorted_by_key(|range| range.start) {
            let shuffled = self.out.split_off(start);
            ranges.into_iter().for_each(|range| {
                self.out.extend_from_slice(&shuffled[range.start - start..range.end - start])
            });
        }
        if bits.is_some() {
            let values: Vec<u8> = self.out.split_off(start);
            self.put(xdr_core::bitmap::mask(set))?;
            self.put(values)?;
        }
        Ok(())
    }

    /// Writes the discriminant `tag`, and returns the index of its arm.
    fn select<E: de::Error>(&mut self, union: &Union, tag: &RawValue) -> Result<usize, E> {
        self.within(format_args!(".{}", union.tag), |walk| {
            let index: Option<usize> = union.arm_for(walk.scalar(union.switch, tag)?);
            let lacking = || format!("the union has no arm for {}", leaf::quoted(tag.get()));
            walk.at(tag, index.ok_or_else(lacking))
        })
    }

    /// The value of the union's discriminant, if that is the key after its `first`.
    fn tag_ahead(&self, union: &Union, first: &RawValue) -> Option<&'a RawValue> {
        let end = self.offset_of(first.get().as_bytes()) + first.get().len();
        let (key, tag) = self.ends.get_or_init(|| Ends::new(self.json)).second(self.json, end)?;
        (leaf::string(key.get())? == union.tag).then_some(tag)
    }

    fn union<M: MapAccess<'a>>(
        &mut self,
        id: TypeId,
        union: &Union,
        mut map: M,
    ) -> Result<(), M::Error> {
        let mut selected = None::<usize>;
        let mut arm = None::<&RawValue>;
        let mut has_tag = false;
        while let Some(raw) = map.next_key::<&RawValue>()? {
            let key = leaf::string(raw.get()).unwrap_or_default();
            if key == union.tag {
                self.at(raw, if has_tag { Err(repeated(raw)) } else { Ok(()) })?;
                has_tag = true;
                let tag: &RawValue = map.next_value()?;
                selected = Some(selected.map_or_else(|| self.select(union, tag), Ok)?);
            } else if let Some(first) = arm.replace(raw) {
                let one = leaf::quoted(first.get());
                let other = leaf::quoted(raw.get());
                let fault = match leaf::string(first.get()) == Some(key) {
                    true => repeated(raw),
                    false => format!("a union has one arm, but here are {one} and {other}"),
                };
                return self.at(raw, Err(fault));
            } else {
                if selected.is_none() {
                    selected = self
                        .tag_ahead(union, raw)
                        .map(|tag| self.select(union, tag))
                        .transpose()?;
                }
                match selected {
                    Some(index) => self.arm(id, union, index, raw, &mut map)?,
                    // An object for a union has only two keys, and the other one is not the
                    // discriminant. The next round of the loop, or the check after it, reports
                    // that.
                    None => _ = map.next_value::<IgnoredAny>()?,
                }
            }
        }
        let field = &union.arms[selected.ok_or_else(|| missing(&union.tag))?].field;
        if arm.is_none() && !matches!(field.shape, Shape::Void) {
            return Err(missing(&arm_key(union, field)));
        }
        Ok(())
    }

    /// Reads the data of arm number `index` from `map`, if `key` is that arm's.
    fn arm<M: MapAccess<'a>>(
        &mut self,
        id: TypeId,
        union: &Union,
        index: usize,
        key: &RawValue,
        map: &mut M,
    ) -> Result<(), M::Error> {
        let field = &union.arms[index].field;
        let found = || leaf::quoted(key.get());
        let checked = match arm_key(union, field) {
            _ if matches!(field.shape, Shape::Void) => {
                Err(format!("unknown key {}: this arm has no data", found()))
            }
            wanted if leaf::string(key.get()).is_some_and(|key| key == wanted) => Ok(()),
            wanted => Err(format!("unknown key {}: this arm's data is \"{wanted}\"", found())),
        };
        self.at(key, checked)?;
        let is_deeper = self.schema.boxed.contains(&(id, index));
        self.within(format_args!(".{}", field.name), |walk| {
            map.next_value_seed(Value { walk, shape: field.shape, is_deeper })
        })
    }

    /// Writes the elements of an array or list, with its count or flags.
    fn elements<S: SeqAccess<'a>>(
        &mut self,
        shape: Shape,
        is_boxed: bool,
        mut elements: S,
    ) -> Result<(), S::Error> {
        let element = shape.element().map_or(Shape::Void, Shape::Single);
        let is_list = matches!(shape, Shape::List(_));
        let is_counted = matches!(shape, Shape::Vector(..));
        let start = self.out.len();
        let mut count = 0;
        if is_counted {
            self.put(0)?;
        }
        loop {
            let flag = self.out.len();
            if is_list {
                self.put(true)?;
            }
            let is_deeper = is_list || is_counted || is_boxed;
            if self
                .within(format_args!("[{count}]"), |walk| {
                    elements.next_element_seed(Value { walk, shape: element, is_deeper })
                })?
                .is_none()
            {
                self.out.truncate(flag);
                break;
            }
            count += 1;
        }
        match shape {
            Shape::Vector(_, max) => leaf::check_bound(count, max).and_then(|()| {
                (count as u32)
                    .encode(&mut &mut self.out[start..])
                    .map_err(|error| error.to_string())
            }),
            Shape::Array(_, len) => leaf::check_length(count, len),
            Shape::List(_) => leaf::put(false, self.out),
            _ if count == 1 => Ok(()),
            _ => Err(format!(
                "optional data within optional data is an array of one element, not {count}"
            )),
        }
        .map_err(de::Error::custom)
    }
}

/// The index of `key` among the `known` keys. It is an error if the key is unknown, or if `values`
/// has an entry for it already.
pub fn index_of<'n, T>(
    key: &RawValue,
    known: impl Iterator<Item = &'n str> + Clone,
    values: &[Option<T>],
) -> Result<usize, String> {
    let name = leaf::string(key.get()).unwrap_or_default();
    match known.clone().position(|candidate| candidate == name) {
        Some(index) if values[index].is_none() => Ok(index),
        Some(_) => Err(repeated(key)),
        None => Err(format!(
            "unknown key {}{}",
            leaf::quoted(key.get()),
            leaf::suggestion(&name, known)
        )),
    }
}

fn repeated(key: &RawValue) -> String {
    format!("the key {} is given twice", leaf::quoted(key.get()))
}

fn missing<E: de::Error>(key: &str) -> E {
    E::custom(format_args!("the key \"{key}\" is missing"))
}

/// The next JSON value, which is to have `shape`.
struct Value<'w, 'a> {
    walk: &'w mut Walk<'a>,
    shape: Shape,
    /// Whether what the shape holds is a level deeper, as it is for `xdr dump`.
    is_deeper: bool,
}

impl<'a> Value<'_, 'a> {
    fn single<D: Deserializer<'a>>(self, ty: Type, json: D) -> Result<(), D::Error> {
        let Self { walk, shape, is_deeper } = self;
        if walk.frames >= MAX_FRAMES {
            return Err(de::Error::custom(format_args!(
                "types nest deeper than the limit of {MAX_FRAMES}"
            )));
        }
        let levels = walk.levels_left;
        let too_deep = || {
            de::Error::custom(format_args!(
                "nesting is deeper than {} levels; `--max-depth` raises the limit",
                walk.max_depth
            ))
        };
        walk.levels_left = levels.checked_sub(is_deeper.into()).ok_or_else(too_deep)?;
        walk.frames += 1;
        match if let Type::Named(id) = ty {
            Some((id, &walk.schema.model.types[id].kind))
        } else {
            None
        } {
            Some((id, Kind::Typedef(shape))) => {
                Value { shape: *shape, is_deeper: walk.schema.boxed.contains(&(id, 0)), walk }
                    .deserialize(json)
            }
            Some((_, Kind::Struct(_) | Kind::Linked { .. } | Kind::Union(_))) => {
                json.deserialize_map(Value { walk, shape, is_deeper })
            }
            _ => walk.scalar(ty, Deserialize::deserialize(json)?).map(drop),
        }?;
        walk.levels_left = levels;
        walk.frames -= 1;
        Ok(())
    }
}

impl<'a> DeserializeSeed<'a> for Value<'_, 'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, json: D) -> Result<(), D::Error> {
        match self.shape {
            Shape::Void => json.deserialize_unit(self),
            Shape::Single(ty) => self.single(ty, json),
            Shape::Optional(_) => json.deserialize_option(self),
            Shape::Array(..) | Shape::Vector(..) | Shape::List(_) => json.deserialize_seq(self),
            Shape::FixedOpaque(_) | Shape::Opaque(_) | Shape::String(_) => {
                let raw: &RawValue = Deserialize::deserialize(json)?;
                let result = leaf::bytes(self.shape, raw.get(), self.walk.out);
                self.walk.at(raw, result)
            }
        }
    }
}

impl<'a> Visitor<'a> for Value<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.shape {
            Shape::Void => "null",
            Shape::Single(_) => "an object",
            _ => "an array",
        })
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        self.walk.put(false)
    }

    fn visit_some<D: Deserializer<'a>>(self, json: D) -> Result<(), D::Error> {
        self.walk.put(true)?;
        match self.shape.element() {
            Some(ty) if !self.walk.schema.is_optional(ty) => {
                Value { shape: Shape::Single(ty), ..self }.deserialize(json)
            }
            _ => json.deserialize_seq(self),
        }
    }

    fn visit_seq<S: SeqAccess<'a>>(self, elements: S) -> Result<(), S::Error> {
        self.walk.elements(self.shape, self.is_deeper, elements)
    }

    fn visit_map<M: MapAccess<'a>>(self, map: M) -> Result<(), M::Error> {
        let id = self.shape.target().unwrap_or_default();
        match &self.walk.schema.model.types[id].kind {
            Kind::Union(union) if self.walk.schema.credential == Some(id) => {
                self.walk.credential(union, map)
            }
            Kind::Union(union) => self.walk.union(id, union, map),
            _ => self.walk.structure(id, map),
        }
    }
}
