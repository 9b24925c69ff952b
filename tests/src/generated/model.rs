//! Values of a family, as Rust expressions and as the bytes that RFC 4506 and the manual give them.
//! Nothing here calls the library.

use super::{Family, Field, Fields, Form, Kind, ROOT, Selection, Type};
use crate::Random;

/// A type, its value for the number `#`, and that value's bytes.
type Scalar = (&'static str, &'static str, fn(u8) -> Vec<u8>);

fn word(number: u8) -> Vec<u8> {
    vec![0, 0, 0, number]
}

fn negative(number: u8) -> Vec<u8> {
    vec![0xff, 0xff, 0xff, number.wrapping_neg()]
}

fn after(byte: u8, count: usize, rest: Vec<u8>) -> Vec<u8> {
    [vec![byte; count], rest].concat()
}

pub(super) const U8: usize = 1;
/// The last row, which only a family with large values has.
pub(super) const HEAVY: usize = SCALARS.len() - 1;
/// The length of an array of pairs that no stack of the tests holds twice.
pub(super) const HUGE: usize = 140_000;
pub(super) const SCALARS: [Scalar; 19] = [
    ("u32", "#", word),
    ("u8", "#", word),
    ("u16", "#", word),
    ("u64", "#", |number| after(0, 4, word(number))),
    ("i8", "-#", negative),
    ("i16", "-#", negative),
    ("i32", "-#", negative),
    ("i64", "-#", |number| after(0xff, 4, negative(number))),
    ("bool", "# % 2 == 1", |number| word(number % 2)),
    ("f32", "f32::from_bits(#)", word),
    ("f64", "f64::from_bits(#)", |number| after(0, 4, word(number))),
    ("xdr_core::Quadruple", "xdr_core::Quadruple::from_bits(#)", |n| after(0, 12, word(n))),
    ("std::num::NonZero<u16>", "std::num::NonZero::new(#).unwrap()", word),
    ("std::num::NonZero<i64>", "std::num::NonZero::new(#).unwrap()", |n| after(0, 4, word(n))),
    ("std::net::Ipv4Addr", "std::net::Ipv4Addr::from_bits(#)", word),
    ("std::net::Ipv6Addr", "std::net::Ipv6Addr::from_bits(#)", |n| after(0, 12, word(n))),
    ("uuid::Uuid", "uuid::Uuid::from_u128(#)", |n| after(0, 12, word(n))),
    ("std::marker::PhantomData<u8>", "std::marker::PhantomData", |_| Vec::new()),
    ("c::Heavies", "c::Heavies::new(#)", |number| [word(8), word(number).repeat(8)].concat()),
];

/// A type with a length in bytes, and its value for the text `#`.
pub(super) const STRINGS: [(&str, &str); 18] = [
    ("std::vec::Vec<u8>", "b#.to_vec()"),
    ("std::boxed::Box<[u8]>", "b#.to_vec().into()"),
    ("std::collections::VecDeque<u8>", "b#.to_vec().into()"),
    ("xdr_core::bytes::Bytes", "#.into()"),
    ("xdr_core::bytes::BytesMut", "#.into()"),
    ("std::string::String", "#.into()"),
    ("std::boxed::Box<str>", "#.into()"),
    ("std::sync::Arc<str>", "#.into()"),
    ("std::ffi::CString", "c#.into()"),
    ("xdr_core::XdrString", "#.into()"),
    ("arrayvec::ArrayVec<u8, 5>", "#.bytes().collect()"),
    ("arrayvec::ArrayString<5>", "#.parse().unwrap()"),
    ("heapless::Vec<u8, 5>", "#.bytes().collect()"),
    ("heapless::String<5>", "#.parse().unwrap()"),
    ("&'a [u8]", "&b#[..]"),
    ("&'a str", "#"),
    ("std::borrow::Cow<'a, [u8]>", "b#.to_vec().into()"),
    ("std::borrow::Cow<'a, str>", "#.into()"),
];

/// An array of the type `#`, and its value for the `Vec` `#`.
pub(super) const SEQUENCES: [(&str, &str); 8] = [
    ("std::vec::Vec<#>", "#"),
    ("std::vec::Vec<#>", "#"),
    ("std::boxed::Box<[#]>", "#.into()"),
    ("std::rc::Rc<[#]>", "#.into()"),
    ("std::collections::VecDeque<#>", "#.into()"),
    ("arrayvec::ArrayVec<#, 5>", "#.into_iter().collect()"),
    ("heapless::Vec<#, 5>", "#.into_iter().collect()"),
    ("std::borrow::Cow<'a, [#]>", "std::borrow::Cow::Owned(#)"),
];

/// Whether a row of [`STRINGS`] or [`SEQUENCES`] holds its elements in place, and so has a capacity.
pub(super) fn is_inline(name: &str) -> bool {
    name.ends_with("5>")
}

/// No length passes this, which is every `max` but that of opaque data.
pub(super) const MAX: usize = 5;
/// A value stops growing at so many bytes.
const FULL: usize = 3 << 20;

/// What kind of value is wanted.
#[derive(Clone, Copy)]
pub(super) enum Wish {
    /// A small one, by its number.
    Sample(u64),
    /// One that comes back to the root so many times.
    Deep(usize),
    /// One whose first chain has so many links.
    Long(usize),
    /// The one with the most bytes, of a type that has a greatest size.
    Longest,
}

#[derive(Default)]
pub(super) struct Value {
    /// Only a sample has one.
    pub expression: String,
    pub bytes: Vec<u8>,
    /// The bytes of what a walk over its view finds.
    pub leaves: Vec<u8>,
    /// The offsets of its lengths, flags and discriminants.
    pub marks: Vec<usize>,
    /// How many of its parts pass through the user's code.
    pub hooks: usize,
    /// Whether a trailing or `rest` field would not be read back as it is.
    pub is_ambiguous: bool,
    /// Whether it has the user's own `encoded_len`, which passes over its parts.
    pub measures_itself: bool,
}

struct Model<'a> {
    family: &'a Family,
    random: Random,
    wish: Wish,
    value: Value,
    /// How many more times the root may be entered, or optional parts be there.
    fuel: usize,
    /// The links that the next chain is to have.
    links: usize,
    /// Whether a view would return the present part as a decoded value.
    is_decoded: bool,
    /// Whether an impl by hand holds the present part, and so drops it as it likes.
    is_held_by_hand: bool,
    /// The offset of each trailing field in the present opaque data, and whether it is absent.
    trailing: Vec<(usize, bool)>,
    /// The number in the driver of the present fields.
    driven: usize,
}

impl Family {
    pub(super) fn value(&self, wish: Wish) -> Value {
        self.build(wish, |model| model.ty(&Type::Named(ROOT)))
    }

    pub(super) fn longest(&self, id: usize) -> Value {
        self.build(Wish::Longest, |model| model.ty(&Type::Named(id)))
    }

    fn build(&self, wish: Wish, write: impl FnOnce(&mut Model) -> String) -> Value {
        let (number, fuel, links) = match wish {
            Wish::Sample(number) => (number, 3 + 4 * number as usize, 0),
            Wish::Deep(levels) => (0, levels + 1, 0),
            Wish::Long(links) => (1, 12, links),
            Wish::Longest => (0, 0, 0),
        };
        let mut model = Model {
            family: self,
            random: Random::new(self.seed << 8 | number),
            wish,
            value: Value::default(),
            fuel,
            links,
            is_decoded: false,
            is_held_by_hand: false,
            trailing: Vec::new(),
            driven: 0,
        };
        model.value.expression = write(&mut model);
        model.end_data(Vec::new());
        model.value
    }
}

impl Model<'_> {
    fn text(&self, text: impl FnOnce() -> String) -> String {
        if let Wish::Sample(_) = self.wish { text() } else { String::new() }
    }

    fn mark(&mut self, word: u32) -> usize {
        let at = self.value.bytes.len();
        self.value.marks.push(at);
        self.value.bytes.extend(word.to_be_bytes());
        at
    }

    fn leaf(&mut self, mut bytes: Vec<u8>) {
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        self.value.leaves.extend(bytes.iter().filter(|_| !self.is_decoded));
        self.value.bytes.extend(bytes);
    }

    /// How many of `ty` there are, where there may be up to `most`.
    fn count(&mut self, ty: &Type, most: usize) -> usize {
        let count = match self.wish {
            Wish::Longest => return most,
            _ if self.fuel == 0 || self.value.bytes.len() > FULL => return 0,
            Wish::Deep(_) => return self.family.recurses(ty).into(),
            _ => (1 + self.random.below(4)) % 4,
        };
        self.fuel -= 1;
        count.min(most)
    }

    fn several(&mut self, ty: &Type, count: usize) -> String {
        let items: Vec<String> = (0..count).map(|_| self.ty(ty)).collect();
        self.text(|| items.join(", "))
    }

    fn ty(&mut self, ty: &Type) -> String {
        let number = 1 + self.random.below(100) as u8;
        match ty {
            Type::Scalar(row) => {
                self.value.marks.push(self.value.bytes.len());
                self.leaf(SCALARS[*row].2(number));
                SCALARS[*row].1.replace('#', &number.to_string())
            }
            Type::String(row) => {
                let is_longest = matches!(self.wish, Wish::Longest);
                let text =
                    &"abcde"[..if is_longest { MAX } else { usize::from(number) % (MAX + 1) }];
                self.value.marks.push(self.value.bytes.len());
                self.leaf([&word(text.len() as u8), text.as_bytes()].concat());
                STRINGS[*row].1.replace('#', &format!("{text:?}"))
            }
            Type::Bytes(len) => {
                self.leaf(vec![number; *len]);
                format!("[{number}; {len}]")
            }
            Type::Array(_, len @ 4..) => {
                self.leaf(word(number).repeat(*len));
                format!("[{number}; {len}]")
            }
            Type::Array(element, len) => format!("[{}]", self.several(element, *len)),
            Type::Sequence(row, element) => {
                let count = self.count(element, MAX);
                self.mark(count as u32);
                SEQUENCES[*row].1.replace('#', &format!("vec![{}]", self.several(element, count)))
            }
            Type::Option(inner) => {
                let count = self.count(inner, 1);
                self.mark(count as u32);
                optional((count == 1).then(|| self.ty(inner)))
            }
            Type::Pointer(name, target) if matches!(**target, Type::Array(_, HUGE)) => {
                self.leaf(word(number).repeat(2 * HUGE));
                format!("{}::from(c::huge::<{HUGE}>({number}))", pointer(name))
            }
            Type::Pointer(name, target) => {
                let target = self.ty(target);
                self.text(|| format!("{}::new({target})", pointer(name)))
            }
            Type::Tuple(parts) => {
                format!("({})", parts.iter().map(|part| self.ty(part) + ",").collect::<String>())
            }
            Type::Named(id) => {
                self.fuel = self.fuel.saturating_sub((*id == ROOT).into());
                let text = self.definition(*id);
                self.text(|| text)
            }
        }
    }

    /// Runs `write` on what a view decodes whole.
    fn decoded(&mut self, is_by_hand: bool, write: impl FnOnce(&mut Self) -> String) -> String {
        let before = (self.is_decoded, self.is_held_by_hand);
        (self.is_decoded, self.is_held_by_hand) = (true, before.1 || is_by_hand);
        self.value.hooks += 1;
        let text = write(self);
        (self.is_decoded, self.is_held_by_hand) = before;
        text
    }

    /// Runs `write` after a word that holds its length.
    fn measured(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let at = self.mark(0);
        let text = write(self);
        let len = (self.value.bytes.len() - at - 4) as u32;
        self.value.bytes[at..at + 4].copy_from_slice(&len.to_be_bytes());
        text
    }

    /// A trailing field is read as absent exactly if the data ends there.
    fn end_data(&mut self, outer: Vec<(usize, bool)>) {
        let (end, trailing) =
            (self.value.bytes.len(), std::mem::replace(&mut self.trailing, outer));
        self.value.is_ambiguous |= trailing.iter().any(|&(at, is_absent)| (at == end) != is_absent);
    }

    fn definition(&mut self, id: usize) -> String {
        let definition = &self.family.definitions[id];
        let name = &definition.name;
        self.value.hooks += usize::from(definition.is_validated);
        match &definition.kind {
            Kind::Alias(target) => self.ty(target),
            Kind::ByHand { inner, has_length } => {
                self.value.measures_itself |= has_length;
                let inner = self.decoded(true, |this| match has_length {
                    true => this.measured(|this| this.ty(inner)),
                    false => this.ty(inner),
                });
                format!("{name}({inner})")
            }
            Kind::Converted { wire, is_shared } => {
                let wire = self.decoded(false, |this| this.ty(&Type::Named(*wire)));
                format!(
                    "{name}({}({wire}))",
                    if *is_shared { "std::rc::Rc::new" } else { "std::convert::identity" }
                )
            }
            Kind::Struct { fields, .. } if fields.is_bitmap() => {
                format!("{name} {{ {} }}", self.bitmap(fields))
            }
            Kind::Struct { fields, is_chain: false } => {
                format!("{name} {{ {} }}", self.fields(fields, 0))
            }
            Kind::Struct { fields, .. } => self.chain(id, fields),
            Kind::Enum { arms, .. } => {
                let leads_on = arms.iter().position(|arm| {
                    arm.fields.all.iter().any(|field| self.family.recurses(&field.ty))
                });
                let len = |at: &usize| {
                    let arm = |model: &mut Model| model.fields(&arms[*at].fields, 0);
                    self.family.build(Wish::Longest, arm).bytes.len()
                };
                let arm = &arms[match self.wish {
                    Wish::Longest => (0..arms.len()).max_by_key(len).unwrap_or(0),
                    _ if self.fuel == 0 || self.value.bytes.len() > FULL => 0,
                    Wish::Deep(_) => leads_on.unwrap_or(0),
                    _ if self.random.below(2) == 0 => leads_on.unwrap_or(0),
                    _ => self.random.below(arms.len()),
                }];
                let word = arm.word + u32::from(arm.selection != Selection::One);
                self.mark(word);
                let held = match arm.selection {
                    Selection::One => None,
                    _ => Some(format!(
                        "{}: {word}, ",
                        if arm.fields.are_named { "held" } else { "0" }
                    )),
                };
                let fields = self.fields(&arm.fields, held.is_some().into());
                format!("{name}::{} {{ {}{fields} }}", arm.name, held.unwrap_or_default())
            }
        }
    }

    fn chain(&mut self, id: usize, fields: &Fields) -> String {
        let definition = &self.family.definitions[id];
        let links = match self.wish {
            Wish::Long(_) if !self.is_held_by_hand && !definition.is_validated => {
                std::mem::take(&mut self.links)
            }
            Wish::Sample(_) => self.count(&Type::Named(id), 2),
            _ => 0,
        };
        let mut nodes: Vec<String> = Vec::new();
        loop {
            nodes.push(self.fields(fields, 0));
            let goes_on = nodes.len() <= links && self.value.bytes.len() <= FULL;
            self.mark(goes_on.into());
            if !goes_on {
                break;
            }
            self.value.hooks += usize::from(definition.is_validated);
        }
        let link = if fields.are_named { "link".to_owned() } else { fields.all.len().to_string() };
        let last = nodes.iter().rev().fold(None, |next: Option<String>, node| {
            let next = optional(next.map(|next| format!("std::boxed::Box::new({next})")));
            Some(self.text(|| format!("{} {{ {node}{link}: {next} }}", definition.name)))
        });
        last.unwrap_or_default()
    }

    fn bitmap(&mut self, fields: &Fields) -> String {
        let mut sorted = Vec::from_iter(fields.all.iter().enumerate());
        sorted.sort_by_key(|(_, field)| field.bit);
        let (mut mask, mut present) = (Vec::<u32>::new(), Vec::new());
        for (_, field) in &sorted {
            let bit = field.bit.filter(|_| self.count(&field.ty, 1) == 1).map(|bit| bit as usize);
            present.push(bit.is_some());
            if let Some(bit) = bit {
                mask.resize(bit / 32 + 1, 0);
                mask[bit / 32] += 1 << (bit % 32);
            }
        }
        self.mark(mask.len() as u32);
        mask.into_iter().for_each(|word| _ = self.mark(word));
        self.opaque(|this| {
            let member = |((index, field), is_present): ((usize, &Field), bool)| {
                this.value.hooks += usize::from(field.is_validated);
                let name = if fields.are_named { field.name.clone() } else { index.to_string() };
                match field.bit {
                    Some(_) => {
                        format!("{name}: {}, ", optional(is_present.then(|| this.enclosed(field))))
                    }
                    None => format!("{name}: 0, "),
                }
            };
            sorted.into_iter().zip(present).map(member).collect()
        })
    }

    /// Fields without names are numbered from `first`.
    fn fields(&mut self, fields: &Fields, first: usize) -> String {
        let driven = Vec::from_iter(
            fields.all.iter().filter(|field| field.is_driven()).map(|field| field.ty.clone()),
        );
        let number = if driven.is_empty() { 0 } else { self.count(&Type::Tuple(driven), MAX) };
        let member = |(field, index): (&Field, usize)| {
            let name = if fields.are_named { field.name.clone() } else { index.to_string() };
            self.driven = number;
            format!("{name}: {}, ", self.field(field))
        };
        fields.all.iter().zip(first..).map(member).collect()
    }

    fn field(&mut self, field: &Field) -> String {
        self.value.hooks += usize::from(field.is_validated);
        if field.is_conditional {
            return optional((self.driven != 0).then(|| self.enclosed(field)));
        } else if !field.is_trailing {
            return self.enclosed(field);
        }
        let is_absent = self.count(&field.ty, 1) == 0;
        self.trailing.push((self.value.bytes.len(), is_absent));
        optional((!is_absent).then(|| self.enclosed(field)))
    }

    fn enclosed(&mut self, field: &Field) -> String {
        if field.opaque.is_some() { self.opaque(|this| this.form(field)) } else { self.form(field) }
    }

    fn opaque(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let (outer, start) = (std::mem::take(&mut self.trailing), self.value.bytes.len());
        let text = self.measured(write);
        self.end_data(outer);
        // Only the bytes of a `rest` field can leave it unaligned.
        let len = self.value.bytes.len() - start;
        self.value.bytes.resize(start + len.next_multiple_of(4), 0);
        text
    }

    fn form(&mut self, field: &Field) -> String {
        match (field.form, &field.ty) {
            (Form::Skip, _) => "0".to_owned(),
            (Form::With, ty) => self.decoded(false, |this| this.ty(ty)),
            (Form::List, Type::Sequence(_, item)) => {
                let mut items = String::new();
                for _ in 0..self.count(item, MAX) {
                    self.mark(1);
                    items += &(self.ty(item) + ",");
                }
                self.mark(0);
                format!("vec![{items}]")
            }
            (Form::Driver, ty) => self.driver(ty, self.driven),
            (Form::Count, ty) => self.uncounted(ty, self.driven, false),
            (Form::Rest, ty) => {
                let count = self.count(ty, MAX);
                let text = self.uncounted(ty, count, true);
                self.trailing.push((self.value.bytes.len(), true));
                text
            }
            (_, ty) => self.ty(ty),
        }
    }

    fn driver(&mut self, ty: &Type, number: usize) -> String {
        if let Type::Tuple(parts) = ty {
            return format!("({}, {})", self.ty(&parts[0]), self.driver(&parts[1], number));
        }
        self.value.marks.push(self.value.bytes.len());
        self.leaf(word(number as u8));
        number.to_string()
    }

    /// A string or sequence of `count` elements, with no length before it.
    fn uncounted(&mut self, ty: &Type, count: usize, is_rest: bool) -> String {
        match ty {
            Type::String(row) => {
                // What a walk finds is encoded by itself, and so has its length.
                let (text, start) = (&"abcde"[..count], self.value.bytes.len());
                self.leaf([&word(count as u8), text.as_bytes()].concat());
                self.value.bytes.drain(start..start + 4);
                if is_rest {
                    self.value.bytes.truncate(start + count);
                }
                STRINGS[*row].1.replace('#', &format!("{text:?}"))
            }
            Type::Sequence(row, element) => {
                let mut items = String::new();
                for _ in 0..count {
                    let start = self.value.bytes.len();
                    items += &(self.ty(element) + ",");
                    self.value.is_ambiguous |= is_rest && self.value.bytes.len() == start;
                }
                SEQUENCES[*row].1.replace('#', &format!("vec![{items}]"))
            }
            _ => unreachable!("only these are given `count` or `rest`"),
        }
    }
}

fn optional(value: Option<String>) -> String {
    let variant = value.map_or("None".to_owned(), |value| format!("Some({value})"));
    format!("std::option::Option::{variant}")
}

pub(super) fn pointer(name: &str) -> &'static str {
    match name {
        "Box" => "std::boxed::Box",
        "Rc" => "std::rc::Rc",
        _ => "std::sync::Arc",
    }
}
